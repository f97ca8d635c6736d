import { DataError } from "../../schema/errors.js";
import { nearestNames } from "../../schema/nearest.js";

/** A name without what people do not see as a difference: case, outer spaces and the way accents are encoded. */
export const looseName = (name: string): string => name.trim().normalize("NFC").toLowerCase();

export interface Matching {
  readonly source: string;
  readonly line?: number | undefined;
  /** Also matches a name that differs only as `looseName` allows. */
  readonly loose?: boolean;
  /** Goes before each name in messages, for the fields of a struct. */
  readonly prefix?: string;
}

/** The position in `found` of each `wanted` name, or -1. An exact name comes first; a choice of several is an error. */
export function positionsOf(wanted: readonly string[], found: readonly string[], matching: Matching): number[] {
  const { source, line, loose = false, prefix = "" } = matching;
  const positions = wanted.map(() => -1);
  const taken = new Set<number>();
  const keys = [(name: string) => name, ...(loose ? [(name: string) => name.trim(), looseName] : [])];
  for (const key of keys) {
    const free = groups(found, key, (index) => !taken.has(index));
    for (const [name, [seeker = 0, ...rivals]] of groups(wanted, key, (index) => positions[index] === -1)) {
      const candidates = free.get(name) ?? [];
      const [position] = candidates;
      if (position === undefined || rivals.length > 0) continue;
      if (candidates.length > 1) {
        const list = candidates.map((index) => `'${found[index]}' (column ${index + 1})`).join(" and ");
        const column = prefix + wanted[seeker];
        throw new DataError(`the file has it more than once, as ${list}`, { source, line, column });
      }
      positions[seeker] = position;
      taken.add(position);
    }
  }
  return positions;
}

/** Like `positionsOf`, but all missing names are one error. */
export function matchColumns(wanted: readonly string[], found: readonly string[], matching: Matching): number[] {
  const positions = positionsOf(wanted, found, matching);
  const missing = wanted.filter((_, index) => positions[index] === -1);
  if (missing.length > 0) throw missingColumns(missing, found, matching);
  return positions;
}

export function missingColumns(missing: readonly string[], found: readonly string[], matching: Matching): DataError {
  const { source, line, prefix = "" } = matching;
  const quoted = (names: readonly string[]) => names.map((name) => `'${prefix}${name.slice(0, 80)}'`);
  const entries = missing.map((name) => {
    const nearest = quoted(nearestNames(name, found));
    return `'${prefix}${name}'${nearest.length > 0 ? ` (did you mean ${nearest.join(" or ")}?)` : ""}`;
  });
  const present = quoted(found.slice(0, 20)).join(", ") + (found.length > 20 ? ", …" : "");
  const reason = `missing column${missing.length > 1 ? "s" : ""} ${entries.join(", ")}. The file has ${present}`;
  return new DataError(reason, { source, line, column: missing.length === 1 ? prefix + missing[0] : undefined });
}

function groups(names: readonly string[], key: (name: string) => string, keep: (index: number) => boolean) {
  const indexes = new Map<string, number[]>();
  names.forEach((name, index) => {
    if (keep(index)) indexes.set(key(name), [...(indexes.get(key(name)) ?? []), index]);
  });
  return indexes;
}
