/** The SQL of a value, in a form that needs no parentheses, and what the compiler must know to move or repeat it. */
export interface Fragment {
  readonly sql: string;
  /** Computing it can fail, here or in the earlier step that an optimizer may merge into this one. */
  readonly mayFail: boolean;
  /** It calls the user's code, so it must not be repeated. */
  readonly isVolatile: boolean;
  /** How many layers of hoisted values must come before it. */
  readonly layer: number;
  /** How many characters it grows by if an optimizer inlines the definition of each name in it. */
  readonly inlineCost: number;
  /** It reads no column, so an engine may compute it while it plans. */
  readonly isConstant?: boolean;
  /** An engine may find while it plans that it is null. */
  readonly mayFoldToNull?: boolean;
  /** It may be null where its columns are not, or the reverse, here or in a step that an optimizer may merge in. */
  readonly hasOwnNulls?: boolean;
  /** For a struct, the fields that can be read without building it. DuckDB pushes no condition through that. */
  readonly fields?: readonly (Fragment | undefined)[] | undefined;
}

export const plain = (sql: string): Fragment => ({ sql, mayFail: false, isVolatile: false, layer: 0, inlineCost: 0 });

/** A column that holds one of `values`. */
export const nameFor = (name: string, ...values: readonly Fragment[]): Fragment => ({
  ...plain(name),
  mayFail: values.some((value) => value.mayFail),
  hasOwnNulls: values.some((value) => value.hasOwnNulls),
  inlineCost: values.reduce((most, value) => Math.max(most, value.inlineCost + value.sql.length - name.length), 0),
});

export const madeOf = (sql: string, parts: readonly Fragment[]): Fragment => ({
  sql,
  mayFail: parts.some((part) => part.mayFail),
  hasOwnNulls: parts.some((part) => part.hasOwnNulls),
  isVolatile: parts.some((part) => part.isVolatile),
  layer: parts.reduce((layer, part) => Math.max(layer, part.layer), 0),
  inlineCost: parts.reduce((sum, part) => sum + part.inlineCost, 0),
  isConstant: parts.every((part) => part.isConstant),
  mayFoldToNull: parts.some((part) => part.mayFoldToNull),
});

/** Optimizers inline the names in a condition to push it down, which doubles its size at each step of `x = x + x`. */
export const isTooLargeToMove = ({ inlineCost }: Fragment): boolean => inlineCost > 4000;

const maxRepeatedLength = 120;

export const isRepeatable = ({ sql, isVolatile }: Fragment): boolean => !isVolatile && sql.length <= maxRepeatedLength;

/** A column of the table that is being read. */
export const isName = ({ sql }: Fragment): boolean => /^(\w*_)?[cx]\d+$/.test(sql);

/** Adds parentheses, unless `sql` is a word, quoted text, a call, or has them. */
export function enclosed(sql: string): string {
  const bare = sql.replace(/'[^']*'/g, "");
  if (/^[\w\0]*$/.test(bare)) return sql;
  const start = /^\w*\(/.exec(bare)?.[0].length;
  if (start === undefined) return `(${sql})`;
  let end = start;
  for (let depth = 1; depth > 0 && end < bare.length; end++) {
    if (bare[end] === "(") depth++;
    else if (bare[end] === ")") depth--;
  }
  return end === bare.length ? sql : `(${sql})`;
}

/**
 * Builds SQL from `parts` without repeating a costly one. `build` gets a placeholder for each part; a part that it
 * uses more than once goes through `share`, which names it. Placeholders are set off by NUL, which no quoted text has.
 */
export function fill(
  parts: readonly Fragment[],
  build: (placeholders: string[]) => string,
  share: (part: Fragment, index: number) => Fragment,
): Fragment {
  const pieces = enclosed(build(parts.map((_, index) => `\0${index}\0`))).split("\0");
  const uses = parts.map(() => 0);
  for (let at = 1; at < pieces.length; at += 2) uses[Number(pieces[at])] = (uses[Number(pieces[at])] ?? 0) + 1;
  const used = parts.map((part, index) => ((uses[index] ?? 0) > 1 && !isRepeatable(part) ? share(part, index) : part));
  const sql = pieces.map((piece, at) => (at % 2 === 0 ? piece : used[Number(piece)]?.sql)).join("");
  const inlineCost = used.reduce((sum, part, index) => (uses[index] ? sum + part.inlineCost * uses[index] : sum), 0);
  return { ...madeOf(sql, used), inlineCost };
}
