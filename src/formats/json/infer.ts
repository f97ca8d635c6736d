import { setImmediate } from "node:timers/promises";
import type { Task } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { decimalOf, listOf, orNull, primitive, structOf, type DataType, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits } from "../../schema/limits.js";
import { finerThanMicroseconds, matcher } from "../../schema/spellings.js";
import { instantParser } from "../../text/instants.js";
import { closeBrace, closeBracket, openBrace, openBracket, quote, type Tokens } from "../../text/json/tokens.js";
import { nonFiniteWords } from "../../text/scalars.js";
import type { Inferred } from "../common/inferred.js";
import { plainJson, recordsIn } from "./open.js";
import type { JsonOptions } from "./options.js";

type ValueKind =
  | "null"
  | "boolean"
  | "int32"
  | "int64"
  /** A whole number beyond int64, of at most 38 digits. */
  | "huge"
  | "float"
  /** A whole number that a float would round. */
  | "rounded"
  /** A number that no type holds: beyond the range of floats, or with more whole digits than they or decimals keep. */
  | "outOfRange"
  /** "NaN" or "Infinity", in quotes. */
  | "nonFinite"
  | "date"
  | "timestamp"
  | "text"
  | "list"
  | "object";

/** What has been seen at one path, in all records. */
class Shape {
  readonly kinds = new Set<ValueKind>();
  readonly fields = new Map<string, Shape>();
  item: Shape | undefined;
  /** A field that has fewer values than its parent has objects is missing from some. */
  values = 0;
  objects = 0;
}

export async function inferJson(files: readonly InputFile[], task: Task, options: JsonOptions): Promise<Inferred> {
  const shape = new Shape();
  for (const file of files) {
    let pausedAt = 0;
    for (const tokens of recordsIn(await plainJson(file, options, task), options)) {
      observeValue(tokens, shape);
      if (tokens.position - pausedAt < 2 ** 20) continue;
      pausedAt = tokens.position;
      await setImmediate();
      task.signal?.throwIfAborted();
    }
  }
  if (shape.fields.size === 0) {
    throw new DataError("there is no record with a key to infer a schema from", { source: files[0]?.name });
  }
  const asText = new Set(options.asText);
  const fields = fieldsOf(shape, "", asText);
  return asText.size > 0 ? { fields, additions: { asText: [...asText] } } : { fields };
}

const tooManyKeys = `an object's keys are past the limit of ${limits.columns}: pass a schema that has a map there`;

function observeValue(tokens: Tokens, shape: Shape): void {
  const { kinds, fields } = shape;
  const first = tokens.peek();
  shape.values++;
  if (first === quote) {
    const text = tokens.string();
    if (!kinds.has("text")) kinds.add(kindOfString(text));
  } else if (first === openBracket) {
    kinds.add("list");
    shape.item ??= new Shape();
    for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket))
      observeValue(tokens, shape.item);
  } else if (first === openBrace) {
    kinds.add("object");
    shape.objects++;
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const key = tokens.key();
      let field = fields.get(key);
      if (!field) fields.set(key, (field = new Shape()));
      if (fields.size > limits.columns) throw tokens.error(tooManyKeys);
      observeValue(tokens, field);
    }
  } else observeLiteral(tokens.literal(), kinds);
}

const parseInstant = instantParser();
const tooFine = matcher(finerThanMicroseconds);

function kindOfString(text: string): ValueKind {
  if (nonFiniteWords.has(text)) return "nonFinite";
  if (!/^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d)/.test(text) || tooFine.test(text) || !parseInstant(text)) return "text";
  return text.includes(":") ? "timestamp" : "date";
}

function observeLiteral(text: string, kinds: Set<ValueKind>): void {
  if (text === "null") kinds.add("null");
  else if (text === "true" || text === "false") kinds.add("boolean");
  else if (!/^-?\d{1,38}$/.test(text)) kinds.add(nonFiniteWords.has(text) || fitsFloat(text) ? "float" : "outOfRange");
  else if (text.length < 16) kinds.add(Number(text) >= -(2 ** 31) && Number(text) < 2 ** 31 ? "int32" : "int64");
  else {
    kinds.add(BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? "int64" : "huge");
    if (String(Number(text)) !== text) kinds.add("rounded");
  }
}

function fitsFloat(text: string): boolean {
  const value = Number(text);
  if (value === 0) return !/^[^eE]*[1-9]/.test(text);
  // Past 2^53 a float loses whole digits. A number written with an exponent, like 1e20, is approximate anyway.
  return Number.isFinite(value) && (Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[eE]/.test(text));
}

/** `asText` gains the paths whose values are of mixed kinds, and so become strings of JSON text. */
function fieldsOf({ fields, objects }: Shape, prefix: string, asText: Set<string>): Fields {
  return [...fields].map(([name, field]) => ({
    name,
    type: orNull(typeOf(field, prefix + name, asText), field.values < objects),
  }));
}

/** The first of these that holds every kind that was seen is chosen. */
const candidates: readonly (readonly [DataType, readonly ValueKind[]])[] = [
  [primitive("string"), ["nonFinite"]],
  [primitive("boolean"), ["boolean"]],
  [primitive("int32"), ["int32"]],
  [primitive("int64"), ["int32", "int64", "rounded"]],
  [decimalOf(38, 0), ["int32", "int64", "rounded", "huge"]],
  [primitive("float64"), ["int32", "int64", "huge", "float", "nonFinite"]],
  [primitive("date"), ["date"]],
  [primitive("timestamp"), ["date", "timestamp"]],
  [primitive("string"), ["nonFinite", "date", "timestamp", "text"]],
];

function typeOf(shape: Shape, path: string, asText: Set<string>): DataType {
  const nullable = shape.kinds.has("null");
  const kinds = [...shape.kinds].filter((kind) => kind !== "null");
  const only = (allowed: readonly ValueKind[]) => kinds.every((kind) => allowed.includes(kind));
  if (!asText.has(path) || shape.item) {
    if (shape.item && only(["list"])) return listOf(typeOf(shape.item, path, asText), nullable);
    if (shape.objects > 0 && only(["object"])) {
      if (shape.fields.size > 0) return structOf(fieldsOf(shape, `${path}.`, asText), nullable);
      return { kind: "map", key: primitive("string"), value: primitive("string"), nullable };
    }
    const [type] = candidates.find(([, allowed]) => only(allowed)) ?? [];
    if (type) return orNull(type, nullable);
  }
  asText.add(path);
  return primitive("string", nullable);
}
