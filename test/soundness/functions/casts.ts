import { isUtf8 } from "node:buffer";
import { specText } from "../generate/print.js";
import type { Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import { among, ofKind } from "../generate/want.js";
import { dateOf, existingDay, micros, offsetIn, partsOf } from "../reference/calendar.js";
import { checked, decimalText, floorDivide, rescaled, ten, toFloat, unitsOf, type Num } from "../reference/numbers.js";
import { isFloat, isOf, numerics, scalars, type Kind, type Type } from "../reference/types.js";
import { fail, orNullOnFailure, type Value } from "../reference/values.js";
import { strictCall, type Compute, type Entry } from "./entry.js";

const groups: readonly (readonly Kind[])[] = [[...numerics, "boolean"], ["date", "timestamp"], ["binary"]];
export const castable = (type: Type): readonly Kind[] =>
  type.kind === "string" ? scalars : [...(groups.find((group) => isOf(group, type)) ?? []), "string"];

export function floatText(n: number, type: Type): string {
  if (!Number.isFinite(n)) return String(n);
  const candidates = Array.from({ length: 9 }, (_, digits) => n.toExponential(digits));
  const shortest = Number(type.kind === "float32" ? candidates.find((text) => Math.fround(Number(text)) === n) : n);
  const [digits, exponent] = shortest.toExponential().split("e");
  if (Number(exponent) < -4 || Number(exponent) > 15)
    return `${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
  return Object.is(n, -0) ? "-0.0" : Number.isInteger(shortest) ? `${shortest}.0` : String(shortest);
}

function toText(value: Value, type: Type): string {
  if (isFloat(type)) return floatText(value as number, type);
  if (type.kind === "binary") return isUtf8(value as Buffer) ? (value as Buffer).toString() : fail();
  if (type.kind === "date") return instantText((value as bigint) * micros.day).split("T")[0];
  if (type.kind !== "timestamp")
    return typeof value === "bigint" ? decimalText(value, type.scale) : `${value as boolean}`;
  const finer = partsOf(value as bigint).microsecond % 1000;
  return instantText(value as bigint).replace("Z", finer === 0 ? "Z" : `${String(finer).padStart(3, "0")}Z`);
}

/** JavaScript pads a year with a sign to six digits, and a cast to four. */
const instantText = (instant: bigint): string =>
  dateOf(instant)
    .toISOString()
    .replace(/^([+-])0{1,2}/, "$1");

const instantPattern =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(Z|[+-](?:0\d|1[0-7])(?::?[0-5]\d)?)?)?$/;

function instantIn(text: string): bigint {
  const [, year, month, day, hour = "0", minute = "0", second = "0", fraction = "", offset = "Z"] =
    instantPattern.exec(text) ?? fail();
  const clock = BigInt(hour) * micros.hour + BigInt(minute) * micros.minute + BigInt(second) * micros.second;
  return existingDay(+year, +month, +day) + clock + BigInt(fraction.padEnd(6, "0").slice(0, 6)) - offsetIn(offset);
}

function nearestFloat(n: number, { kind }: Type): number {
  const nearest = kind === "float32" ? Math.fround(n) : n;
  return Number.isFinite(n) && !Number.isFinite(nearest) ? fail() : nearest;
}

function fromText(given: string, to: Type): Value {
  const text = given.replace(/^ +| +$/g, "");
  if (to.kind === "binary") return Buffer.from(given);
  if (to.kind === "boolean") return /^(true|1)$/i.test(text) || (/^(false|0)$/i.test(text) ? false : fail());
  if (to.kind === "date") return text.length === 10 ? instantIn(text) / micros.day : fail();
  if (to.kind === "timestamp") return instantIn(text);
  if (isFloat(to)) {
    if (/^(nan|[+-]?inf(inity)?)$/i.test(text)) return /a/i.test(text) ? NaN : text[0] === "-" ? -Infinity : Infinity;
    return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text)
      ? nearestFloat(+text, to)
      : fail();
  }
  if (!(to.kind === "decimal" ? /^[+-]?(\d+\.?\d*|\.\d+)$/ : /^[+-]?\d+$/).test(text)) fail();
  const [units, scale] = unitsOf(text);
  const result = rescaled(units, scale, to.scale);
  return rescaled(result, to.scale, scale) === units ? checked(result, to) : fail();
}

function toNumber(n: Num, from: Type, to: Type): Value {
  if (to.kind === "boolean") return Number(n) !== 0;
  if (isFloat(to)) return nearestFloat(toFloat(n, from), to);
  if (!Number.isFinite(Number(n))) fail();
  if (to.kind !== "decimal") return checked(typeof n === "number" ? BigInt(Math.trunc(n)) : n / ten(from.scale), to);
  const [units, scale] = typeof n === "number" ? unitsOf(String(n)) : [n, from.scale];
  return checked(rescaled(units, scale, to.scale), to);
}

export function converted(value: Value, from: Type, to: Type): Value {
  if (from.kind === to.kind && to.kind !== "decimal") return value;
  if (to.kind === "string") return toText(value, from);
  if (from.kind === "string") return fromText(value as string, to);
  if (to.kind === "date") return floorDivide(value as bigint, micros.day);
  if (to.kind === "timestamp") return (value as bigint) * micros.day;
  return toNumber(typeof value === "boolean" ? BigInt(value) : (value as Num), from, to);
}

export function castOf(terms: Terms, self: Term, to: Type, name: "cast" | "tryCast"): Term {
  terms.dice.require(isOf(scalars, self.type) && isOf(castable(self.type), to));
  const compute: Compute = (_, value) =>
    name === "cast" ? converted(value, self.type, to) : orNullOnFailure(() => converted(value, self.type, to));
  const text = terms.method(self, name, specText(to));
  return strictCall(text, { kinds: [], of: () => to }, [self], compute, to.nullable || name === "tryCast");
}

const cast = (name: "cast" | "tryCast"): Entry => ({
  gives: scalars,
  make(terms, want) {
    const to = among(want, scalars).example(terms.dice);
    return castOf(terms, terms.of(ofKind(...castable(to))), to, name);
  },
});

export const casts: Entry[] = [
  cast("cast"),
  cast("cast"),
  cast("cast"),
  cast("tryCast"),
  cast("tryCast"),
  cast("tryCast"),
];
