import { setImmediate } from "node:timers/promises";
import { OpenFile, type PlainFile } from "../../places/plain-file.js";
import { listOf, orNull, primitive, structOf, type DataType, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits } from "../common/limits.js";
import { instantParser } from "../common/text/instants.js";
import { nonFiniteWords } from "../common/text/scalars.js";
import { finerThanMicroseconds, matcher } from "../common/text/spellings.js";
import { tokensOf } from "./open.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";
import { closeBrace, closeBracket, openBrace, openBracket, quote, type Tokens } from "./tokens.js";

type Sort =
  | "null"
  | "boolean"
  | "int32"
  | "int64"
  | "huge"
  | "float"
  /** A whole number that a float would round. */
  | "rounded"
  /** A number that no type holds: beyond the range of floats, or with more whole digits than they or decimals keep. */
  | "unheld"
  /** "NaN" or "Infinity", in quotes. */
  | "nonFinite"
  | "date"
  | "timestamp"
  | "text"
  | "list"
  | "object";

/** What has been seen at one place of the records. */
export class Shape {
  readonly sorts = new Set<Sort>();
  readonly fields = new Map<string, Shape>();
  item: Shape | undefined;
  values = 0;
  objects = 0;
}

/** Adds the file's records to `shape`. */
export async function observe(
  file: PlainFile,
  shape: Shape,
  options: JsonOptions,
  signal?: AbortSignal,
): Promise<void> {
  const open = new OpenFile(file);
  try {
    const tokens = tokensOf(open);
    let paused = 0;
    for (const _ of eachRecord(tokens, options.records)) {
      see(tokens, shape);
      if (tokens.position - paused < 2 ** 20) continue;
      paused = tokens.position;
      await setImmediate();
      signal?.throwIfAborted();
    }
  } finally {
    open.close();
  }
}

function see(tokens: Tokens, shape: Shape): void {
  const { sorts, fields } = shape;
  const first = tokens.peek();
  shape.values++;
  if (first === quote) {
    const text = tokens.string();
    if (!sorts.has("text")) sorts.add(sortOfString(text));
  } else if (first === openBracket) {
    sorts.add("list");
    shape.item ??= new Shape();
    for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket)) see(tokens, shape.item);
  } else if (first === openBrace) {
    sorts.add("object");
    shape.objects++;
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const key = tokens.key();
      let field = fields.get(key);
      if (!field) fields.set(key, (field = new Shape()));
      if (fields.size > limits.columns) {
        throw tokens.error(
          `an object's keys are past the limit of ${limits.columns}: pass a schema that has a map there`,
        );
      }
      see(tokens, field);
    }
  } else seeLiteral(tokens.literal(), sorts);
}

const parseInstant = instantParser();
const tooFine = matcher(finerThanMicroseconds);

function sortOfString(text: string): Sort {
  if (nonFiniteWords.has(text)) return "nonFinite";
  if (!/^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d)/.test(text) || tooFine.test(text) || !parseInstant(text)) return "text";
  return text.includes(":") ? "timestamp" : "date";
}

function seeLiteral(text: string, sorts: Set<Sort>): void {
  if (text === "null") sorts.add("null");
  else if (text === "true" || text === "false") sorts.add("boolean");
  else if (!/^-?\d{1,38}$/.test(text)) sorts.add(nonFiniteWords.has(text) || fitsFloat(text) ? "float" : "unheld");
  else if (text.length < 16) sorts.add(Number(text) >= -(2 ** 31) && Number(text) < 2 ** 31 ? "int32" : "int64");
  else {
    sorts.add(BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? "int64" : "huge");
    if (String(Number(text)) !== text) sorts.add("rounded");
  }
}

function fitsFloat(text: string): boolean {
  const value = Number(text);
  if (value === 0) return !/^[^eE]*[1-9]/.test(text);
  // Past 2^53 a float loses whole digits. A number with an exponent never claimed to have them.
  return Number.isFinite(value) && (Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[eE]/.test(text));
}

/** `asText` gains the paths of the strings that have to take other values too. */
export function fieldsOfShape(source: string, shape: Shape, asText: Set<string>): Fields {
  if (shape.fields.size > 0) return fieldsOf(shape, "", asText);
  throw new DataError("there is no record with a key to infer a schema from", { source });
}

function fieldsOf({ fields, objects }: Shape, prefix: string, asText: Set<string>): Fields {
  return [...fields].map(([name, field]) => ({
    name,
    type: orNull(typeOf(field, prefix + name, asText), field.values < objects),
  }));
}

/** The first type that holds every sort that was seen. */
const ladder: readonly (readonly [DataType, readonly Sort[]])[] = [
  [primitive("string"), ["nonFinite"]],
  [primitive("boolean"), ["boolean"]],
  [primitive("int32"), ["int32"]],
  [primitive("int64"), ["int32", "int64", "rounded"]],
  [{ kind: "decimal", precision: 38, scale: 0, nullable: false }, ["int32", "int64", "rounded", "huge"]],
  [primitive("float64"), ["int32", "int64", "huge", "float", "nonFinite"]],
  [primitive("date"), ["date"]],
  [primitive("timestamp"), ["date", "timestamp"]],
  [primitive("string"), ["nonFinite", "date", "timestamp", "text"]],
];

function typeOf(shape: Shape, path: string, asText: Set<string>): DataType {
  const nullable = shape.sorts.has("null");
  const sorts = [...shape.sorts].filter((sort) => sort !== "null");
  const only = (allowed: readonly Sort[]) => sorts.every((sort) => allowed.includes(sort));
  if (!asText.has(path) || shape.item) {
    if (shape.item && only(["list"])) return listOf(typeOf(shape.item, path, asText), nullable);
    if (shape.objects > 0 && only(["object"])) {
      if (shape.fields.size > 0) return structOf(fieldsOf(shape, `${path}.`, asText), nullable);
      return { kind: "map", key: primitive("string"), value: primitive("string"), nullable };
    }
    const [type] = ladder.find(([, allowed]) => only(allowed)) ?? [];
    if (type) return orNull(type, nullable);
  }
  asText.add(path);
  return primitive("string", nullable);
}
