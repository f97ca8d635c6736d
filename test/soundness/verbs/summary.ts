import { converted } from "../functions/casts.js";
import type { Verb } from "../generate/steps.js";
import { raw } from "../reference/models.js";
import { groupsOf } from "../reference/table.js";
import { isHidden, isOf, numerics, plain, scalars, type Field, type Type } from "../reference/types.js";
import { compare, open, outside, roughly, settled, type Struct, type Value } from "../reference/values.js";

const [text, float] = [plain("string"), plain("float64")];

const fields: Field[] = [
  ...["name", "type"].map((name) => ({ name, type: text })),
  ...["count", "nulls"].map((name) => ({ name, type: plain("int64") })),
  { name: "distinct", type: plain("int64", true) },
  ...["least", "greatest"].map((name) => ({ name, type: plain("string", true) })),
  ...["mean", "deviation", "q1", "median", "q3"].map((name) => ({ name, type: plain("float64", true) })),
];

function extremes(sorted: readonly Value[], type: Type): Struct {
  const textOf = (value: Value | undefined) => {
    if (value === undefined) return null;
    // Either zero may be the extreme.
    return Buffer.isBuffer(value) ? value.toString("base64") : value === 0 ? open : converted(value, type, text);
  };
  return { least: textOf(sorted.at(0)), greatest: textOf(sorted.at(-1)) };
}

function statistics(sorted: readonly number[]): Struct {
  const size = Math.max(...sorted.map(Math.abs));
  const figure = (value: number) => (sorted.length === 0 ? null : size < 1e100 ? roughly(value, size) : open);
  const mean = sorted.reduce((sum, n) => sum + n, 0) / sorted.length;
  const quantile = (share: number) => {
    const at = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
    return figure(low + (high - low) * (at % 1));
  };
  const variance = sorted.reduce((sum, n) => sum + (n - mean) ** 2, 0) / (sorted.length - 1);
  const deviation = sorted.length < 2 ? null : size > 1e-100 ? figure(Math.sqrt(variance)) : open;
  return { mean: figure(mean), deviation, q1: quantile(0.25), median: quantile(0.5), q3: quantile(0.75) };
}

function described({ name, type }: Field, all: readonly Value[]): Struct {
  const values = all.filter((value) => outside(value) !== null);
  const sorted = isOf(scalars, type) ? settled(values).toSorted(compare) : [];
  return {
    name,
    // The reference has no text for a type.
    type: open,
    count: BigInt(values.length),
    nulls: BigInt(all.length - values.length),
    distinct: isOf(scalars, type) ? BigInt(groupsOf(sorted, (value) => value).length) : null,
    ...extremes(sorted, type),
    ...statistics(isOf(numerics, type) ? sorted.map((value) => converted(value, type, float) as number) : []),
  };
}

export const summary: Verb = (steps) => {
  const own = steps.input.fields.filter((field) => !isHidden(field));
  steps.dice.require(own.length > 0);
  return {
    call: steps.call("summary"),
    model: raw,
    fields,
    isSorted: true,
    rows: (rows) =>
      own.map((field, place) => ({
        cells: described(
          field,
          rows.map(({ cells }) => cells[field.name]),
        ),
        place,
        sortPlace: place,
      })),
  };
};
