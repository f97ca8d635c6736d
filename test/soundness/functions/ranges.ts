import { evaluate, type Place } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import { ofKind, scalar } from "../generate/want.js";
import { daysIn, inMonths, micros, midnight, months, partsOf, type Unit } from "../reference/calendar.js";
import { rescaled, unitsOf } from "../reference/numbers.js";
import { compareDirected, type Row } from "../reference/table.js";
import { isFloat, numerics, type Type } from "../reference/types.js";
import { settled, type Struct, type Value } from "../reference/values.js";

const measurable = ofKind(...numerics, "date", "timestamp");

const units: Partial<Record<string, Unit[]>> = {
  date: ["day", "week", "month", "quarter", "year"],
  timestamp: ["microsecond", "millisecond", "second", "minute", "hour", "day", "week"],
};

function sizesFor(type: Type, unit: Unit | undefined): number[] {
  if (unit) return [0, 1, 2, 29, inMonths(unit) ? 10_000 : 1e21];
  if (isFloat(type)) return [0, 0.1, 0.5, 1, 3, 1e-7, 1e308];
  const fractions = type.scale > 0 ? [0.1, 0.5] : [];
  if (type.precision === 38) return [0, ...fractions, ...(type.scale < 37 ? [1, 3] : [])];
  return [0, ...fractions, 1, 2, 3, 255, 2 ** 32, 1e19, 1e40];
}

/** `key` plus `offset`, with no bounds. Null stays null. */
function moved(key: Value, offset: number, type: Type, unit: Unit | undefined): Value {
  if (typeof key !== "bigint") return typeof key === "number" ? key + offset : null;
  const amount = rescaled(...unitsOf(String(offset)), type.scale);
  if (!unit) return key + amount;
  if (!inMonths(unit)) return key + (amount * micros[unit]) / (type.kind === "date" ? micros.day : 1n);
  const { year, month, day } = partsOf(key * micros.day);
  const later = month + offset * months[unit];
  return midnight(year, later, Math.min(day, daysIn(year, later))) / micros.day;
}

/** A window's one key, the options that give it a range, and the rows of a partition that are in that. */
export function randomRange(terms: Terms) {
  const { dice } = terms;
  const column = terms.of(dice.slips() ? scalar : measurable);
  const [direction, nulls] = [dice.pick(["", "asc", "desc"]), dice.pick(["", "first", "last"])];
  const key = {
    ...column,
    text: direction ? `${column.text}.${direction}(${nulls && `{ nulls: "${nulls}" }`})` : column.text,
    descending: direction === "desc",
    nullsFirst: direction !== "" && nulls === "first",
  };
  const fitting = units[key.type.kind];
  const unit = dice.slips() ? dice.pick([undefined, "month", "hour"] as const) : fitting && dice.pick(fitting);
  const sizes = dice.slips() ? [0.5, 1] : sizesFor(key.type, unit);
  const [low, high] = [0, 1].map(() => dice.pick(sizes) * dice.pick([1, -1]) + 0).toSorted((a, b) => a - b);
  const [from, to] = [dice.chance(0.15) ? -Infinity : low, dice.chance(0.15) ? Infinity : high];
  const bySizes = from <= 0 && to >= 0 && Number.isFinite(to - from) && dice.chance(0.4);
  const range = bySizes
    ? `{ preceding: ${-from}, following: ${to} }`
    : `[${[from, to].map((offset) => (Number.isFinite(offset) ? offset : '"unbounded"')).join(", ")}]`;

  const rowsOf = (partition: readonly Row[], place: Place): Row[] => {
    const keyIn = (cells: Struct) => settled(evaluate(column, { cells, rows: place.rows }));
    const side = (row: Row, offset: number) => {
      if (!Number.isFinite(offset)) return -offset;
      const end = moved(keyIn(place.cells), key.descending ? -offset : offset, key.type, unit);
      return compareDirected(keyIn(row.cells), end, key);
    };
    return partition.filter((row) => side(row, from) >= 0 && side(row, to) <= 0);
  };
  return { key, from, to, options: { range, unit: unit && `"${unit}"` }, rowsOf };
}
