import {
  aggregate,
  attributesOf,
  call,
  columnRef,
  counting,
  fieldOf,
  literal,
  makeStruct,
  nullOf,
  retype,
  rowCount,
} from "../expr/build.js";
import { casts } from "../expr/functions/cast.js";
import type { Expr } from "../expr/node.js";
import { ascending } from "../expr/sort-order.js";
import { textOf } from "../expr/text-of.js";
import { Raw } from "../model/basic.js";
import type { Frame } from "../plan/frame.js";
import type { Plan } from "../plan/node.js";
import { isNumeric, isScalar, listOf, orNull, primitive, typeText, type Field } from "../schema/data-type.js";
import { ownFields, visibleFields } from "../schema/others.js";
import { zip } from "../schema/utilities.js";
import { group } from "./aggregate.js";
import { Draft, project } from "./draft.js";
import { eachItem } from "./explode.js";

/** The conditional drops the alias, so that a hover shows the columns. */
export type Summary<S> = [S] extends [unknown]
  ? {
      name: "string";
      type: "string";
      count: "int64";
      nulls: "int64";
      distinct: "int64" | null;
      least: "string" | null;
      greatest: "string" | null;
      mean: "float64" | null;
      deviation: "float64" | null;
      q1: "float64" | null;
      median: "float64" | null;
      q3: "float64" | null;
    }
  : never;

const [text, int64, float] = [primitive("string"), primitive("int64"), primitive("float64", true)];

/** The aggregates that describe one column. */
function figuresOf(field: Field, shown: Field): Record<keyof Summary<unknown>, Expr> {
  const column = columnRef(field);
  const count = counting("count", column);
  const extreme = (name: "min" | "max") =>
    isScalar(field.type) ? textOf(aggregate(name, orNull(field.type), [column])) : nullOf(text);
  // As floats, no sum overflows.
  const numbers = isNumeric(field.type) ? [casts.methods.cast(column, "float64")] : undefined;
  const statistic = (name: "avg" | "stddev") => (numbers ? aggregate(name, float, numbers) : nullOf(float));
  const quantile = (share: number) => (numbers ? aggregate("quantile", float, numbers, { share }) : nullOf(float));
  return {
    name: literal(field.name, text),
    type: literal(typeText(shown.type), text),
    count,
    nulls: call("minus", int64, [rowCount(), count]),
    distinct: isScalar(field.type) ? retype(counting("countDistinct", column), orNull(int64)) : nullOf(int64),
    least: extreme("min"),
    greatest: extreme("max"),
    mean: statistic("avg"),
    deviation: statistic("stddev"),
    q1: quantile(0.25),
    median: quantile(0.5),
    q3: quantile(0.75),
  };
}

/** One aggregation gives a list with a struct for each column, which is then exploded: the data is read once. */
export function summary(frame: Frame): Frame {
  const draft: Draft = new Draft("summary", frame);
  const { fields } = frame.plan;
  const rows = zip(ownFields(fields), visibleFields(fields)).map(([field, shown], index) => {
    const figures = Object.entries(figuresOf(field, shown)).map(([name, expr]) => ({ name, expr }));
    return makeStruct([{ name: "position", expr: literal(index, primitive("int32")) }, ...figures]);
  });
  const { type } = rows[0] ?? draft.stop("summary needs a column that this operator knows: keep one");
  const list = { name: "rows", expr: call("list", listOf(type), rows) };
  const totals = group(frame.plan, [], [list]);
  const { rows: input, item } = eachItem(totals, [], columnRef({ name: list.name, type: list.expr.type }), type, false);
  const sorted: Plan = { kind: "sort", input, fields: input.fields, keys: [ascending(fieldOf(item, "position"))] };
  return draft.finish(project(sorted, attributesOf(item).slice(1)), Raw);
}
