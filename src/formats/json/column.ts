import type { Data } from "apache-arrow";
import { clearBit, newBitmap } from "../../arrow/bitmap.js";
import { columnOf, type Buffers } from "../../arrow/layout.js";
import type { DataType } from "../../schema/data-type.js";
import { wrongValue, type Misfit } from "./misfits.js";
import type { JsonOptions } from "./options.js";
import type { Tokens } from "./tokens.js";

export interface Reading {
  readonly tokens: Tokens;
  readonly options: JsonOptions;
  /** If it returns, reading goes on with a blank in the value's place. */
  readonly report: (misfit: Misfit) => void;
}

/** Gathers the values of one column, or of one part of a nested column, until they are taken as a batch. */
export abstract class Column<Type extends DataType = DataType> {
  length = 0;
  #blanks: number[] = [];

  constructor(
    protected readonly reading: Reading,
    readonly type: Type,
    readonly path: string,
  ) {}

  /** Adds the next value of the file. */
  abstract read(): void;
  protected abstract fillBlank(): void;
  protected abstract takeBuffers(): Buffers;

  /** Adds a null, or a slot below one. */
  blank(): void {
    this.fillBlank();
    this.#blanks.push(this.length++);
  }

  take(): Data {
    const valid = this.#blanks.length > 0 ? newBitmap(this.length).fill(255) : undefined;
    if (valid) for (const slot of this.#blanks) clearBit(valid, slot);
    const data = columnOf(this.type, this.length, valid, this.takeBuffers());
    [this.length, this.#blanks] = [0, []];
    return data;
  }

  /** For a value, as JSON text, that is not of the column's kind. */
  protected other(value: string, line = this.reading.tokens.line): void {
    if (value !== "null" || !this.type.nullable) this.reading.report(wrongValue(this.path, line, this.type, value));
    this.blank();
  }

  /** Whether the next value starts with `first`. If not, it has been dealt with. */
  protected starts(first: number): boolean {
    const { tokens } = this.reading;
    if (tokens.peek() === first) return true;
    const { line } = tokens;
    this.other(tokens.value(), line);
    return false;
  }
}
