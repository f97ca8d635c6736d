import { buildColumn } from "../../arrow/build.js";
import { blankColumn, columnOf, type Buffers } from "../../arrow/layout.js";
import { entryOf } from "../../arrow/schema.js";
import type { Usage } from "../../plan/usage.js";
import {
  isNumeric,
  orNull,
  primitive,
  type DataType,
  type ListType,
  type MapType,
  type StructType,
} from "../../schema/data-type.js";
import { converter } from "../common/text/scalars.js";
import { Column, type Reading } from "./column.js";
import { missingKey, repeatedKey, textPath } from "./misfits.js";
import { closeBrace, closeBracket, openBrace, openBracket, quote } from "./tokens.js";

function columnFor(reading: Reading, type: DataType, path: string, usage: Usage = "all"): Column {
  if (type.kind === "struct") return new Structs(reading, type, path, usage);
  if (type.kind === "list") return new Lists(reading, type, path);
  return type.kind === "map" ? new Maps(reading, type, path) : new Scalars(reading, type, path);
}

class Scalars extends Column {
  #values: unknown[] = [];
  readonly #convert = converter(this.type, this.reading.options.dateOrder);
  readonly #takesAny = this.type.kind === "string" && (this.reading.options.asText ?? []).includes(textPath(this.path));

  read(): void {
    const { tokens } = this.reading;
    const first = tokens.peek();
    const text = first === quote ? tokens.string() : tokens.value();
    this.add(text, first === quote || (this.#takesAny && text !== "null"));
  }

  /** Gives the value, unless it is null or does not fit. */
  add(text: string, quoted: boolean): unknown {
    const value = this.#convert(text, quoted);
    if (value === undefined) return this.other(quoted ? JSON.stringify(text) : text);
    this.#values.push(value);
    this.length++;
    return value;
  }

  protected fillBlank(): void {
    this.#values.push(null);
  }

  protected takeBuffers(): Buffers {
    const { kind } = this.type;
    const stored = kind === "date" ? primitive("int32") : kind === "timestamp" ? primitive("int64") : this.type;
    const { values, valueOffsets } = buildColumn(this.#values, orNull(stored));
    this.#values = [];
    return { values, offsets: valueOffsets };
  }
}

abstract class Collections<Type extends DataType> extends Column<Type> {
  #ends = [0];

  protected endAt(items: number): void {
    this.#ends.push(items);
    this.length++;
  }

  protected fillBlank(): void {
    this.#ends.push(this.#ends.at(-1) ?? 0);
  }

  protected takeOffsets(): Int32Array {
    const offsets = Int32Array.from(this.#ends);
    this.#ends = [0];
    return offsets;
  }
}

class Lists extends Collections<ListType> {
  readonly #items = columnFor(this.reading, this.type.item, `${this.path}[]`);

  read(): void {
    if (!this.starts(openBracket)) return;
    const { tokens } = this.reading;
    for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket)) this.#items.read();
    this.endAt(this.#items.length);
  }

  protected takeBuffers(): Buffers {
    return { offsets: this.takeOffsets(), children: [this.#items.take()] };
  }
}

class Maps extends Collections<MapType> {
  readonly #keys = new Scalars(this.reading, this.type.key, `${this.path}[key]`);
  readonly #values = columnFor(this.reading, this.type.value, `${this.path}[]`);
  /** JSON quotes every key, also one that stands for a number or a boolean. */
  readonly #areText = !isNumeric(this.type.key) && this.type.key.kind !== "boolean";

  read(): void {
    if (!this.starts(openBrace)) return;
    const { tokens, report } = this.reading;
    const seen = new Set<unknown>();
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const text = tokens.key();
      const key = this.#keys.add(text, this.#areText || !/^(?:-?\d[\d.eE+-]*|true|false)$/.test(text));
      const identity = this.#identity(key, text);
      if (seen.has(identity)) report(repeatedKey(this.path, tokens.line, this.type, text));
      seen.add(identity);
      this.#values.read();
    }
    this.endAt(this.#keys.length);
  }

  #identity(key: unknown, text: string): unknown {
    if (key === undefined || key instanceof Uint8Array) return text;
    return this.type.key.kind === "decimal" ? text.replace(/\.0*$|(\.\d*[1-9])0+$/, "$1") : key;
  }

  protected takeBuffers(): Buffers {
    const { length } = this.#keys;
    const entries = columnOf(entryOf(this.type), length, undefined, {
      children: [this.#keys.take(), this.#values.take()],
    });
    return { offsets: this.takeOffsets(), children: [entries] };
  }
}

export class Structs extends Column<StructType> {
  /** The fields that are read. */
  readonly #fields = new Map<string, Column>();
  /** Keys of the current object that are not read. */
  readonly #others: string[] = [];

  /** The path of a record is undefined. */
  constructor(reading: Reading, type: StructType, path: string | undefined, usage: Usage) {
    super(reading, type, path ?? "");
    for (const { name, type: inner } of type.fields) {
      const used = usage === "all" ? usage : usage.get(name);
      if (used) this.#fields.set(name, columnFor(reading, inner, path === undefined ? name : `${path}.${name}`, used));
    }
  }

  read(): void {
    if (!this.starts(openBrace)) return;
    const { tokens, report } = this.reading;
    const { line } = tokens;
    let found = 0;
    this.#others.length = 0;
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const key = tokens.key();
      const field = this.#fields.get(key);
      if (field?.length === this.length) {
        field.read();
        found++;
        continue;
      }
      if (field) report(repeatedKey(field.path, tokens.line, field.type, key));
      else this.#others.push(key);
      tokens.skip();
    }
    if (found < this.#fields.size) this.#fillMissing(line);
    this.length++;
  }

  #fillMissing(line: number): void {
    for (const [key, field] of this.#fields) {
      if (field.length > this.length) continue;
      if (!field.type.nullable) this.reading.report(missingKey(field.path, line, field.type, key, this.#others));
      field.blank();
    }
  }

  protected fillBlank(): void {
    for (const field of this.#fields.values()) field.blank();
  }

  protected takeBuffers(): Buffers {
    const { fields } = this.type;
    return {
      children: fields.map(({ name, type }) => this.#fields.get(name)?.take() ?? blankColumn(type, this.length)),
    };
  }
}
