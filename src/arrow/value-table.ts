import type { Data, Table } from "apache-arrow";
import type { ArrowSource } from "../plan/source.js";
import { primitive, type DataType, type Fields } from "../schema/data-type.js";
import { buildColumn } from "./build.js";
import { columnOf, recordBatchOf, tableOf } from "./layout.js";
import { arrowSchema } from "./schema.js";

/** A checked column of text, as the strings that the user gave. */
export type Texts = readonly (string | null)[];

export interface ValueBatch {
  readonly start: number;
  readonly length: number;
  /** A column of text is missing until it is encoded. */
  readonly columns: (Data | undefined)[];
}

/**
 * JavaScript values, checked and copied. Top-level text is encoded only once an engine needs its bytes: strings cannot
 * change, so keeping them is as good as a copy.
 */
export class ValueTable {
  constructor(
    private readonly fields: Fields,
    private readonly batches: readonly ValueBatch[],
    readonly texts: ReadonlyMap<string, Texts>,
  ) {}

  /** A source in which the columns in `numbered` hold the number of each row in place of its text. */
  source(label: string, numbered: ReadonlySet<string> = new Set()): ArrowSource {
    const fields = this.fields.map(({ name, type }) => ({ name, type: numbered.has(name) ? numberType(type) : type }));
    const build = () => this.table(fields, numbered);
    let table: Table | undefined;
    const source: ArrowSource = {
      kind: "arrow",
      fields,
      label,
      trusted: true,
      get table() {
        return (table ??= build());
      },
    };
    if (numbered.size === 0) valueTables.set(source, this);
    return source;
  }

  private table(fields: Fields, numbered: ReadonlySet<string>): Table {
    const schema = arrowSchema(fields);
    const batches = this.batches.map(({ start, length, columns: built }) => {
      let values: Int32Array | undefined;
      const columns = fields.map(({ name, type }, index) => {
        const texts = this.texts.get(name);
        if (numbered.has(name)) {
          return columnOf(type, length, undefined, { values: (values ??= countFrom(start, length)) });
        }
        if (texts) built[index] ??= buildColumn(texts.slice(start, start + length), type);
        if (!built[index]) throw new TypeError(`The column '${name}' was not built`);
        return built[index];
      });
      return recordBatchOf(schema, { length, columns });
    });
    return tableOf(fields, batches);
  }
}

const valueTables = new WeakMap<ArrowSource, ValueTable>();

export const valueTableOf = (source: ArrowSource): ValueTable | undefined => valueTables.get(source);

export const numberType = ({ nullable }: DataType): DataType => primitive("int32", nullable);

function countFrom(start: number, length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = start + i;
  return numbers;
}

/** The text of the rows with these numbers. An outer join leaves some numbers null. */
export function textsAt(texts: Texts, numbers: ArrayLike<unknown>): unknown[] {
  const values: unknown[] = Array(numbers.length);
  for (let i = 0; i < values.length; i++) {
    const row = numbers[i];
    values[i] = typeof row === "number" ? texts[row] : null;
  }
  return values;
}
