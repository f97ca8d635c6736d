import { columnRef, fieldsOf, retype, type Named } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import { bind, Scope } from "../expr/scope.js";
import { modelProblems } from "../model/conform.js";
import type { Model } from "../model/model.js";
import { frameOf, stepOf, type Frame } from "../plan/frame.js";
import type { Plan, Project } from "../plan/node.js";
import { typeText, type DataType } from "../schema/data-type.js";
import { SchemaError, type Problem } from "../schema/errors.js";
import { withoutPrefixes } from "../schema/others.js";
import { missingPath, segmentsOf } from "../schema/path.js";
import { valueText } from "../schema/value.js";

/** A step that is being added. It gathers problems, so that one error can list them all. */
export class Draft {
  readonly scope: Scope;
  private readonly problems: Problem[] = [];
  private readonly inputs: Frame[];

  constructor(
    readonly verb: string,
    readonly frame: Frame,
  ) {
    this.scope = new Scope(frame.plan);
    this.inputs = [frame];
  }

  refuse(...problems: (Problem | string | undefined)[]): void {
    for (const problem of problems) {
      if (problem !== undefined) this.problems.push(typeof problem === "string" ? { message: problem } : problem);
    }
  }

  /** Throws these problems and those so far, for a mistake after which nothing more can be checked. */
  stop(...problems: (Problem | string)[]): never {
    this.refuse(...problems);
    const texts = this.problems.map((problem) => ({ ...problem, message: withoutPrefixes(problem.message) }));
    throw new SchemaError(this.verb, [...new Map(texts.map((one) => [`${one.side}:${one.message}`, one])).values()]);
  }

  /** Throws if there are problems so far. After it every expression is valid, so its type can be relied on. */
  stopIfRefused(): void {
    if (this.problems.length > 0) this.stop();
  }

  bind(expr: Expr, scopes: readonly Scope[] = [this.scope]): Expr {
    return bind(expr, scopes, this.problems);
  }

  /** The names on the way to an attribute; undefined, and a problem, if there is none. */
  segments(path: unknown): string[] | undefined {
    const { fields } = this.frame.plan;
    const segments = typeof path === "string" ? segmentsOf(fields, path) : undefined;
    if (!segments) this.refuse(typeof path === "string" ? missingPath(fields, path) : notAName(path));
    return segments;
  }

  /** The attribute at a path, named by its last segment; undefined, and a problem, if there is none. */
  attribute(path: unknown): Named | undefined {
    const segments = this.segments(path);
    return segments && { name: segments.reduce((_, last) => last), expr: this.scope.at(segments) };
  }

  name(name: unknown): string {
    return typeof name === "string" ? name : this.stop(notAName(name));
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

const notAName = (value: unknown) => `Expected the name of a column, found ${valueText(value)}`;

export function project(input: Plan, attributes: readonly Named[]): Project {
  return { kind: "project", input, fields: fieldsOf(attributes), exprs: attributes.map(({ expr }) => expr) };
}

export const columnsOf = ({ fields }: Pick<Plan, "fields">): Named[] =>
  fields.map((field) => ({ name: field.name, expr: columnRef(field) }));

/** `retype`, unless the type stays: a plan that only picks columns of a table in memory runs without an engine. */
export const converted = (expr: Expr, type: DataType): Expr =>
  typeText(expr.type) === typeText(type) ? expr : retype(expr, type);
