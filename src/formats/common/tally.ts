import { namesOf, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { nearestNames } from "../../schema/nearest.js";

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

/** It has neither a line nor a row where the file stores the whole column in another type. */
export interface Sample {
  readonly line?: number | undefined;
  readonly row?: number | undefined;
  readonly reason: string;
}

/** Gathers the drift of one file. */
export class Tally {
  rows: number | undefined;
  unreadable: string | undefined;
  #missing: FileDrift["missing"] = [];
  #undeclared: readonly string[] = [];
  readonly #misfits = new Map<string, { column: string; expected: string; count: number; samples: Sample[] }>();

  constructor(
    private readonly file: string,
    readonly mostSamples: number,
  ) {}

  /** `positions` has each field's place in `found`, or -1. */
  columns(fields: Fields, found: readonly string[], positions: readonly number[]): void {
    const taken = new Set(positions);
    this.#undeclared = found.filter((_, index) => !taken.has(index));
    this.#missing = namesOf(fields)
      .filter((_, index) => positions[index] === -1)
      .map((column) => ({ column, nearest: nearestNames(column, this.#undeclared) }));
  }

  add(column: string, expected: string, count: number, samples: readonly Sample[]): void {
    const entry = this.#misfits.get(column) ?? { column, expected, count: 0, samples: [] };
    entry.count += count;
    entry.samples.push(...samples.slice(0, this.mostSamples - entry.samples.length));
    this.#misfits.set(column, entry);
  }

  get drift(): FileDrift {
    const { file, rows, unreadable } = this;
    const misfits = [...this.#misfits.values()];
    return { file, rows, unreadable, missing: this.#missing, undeclared: this.#undeclared, misfits };
  }
}

/** The error's message without its place. */
export function reasonOf({ message, source, column, row, line }: DataError): string {
  return message.slice(new DataError("", { source, column, row, line }).message.length);
}
