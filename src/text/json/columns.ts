import type { Data } from "apache-arrow";
import { clearBit, newBitmap } from "../../arrow/bitmap.js";
import { buildColumn } from "../../arrow/build.js";
import { blankColumn, columnOf, type Buffers } from "../../arrow/layout.js";
import { usedFields, type Usage } from "../../plan/usage.js";
import {
  entryOf,
  isNumeric,
  orNull,
  primitive,
  type DataType,
  type Field,
  type ListType,
  type MapType,
  type StructType,
} from "../../schema/data-type.js";
import type { DateOrder } from "../../schema/spellings.js";
import { unscaledDecimal } from "../../schema/value.js";
import { converter } from "../scalars.js";
import { missingKey, repeatedKey, textPath, wrongValue, type Misfit } from "./misfits.js";
import { closeBrace, closeBracket, openBrace, openBracket, quote, type Tokens } from "./tokens.js";

export interface Context {
  readonly tokens: Tokens;
  /** Those of a file. `parseJson` takes none. */
  readonly options?: { readonly asText?: readonly string[]; readonly dateOrder?: DateOrder };
  /** If it does not throw, reading goes on with a null in the value's place. */
  readonly report: (misfit: Misfit) => void;
}

/** Gathers the values of one column, or of one part of a nested column, until they are taken as a batch. */
export abstract class Column<Type extends DataType = DataType> {
  length = 0;
  #nulls: number[] = [];

  constructor(
    protected readonly context: Context,
    readonly type: Type,
    readonly path: string,
  ) {}

  /** Adds the next value of the file. */
  abstract read(): void;
  protected abstract fillNull(): void;
  protected abstract takeBuffers(): Buffers;
  protected abstract truncateBuffers(length: number): void;

  /** Adds a null, or a placeholder for a field of a struct that is null. */
  addNull(): void {
    this.fillNull();
    this.#nulls.push(this.length++);
  }

