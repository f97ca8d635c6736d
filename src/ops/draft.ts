import { columnRef, fieldsOf, retype, type Named } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import { Scope } from "../expr/scope.js";
import { modelProblems } from "../model/conform.js";
import type { Model } from "../model/model.js";
import { frameOf, stepOf, type Frame } from "../plan/frame.js";
import type { Plan, Project } from "../plan/node.js";
import { typeText, type DataType } from "../schema/data-type.js";
import { valueText } from "../schema/value.js";
import { Checker } from "./checker.js";

/** A step that is being added. */
export class Draft extends Checker {
  private readonly inputs: Frame[];

  constructor(
    verb: string,
    readonly frame: Frame,
  ) {
    super(verb, new Scope(frame.plan));
    this.inputs = [frame];
  }

  /** A second dataset that the step reads. */
  input(dataset: unknown): Frame {
    const frame = frameOf(dataset) ?? this.stop(`${this.verb} takes a dataset, not ${valueText(dataset)}`);
    this.inputs.push(frame);
    return frame;
  }

  /** The step's result, checked against its model. */
  finish(plan: Plan, model: Model = this.frame.model): Frame {
    this.stopIfRefused();
    this.refuse(...modelProblems(model, plan.fields));
    this.stopIfRefused();
    return { model, plan, step: stepOf(this.verb, this.inputs) };
  }
}

export function project(input: Plan, attributes: readonly Named[]): Project {
  return { kind: "project", input, fields: fieldsOf(attributes), exprs: attributes.map(({ expr }) => expr) };
}

/** A name for a column of a step's own, which none of `attributes` has. */
export function unusedName(attributes: readonly { readonly name: string }[], name: string): string {
  return attributes.some((one) => one.name === name) ? unusedName(attributes, `${name}_`) : name;
}

export const columnsOf = ({ fields }: Pick<Plan, "fields">): Named[] =>
  fields.map((field) => ({ name: field.name, expr: columnRef(field) }));

/** `retype`, unless the type stays: a plan that only picks columns of a table in memory runs without an engine. */
export const converted = (expr: Expr, type: DataType): Expr =>
  typeText(expr.type) === typeText(type) ? expr : retype(expr, type);
