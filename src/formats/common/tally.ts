import { typeText, type Field, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { nearestNames } from "../../schema/nearest.js";
import { namesNotIn } from "./match-columns.js";

/** How one file differs from its declared schema. Texts are the file's own: escape them before they are shown. */
export interface FileDrift {
  readonly file: string;
  readonly rows: number | undefined;
  /** Why the file could not be read to its end. */
  readonly unreadable: string | undefined;
  readonly missing: readonly { readonly column: string; readonly nearest: readonly string[] }[];
  /** Columns that the schema leaves out. */
  readonly undeclared: readonly string[];
  readonly misfits: readonly ColumnDrift[];
}

export interface ColumnDrift {
  /** A path such as `tags[].name`. */
  readonly column: string;
  readonly expected: string;
  readonly count: number;
  readonly samples: readonly Sample[];
}

/** One value that does not fit. If the whole column has the wrong type, there is neither a line nor a row. */
export interface Sample {
  readonly line?: number | undefined;
  readonly row?: number | undefined;
  readonly reason: string;
}

/** Gathers the drift of one file. */
export class Tally {
  rows: number | undefined;
  #missing: FileDrift["missing"] = [];
  #undeclared: readonly string[] = [];
  readonly #misfits = new Map<string, { column: string; expected: string; count: number; samples: Sample[] }>();

  constructor(
    private readonly file: string,
    readonly maxSamples: number,
  ) {}

  /** Notes the missing and the undeclared columns, given the fields that are `present` among the file's `names`. */
  columns(fields: Fields, names: readonly string[], present: readonly (Field & { position: number })[]): void {
    const taken = new Set(present.map(({ position }) => position));
    this.#undeclared = names.filter((_, position) => !taken.has(position));
    const missing = namesNotIn(fields, present);
    this.#missing = missing.map((column) => ({ column, nearest: nearestNames(column, this.#undeclared) }));
  }

  /** For an `error` about the type of a whole column, which none of its `rows` fits. */
  wrongType({ name, type }: Field, rows: number, error: DataError): void {
    this.add(error.column ?? name, error.expected ?? typeText(type), rows, [{ reason: reasonOf(error) }]);
  }

  add(column: string, expected: string, count: number, samples: readonly Sample[]): void {
    const entry = this.#misfits.get(column) ?? { column, expected, count: 0, samples: [] };
    entry.count += count;
    entry.samples.push(...samples.slice(0, this.maxSamples - entry.samples.length));
    this.#misfits.set(column, entry);
  }

  /** `error` is why the file could not be read to its end. */
  drift(error: DataError | undefined): FileDrift {
    const { file, rows } = this;
    const line = error?.line === undefined ? "" : `line ${error.line}: `;
    const column = error?.column === undefined ? "" : `column '${error.column}': `;
    const unreadable = error && line + column + reasonOf(error);
    const misfits = [...this.#misfits.values()];
    return { file, rows, unreadable, missing: this.#missing, undeclared: this.#undeclared, misfits };
  }
}

/** The error's message without the file, line, row and column that it starts with. */
export function reasonOf({ message, source, column, row, line }: DataError): string {
  return message.slice(new DataError("", { source, column, row, line }).message.length);
}