  /** Keeps the first `length` values, and forgets the rest, one that is half read too. */
  truncate(length: number): void {
    this.length = length;
    while ((this.#nulls.at(-1) ?? -1) >= length) this.#nulls.pop();
    this.truncateBuffers(length);
  }

  take(type: DataType = this.type): Data {
    const valid = this.#nulls.length > 0 ? newBitmap(this.length).fill(255) : undefined;
    if (valid) for (const slot of this.#nulls) clearBit(valid, slot);
    const data = columnOf(type, this.length, valid, this.takeBuffers());
    [this.length, this.#nulls] = [0, []];
    return data;
  }

  /** Adds a null in place of `value`, which is JSON text. Unless it is an allowed null, it is reported. */
  protected reject(value: string, line = this.context.tokens.line): void {
    const { report, options } = this.context;
    if (value !== "null" || !this.type.nullable) report(wrongValue(this, line, value, options !== undefined));
    this.addNull();
  }

  /** Whether the next value starts with `first`. If not, it is consumed and rejected. */
  protected starts(first: number): boolean {
    const { tokens } = this.context;
    if (tokens.peek() === first) return true;
    const { line } = tokens;
    this.reject(tokens.value(), line);
    return false;
  }
}

export function columnFor(context: Context, type: DataType, path: string, usage: Usage = "all"): Column {
  if (type.kind === "struct") return new StructColumn(context, type, path, usage);
  if (type.kind === "list") return new ListColumn(context, type, path);
  return type.kind === "map" ? new MapColumn(context, type, path) : new ScalarColumn(context, type, path);
}

class ScalarColumn extends Column {
  #values: unknown[] = [];
  readonly #convert = converter(this.type, this.context.options?.dateOrder);
  readonly #takesAnyJson =
    this.type.kind === "string" && (this.context.options?.asText ?? []).includes(textPath(this.path));

  read(): void {
    const { tokens } = this.context;
    const first = tokens.peek();
    const text = first === quote ? tokens.string() : tokens.value();
    this.add(text, first === quote || (this.#takesAnyJson && text !== "null"));
  }

  /** Gives the value, unless it is null or does not fit. */
  add(text: string, quoted: boolean): unknown {
    const value = this.#convert(text, quoted);
    if (value === undefined) return this.reject(quoted ? JSON.stringify(text) : text);
    this.#values.push(value);
    this.length++;
    return value;
  }

  protected fillNull(): void {
    this.#values.push(null);
  }

  protected truncateBuffers(length: number): void {
    this.#values.length = length;
  }

  protected takeBuffers(): Buffers {
    const { kind } = this.type;
    const stored = kind === "date" ? primitive("int32") : kind === "timestamp" ? primitive("int64") : this.type;
    const { values, valueOffsets } = buildColumn(this.#values, orNull(stored));
    this.#values = [];
    return { values, offsets: valueOffsets };
  }
}

abstract class CollectionColumn<Type extends DataType> extends Column<Type> {
  #ends = [0];

  protected endAt(items: number): void {
    this.#ends.push(items);
    this.length++;
  }

  protected fillNull(): void {
    this.#ends.push(this.#ends.at(-1) ?? 0);
  }

  /** Gives the number of items that are left. */
  protected truncateOffsets(length: number): number {
    this.#ends.length = length + 1;
    return this.#ends[length] ?? 0;
  }

  protected takeOffsets(): Int32Array {
    const offsets = Int32Array.from(this.#ends);
    this.#ends = [0];
    return offsets;
  }
}

class ListColumn extends CollectionColumn<ListType> {
  readonly #items = columnFor(this.context, this.type.item, `${this.path}[]`);

  read(): void {
    if (!this.starts(openBracket)) return;
    const { tokens } = this.context;
    for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket)) this.#items.read();
    this.endAt(this.#items.length);
  }

  protected truncateBuffers(length: number): void {
    this.#items.truncate(this.truncateOffsets(length));
  }

  protected takeBuffers(): Buffers {
    return { offsets: this.takeOffsets(), children: [this.#items.take()] };
  }
}

class MapColumn extends CollectionColumn<MapType> {
  readonly #keys = new ScalarColumn(this.context, this.type.key, `${this.path}[key]`);
  readonly #values = columnFor(this.context, this.type.value, `${this.path}[]`);
  /** JSON quotes every key, also one that stands for a number or a boolean. */
  readonly #keysAreText = !isNumeric(this.type.key) && this.type.key.kind !== "boolean";

  read(): void {
    if (!this.starts(openBrace)) return;
    const { tokens, report } = this.context;
    const seen = new Set<unknown>();
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const text = tokens.key();
      const key = this.#keys.add(text, this.#keysAreText || !/^(?:-?\d[\d.eE+-]*|true|false)$/.test(text));
      const identity = this.#identity(key, text);
      if (seen.has(identity)) report(repeatedKey(this, tokens.line, text));
      seen.add(identity);
      this.#values.read();
    }
    this.endAt(this.#keys.length);
  }

  /** What two keys share if they are the same key, as the decimals `1.50` and `1.5` are. */
  #identity(key: unknown, text: string): unknown {
    if (key === undefined || key instanceof Uint8Array) return text;
    const type = this.type.key;
    return type.kind === "decimal" && typeof key === "string" ? unscaledDecimal(key, type) : key;
  }

  protected truncateBuffers(length: number): void {
    const entries = this.truncateOffsets(length);
    this.#keys.truncate(entries);
    this.#values.truncate(entries);
  }

  protected takeBuffers(): Buffers {
    const { length } = this.#keys;
    const children = [this.#keys.take(), this.#values.take()];
    const entries = columnOf(entryOf(this.type), length, undefined, { children });
    return { offsets: this.takeOffsets(), children: [entries] };
  }
}

export class StructColumn extends Column<StructType> {
  /** The fields that are read. */
  readonly #fields = new Map<string, Column>();
  /** Keys of the current object that are not read. */
  readonly #others: string[] = [];

  /** `path` is undefined for the record itself. */
  constructor(context: Context, type: StructType, path: string | undefined, usage: Usage) {
    super(context, type, path ?? "");
    for (const field of usedFields(type.fields, usage)) {
      const fieldPath = path === undefined ? field.name : `${path}.${field.name}`;
      this.#fields.set(field.name, columnFor(context, field.type, fieldPath, field.usage));
    }
  }

  read(): void {
    if (!this.starts(openBrace)) return;
    const { tokens, report } = this.context;
    const { line } = tokens;
    let found = 0;
    this.#others.length = 0;
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const key = tokens.key();
      const field = this.#fields.get(key);
      // A field that is already longer has had a value in this object.
      if (field?.length === this.length) {
        field.read();
        found++;
        continue;
      }
      if (field) report(repeatedKey(field, tokens.line, key));
      else this.#others.push(key);
      tokens.skip();
    }
    if (found < this.#fields.size) this.#fillMissing(line);
    this.length++;
  }

  #fillMissing(line: number): void {
    for (const [key, field] of this.#fields) {
      if (field.length > this.length) continue;
      if (!field.type.nullable) this.context.report(missingKey(field, line, key, this.#others));
      field.addNull();
    }
  }

  protected fillNull(): void {
    for (const field of this.#fields.values()) field.addNull();
  }

  protected truncateBuffers(length: number): void {
    for (const field of this.#fields.values()) field.truncate(length);
  }

  protected takeBuffers(): Buffers {
    const take = ({ name, type }: Field) => this.#fields.get(name)?.take() ?? blankColumn(type, this.length);
    return { children: this.type.fields.map(take) };
  }
}
