import { randomValue } from "../generate/data.js";
import { specText } from "../generate/print.js";
import { asDeclared, varied } from "../generate/schemas.js";
import { literal, type Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import * as wants from "../generate/want.js";
import { dateOf, existingDay, floorTo, micros } from "../reference/calendar.js";
import { checked, decimalText, rescaled, unitsOf } from "../reference/numbers.js";
import { hidesAny, isFloat, isOf, itemOf, kinds, numerics, partOf, plain, type Type } from "../reference/types.js";
import { attempt, equal, fail, leaveOpen, orNullOnFailure, type Struct, type Value } from "../reference/values.js";
import { floatText } from "./casts.js";
import { strictCall, type Compute, type Entry } from "./entry.js";

/** As `JSON.stringify`, but with the hexadecimal digits of an escape in upper case. */
const stringJson = (text: string) =>
  JSON.stringify(text).replace(/\\u(....)|\\./g, (escape, hex?: string) => (hex ? `\\u${hex.toUpperCase()}` : escape));

function instantText(instant: bigint): string {
  const fraction = instant - floorTo(instant, micros.second);
  const seconds = dateOf(instant)
    .toISOString()
    .slice(0, -5)
    .replace(/^(?:\+|(-))0{0,2}/, "$1");
  return `${seconds}${fraction === 0n ? "" : `.${String(fraction).padStart(6, "0")}`}Z`;
}

/** Where two texts of a float32 are as short, or one lies just between two floats, an engine may write more digits. */
const finiteText = (value: number, type: Type) =>
  type.kind === "float32" && (Math.abs(value) > 2 ** 24 || /\d{7}/.test(floatText(value, type).replace(".", "")))
    ? leaveOpen()
    : floatText(value, type);

function written(value: Value, type: Type): string {
  if (value === null) return "null";
  const part = (of: Value, name: string) => written((of as Struct)[name], partOf(type, name));
  switch (type.kind) {
    case "struct":
      return `{${type.fields.map(({ name }) => `${JSON.stringify(name)}:${part(value, name)}`).join()}}`;
    case "list":
      return `[${(value as Value[]).map((item) => written(item, itemOf(type))).join()}]`;
    case "map":
      return `{${(value as Value[]).map((entry) => `${part(entry, "key").replace(/^[^"]+$/, '"$&"')}:${part(entry, "value")}`).join()}}`;
    case "string":
      return stringJson(value as string);
    case "binary":
      return `"${(value as Buffer).toString("base64")}"`;
    case "date":
      return `"${instantText((value as bigint) * micros.day).split("T")[0]}"`;
    case "timestamp":
      return `"${instantText(value as bigint)}"`;
    default:
      if (typeof value !== "number")
        return typeof value === "bigint" ? decimalText(value, type.scale) : `${value as boolean}`;
      return Number.isFinite(value) ? finiteText(value, type) : `"${value}"`;
  }
}

/** A value of a JSON text. A number, `true`, `false` and `null` keep their spelling. */
interface Node {
  readonly string?: string;
  readonly word?: string;
  readonly items?: readonly Node[];
  readonly members?: readonly (readonly [string, Node])[];
}

const word = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)$/;

function treeOf(text: string): Node {
  const tokens: string[] = text.match(/"(?:[^"\\]|\\.)*"|[\w.+-]+|[^ \t\r\n]/gs) ?? [];
  const skips = (token: string) => tokens[0] === token && tokens.shift() === token;
  const until = <T>(close: string, one: () => T): T[] => {
    const found: T[] = [];
    while (!skips(close)) found.push(found.length === 0 || skips(",") ? one() : fail());
    return found;
  };
  const node = (): Node => {
    if (skips("[")) return { items: until("]", node) };
    if (skips("{")) return { members: until("}", () => [node().string ?? fail(), skips(":") ? node() : fail()]) };
    const token = tokens.shift() ?? fail();
    if (word.test(token)) return { word: token };
    try {
      return token.startsWith('"') ? { string: JSON.parse(token) } : fail();
    } catch {
      return fail();
    }
  };
  const root = node();
  return tokens.length === 0 ? root : fail();
}

function exactNumber(text: string, type: Type): bigint {
  if (!/^(?:[+-]?(?:\d+\.?\d*|\.\d+)|-?(?:\d+\.?\d*|\.\d+)e[+-]?\d{1,3})$/i.test(text)) fail();
  const [units, scale] = unitsOf(text.toLowerCase());
  const result = rescaled(units, scale, type.scale);
  return rescaled(result, type.scale, scale) === units ? checked(result, type) : fail();
}

/** Files spell times in many more ways than are known here. */
function instantIn(text: string): bigint {
  const [, year, month, day, hour = "0", minute = "0", second = "0", fraction = ""] =
    /^(-?\d{4,6})-(\d\d)-(\d\d)(?:T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{6}))?Z)?$/.exec(text) ??
    (/\d.*\d.*\d/s.test(text) ? leaveOpen() : fail());
  const clock = BigInt(hour) * micros.hour + BigInt(minute) * micros.minute + BigInt(second) * micros.second;
  return existingDay(+year, +month, +day) + clock + BigInt(fraction);
}

