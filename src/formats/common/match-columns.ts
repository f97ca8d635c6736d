import type { Field } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { nearestNames } from "../../schema/nearest.js";
import { groupBy } from "../../schema/utilities.js";

/** A name without what people do not see as a difference: case, outer spaces and the way accents are encoded. */
export const looseName = (name: string): string => name.trim().normalize("NFC").toLowerCase();

interface Named {
  readonly name: string;
}

interface Matching {
  readonly source: string;
  readonly line?: number | undefined;
  /** Also matches a name that differs only as `looseName` allows. */
  readonly loose?: boolean;
  /** Goes before each name in messages, for the fields of a struct. */
  readonly prefix?: string;
}

/** The file's own column for a declared field. */
export interface Match<Column> {
  readonly found: Column;
  readonly position: number;
}

/** The `fields` that the file has, each with its column. An exact name comes first; several candidates are an error. */
export function findColumns<Declared extends Field, Column extends Named>(
  fields: readonly Declared[],
  columns: readonly Column[],
  { source, line, loose = false, prefix = "" }: Matching,
): (Declared & Match<Column>)[] {
  const matches = new Map<Declared, Match<Column>>();
  const free = new Set(columns.map((found, position) => ({ found, position })));
  for (const key of [(name: string) => name, ...(loose ? [(name: string) => name.trim(), looseName] : [])]) {
    const freeByKey = groupBy([...free], ({ found }) => key(found.name));
    const unmatched = fields.filter((field) => !matches.has(field));
    for (const [name, [field, rival]] of groupBy(unmatched, ({ name }) => key(name))) {
      const candidates = freeByKey.get(name);
      if (!candidates || rival) continue;
      if (candidates.length > 1) {
        const list = candidates.map(({ found, position }) => `'${found.name}' (column ${position + 1})`).join(" and ");
        throw new DataError(`the file has it more than once, as ${list}`, {
          source,
          line,
          column: prefix + field.name,
        });
      }
      matches.set(field, candidates[0]);
      free.delete(candidates[0]);
    }
  }
  return fields.flatMap((field) => {
    const match = matches.get(field);
    return match ? [{ ...field, ...match }] : [];
  });
}

/** Like `findColumns`, but all missing fields are one error. */
export const requireColumns: typeof findColumns = (fields, columns, matching) => {
  const present = findColumns(fields, columns, matching);
  if (present.length < fields.length) throw missingColumns(namesNotIn(fields, present), columns, matching);
  return present;
};

export function namesNotIn(all: readonly Named[], some: readonly Named[]): string[] {
  const known = new Set(some.map(({ name }) => name));
  return all.map(({ name }) => name).filter((name) => !known.has(name));
}

export function missingColumns(missing: readonly string[], columns: readonly Named[], matching: Matching): DataError {
  const { source, line, prefix = "" } = matching;
  const found = columns.map(({ name }) => name);
  const quoted = (names: readonly string[]) => names.map((name) => `'${prefix}${name.slice(0, 80)}'`);
  const entries = missing.map((name) => {
    const nearest = quoted(nearestNames(name, found));
    return `'${prefix}${name}'${nearest.length > 0 ? ` (did you mean ${nearest.join(" or ")}?)` : ""}`;
  });
  const present = quoted(found.slice(0, 20)).join(", ") + (found.length > 20 ? ", …" : "");
  const reason = `missing column${missing.length > 1 ? "s" : ""} ${entries.join(", ")}. The file has ${present}`;
  return new DataError(reason, { source, line, column: missing.length === 1 ? prefix + missing[0] : undefined });
}
