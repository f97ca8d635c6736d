/** Past these a file is refused at once, before it can use up the memory or the stack. */
export const limits = {
  /** Levels of lists, maps and structs in one column. */
  nesting: 64,
  /** Columns of a CSV file, and keys of an object whose schema is inferred. */
  columns: 10_000,
  /** One CSV row or one JSON record, in bytes. */
  recordLength: 16 * 2 ** 20,
};

export const recordLimitText = `the limit of ${limits.recordLength / 2 ** 20} MiB`;

export const nestedTooDeeply = `nesting is past the limit of ${limits.nesting} levels`;
