import type { Dialect } from "./dialect.js";

/** `c2` for the column "unit price" gives `unit_price_c2`, which needs no quotes. */
export const labelled = (name: string, column: string): string =>
  `${column
    .slice(0, 30)
    .replace(/\W+/g, "_")
    .replace(/^(?=\d)/, "_")}_${name}`;

/** The statement being built: its WITH clauses so far, and the names that it has given out. */
export class Query {
  readonly dialect: Dialect;
  /** Names tell which of the user's columns they hold. */
  readonly forReading: boolean;
  readonly #tables: { readonly name: string; readonly select: string; hint: string }[] = [];
  #names = 0;

  constructor(dialect: Dialect, forReading = false) {
    this.dialect = dialect;
    this.forReading = forReading;
  }

  get tableCount(): number {
    return this.#tables.length;
  }

  /** A column or variable name that no other has. */
  name(column?: string): string {
    return this.labelled(`x${++this.#names}`, column);
  }

  labelled(name: string, column?: string): string {
    return this.forReading && column !== undefined ? labelled(name, column) : name;
  }

  /** Adds a WITH clause and gives its name. */
  table(select: string): string {
    const name = `step${this.#tables.length + 1}`;
    this.#tables.push({ name, select, hint: "" });
    return name;
  }

  /** Has each use compute the tables that came after the first `count`. */
  inlineAfter(count: number): void {
    for (const table of this.#tables.slice(count)) table.hint = this.dialect.inlineHint;
  }

  finish(select: string): string {
    const tables = this.#tables.map((table) => `${table.name} AS ${table.hint}(${table.select})`);
    return `WITH\n  ${tables.join(",\n  ")}\n${select}`;
  }
}

/** A select list needs an item even when only the rows are counted. */
export const selectList = (items: readonly string[]): string => items.join(", ") || "true AS c0";