function scalarIn({ string, word: spelling }: Node, type: Type): Value {
  if (type.kind === "boolean") return spelling === "true" || (spelling === "false" ? false : fail());
  if (type.kind === "decimal") return exactNumber(spelling ?? string ?? fail(), type);
  if (isFloat(type)) {
    const value = type.kind === "float32" ? Math.fround(Number(spelling ?? string)) : Number(spelling ?? string);
    return /^(NaN|-?Infinity)$/.test(spelling ?? string ?? "") || (spelling && Number.isFinite(value)) ? value : fail();
  }
  if (isOf(numerics, type)) return exactNumber(spelling ?? fail(), type);
  const text = string ?? fail();
  if (type.kind === "string") return /\p{Surrogate}/u.test(text) ? fail() : text;
  if (type.kind === "binary")
    return Buffer.from(text, "base64").toString("base64") === text ? Buffer.from(text, "base64") : fail();
  const instant = instantIn(text);
  return type.kind === "timestamp" ? instant : instant % micros.day === 0n ? instant / micros.day : fail();
}

function keyIn(text: string, type: Type): Value {
  const isWord = isOf([...numerics, "boolean"], type) && /^(-?\d[\d.eE+-]*|true|false)$/.test(text);
  const key = scalarIn(isWord ? { word: text } : { string: text }, type);
  return Object.is(key, -0) ? leaveOpen() : key;
}

function valueIn(node: Node, type: Type): Value {
  if (node.word === "null") return type.nullable ? null : fail();
  if (type.kind === "list") return (node.items ?? fail()).map((item) => valueIn(item, itemOf(type)));
  if (type.kind !== "map" && type.kind !== "struct") return scalarIn(node, type);
  const members = node.members ?? fail();
  if (type.kind === "map") {
    const keys = members.map(([key]) => keyIn(key, partOf(type, "key")));
    if (keys.some((key, at) => keys.findIndex((other) => equal(key, other)) < at)) fail();
    return members.map(([, value], at) => ({ key: keys[at], value: valueIn(value, partOf(type, "value")) }));
  }
  const fields = type.fields.map(({ name, type: own }) => {
    const [first, second] = members.filter(([key]) => key === name);
    return [name, second ? fail() : valueIn(first?.[1] ?? { word: "null" }, own)];
  });
  return Object.fromEntries(fields);
}

function jsonOf(terms: Terms, self: Term): Term {
  terms.dice.require(!hidesAny(self.type));
  return strictCall(terms.method(self, "toJson"), "string", [self], (_, value) => written(value, self.type));
}

/** The JSON of a random value of `type`, perhaps without one of its characters. */
function constantJson({ dice }: Terms, type: Type): Term {
  const text = attempt(() => written(randomValue(dice, type), type));
  const characters = Array.from(typeof text === "string" ? text : "null");
  if (dice.chance(0.3)) characters.splice(dice.integer(0, characters.length - 1), 1);
  return literal(characters.join(""), plain("string"));
}

const parsing = (name: "parseJson" | "tryParseJson"): Entry => ({
  gives: kinds,
  make(terms, want) {
    const { dice } = terms;
    const from = dice.pick(["its own JSON", "its own JSON", "other JSON", "a constant", "any text"]);
    const own = from === "its own JSON" ? terms.of(want) : undefined;
    const type = asDeclared(own ? varied(dice.fork(), own.type, name === "parseJson") : want.example(dice));
    const other = () => (from === "a constant" ? constantJson(terms, type) : terms.of(wants.text));
    const self = own || from === "other JSON" ? jsonOf(terms, own ?? terms.of(wants.anything)) : other();
    dice.require(self.type.kind === "string");
    const compute: Compute = (_, text) =>
      name === "parseJson" ? valueIn(treeOf(text), type) : orNullOnFailure(() => valueIn(treeOf(text), type));
    const text = terms.method(self, name, specText(type));
    return strictCall(text, { kinds: [], of: () => type }, [self], compute, type.nullable || name === "tryParseJson");
  },
});

export const json: Entry[] = [
  { gives: ["string"], make: (terms) => jsonOf(terms, terms.of(wants.anything)) },
  parsing("parseJson"),
  parsing("tryParseJson"),
];
