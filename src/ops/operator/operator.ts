import { isModel, type Model } from "../../model/model.js";
import { stepOf, type Frame } from "../../plan/frame.js";
import type { Fields } from "../../schema/data-type.js";
import { fieldsFromSpec } from "../../schema/declare.js";
import { refuseStep } from "../../schema/extra-arguments.js";
import { Draft } from "../draft.js";
import { opened } from "./hide.js";

declare const signature: unique symbol;

/**
 * A step that users write: it takes a dataset of model `In` that has the attributes `Needs`, and gives one of model
 * `Out` and schema `Result`. There "..." stands for the caller's other columns.
 */
export interface Operator<in out In extends Model, in out Needs, in out Out extends Model, in out Result> {
  readonly [signature]: [In, Needs, Out, Result];
}

/** The key of an operator's definition. It is registered, so the command can read those of another copy of the package. */
const operatorKey: unique symbol = Symbol.for("pavise.operator");

export interface OperatorDefinition {
  readonly model: Model;
  readonly needs: Fields;
  readonly body: (input: Frame) => Frame;
  /** The trial run, on `needs` and a stand-in for the other columns of each struct. Its step is the definition. */
  readonly input: Frame;
  readonly output: Frame;
}

export function definitionOf(value: unknown): OperatorDefinition | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return (value as { [operatorKey]?: OperatorDefinition })[operatorKey];
}

const noModel = 'operator takes a model first, as in operator(Relation, { id: "int32" }, (d) => …)';
const noDataset = "An operator's body is a function that takes a dataset and returns one";

/** Runs `body` once on no data, so that its mistakes show where it is defined. */
export function defineOperator<O>(model: unknown, spec: unknown, body: (input: Frame) => Frame | undefined): O {
  if (!isModel(model)) refuseStep("operator", noModel);
  const needs = fieldsFromSpec("operator", spec);
  const format = { name: "table", options: {} };
  const plan = { kind: "catalog", name: "the operator's input", fields: opened(needs), format } as const;
  const input: Frame = { model, plan, step: stepOf("operator", []) };
  new Draft("operator", input).finish({ ...plan, fields: needs });
  const run = (frame: Frame) => body(frame) ?? refuseStep("operator", noDataset);
  const definition: OperatorDefinition = { model, needs, body: run, input, output: run(input) };
  return { [operatorKey]: definition } as O;
}
