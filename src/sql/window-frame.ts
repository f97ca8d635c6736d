import { scaleOf } from "../expr/decimal-digits.js";
import { inMonths, monthsIn } from "../expr/functions/times/arithmetic.js";
import type { KeyRange, Offsets } from "../expr/node.js";
import { unscaledOffset } from "../expr/window-range.js";
import { decimalOf, isFloat, type DataType } from "../schema/data-type.js";
import { maxPrecision } from "../schema/declare.js";
import { castTo, convert } from "./convert.js";
import type { Dialect } from "./dialect.js";
import { microsIn } from "./functions/clock.js";
import { exactLiteral, float64, int64 } from "./functions/numbers.js";

/** `distance` writes the size of an offset. */
export function frameSql(
  kind: "ROWS" | "RANGE",
  [from, to]: Offsets,
  distance: (size: number) => string = String,
): string {
  const bound = (offset: number) => {
    if (offset === 0) return "CURRENT ROW";
    const size = Number.isFinite(offset) ? distance(Math.abs(offset)) : "UNBOUNDED";
    return `${size} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
  };
  return `${kind} BETWEEN ${bound(from)} AND ${bound(to)}`;
}

/** The key and the offsets of a RANGE, in types whose sum cannot overflow. */
interface Measure {
  readonly key: (sql: string) => string;
  readonly distance: (size: number) => string;
}

export function measureOf(dialect: Dialect, type: DataType, { unit }: KeyRange): Measure {
  const { clock } = dialect;
  if (isFloat(type)) {
    return { key: (sql) => convert(dialect, sql, type, float64), distance: (size) => dialect.literal(size, float64) };
  }
  if (unit && inMonths(unit)) {
    return { key: (sql) => sql, distance: (size) => `INTERVAL '${size * monthsIn[unit]}' MONTH` };
  }
  const isDate = type.kind === "date";
  const ticks = (sql: string) => (unit ? (isDate ? clock.days : clock.micros)(sql) : sql);
  const ticksInUnit = BigInt(unit ? microsIn[unit] / (isDate ? microsIn.day : 1) : 1);
  const { wider, span } = roomFor(type);
  const isWidest = type.kind === "decimal" && type.precision === maxPrecision;
  const widened = (sql: string) => (isWidest && dialect.rangeDecimal ? dialect.rangeDecimal(sql) : sql);
  return {
    key: (sql) => widened(castTo(dialect, ticks(sql), wider)),
    distance: (size) => {
      const unscaled = (unscaledOffset(size, type) ?? 0n) * ticksInUnit;
      return widened(exactLiteral(dialect, unscaled < span ? unscaled : span, wider));
    },
  };
}

/** No two keys are `span` apart, so a larger offset means the same. `wider` holds a key plus that. */
function roomFor(type: DataType): { wider: DataType; span: bigint } {
  if (type.kind === "int64" || type.kind === "timestamp") return { wider: decimalOf(21, 0), span: 10n ** 20n };
  if (type.kind !== "decimal") return { wider: int64, span: 2n ** 32n };
  const wider = decimalOf(Math.min(type.precision + 1, maxPrecision), scaleOf(type));
  return { wider, span: 2n * 10n ** BigInt(type.precision) };
}
