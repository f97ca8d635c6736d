/** Where an action writes. */
export type WriteTarget =
  | { readonly format: "parquet" | "json" | "arrow"; readonly path: string }
  | { readonly format: "csv"; readonly path: string; readonly options: WriteCsvOptions }
  | { readonly format: "table"; readonly name: string; readonly options: WriteTableOptions };

export interface WriteCsvOptions {
  /** A comma by default, and a tab for a `.tsv` file. */
  readonly delimiter?: string;
  /**
   * Puts `'` before text that a spreadsheet would run as a formula (it starts with `=`, `+`, `-` or `@`), and a
   * byte-order mark before the file, by which Excel knows UTF-8.
   */
  readonly spreadsheetSafe?: boolean;
}

export interface WriteTableOptions {
  /** What to do if the table exists. By default that is an error. */
  readonly ifExists?: "error" | "replace" | "append";
}
