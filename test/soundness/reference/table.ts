import type { Model } from "./models.js";
import type { Field } from "./types.js";
import { anyOf, attempt, compare, equal, excuseCount, excuseFailure, leaveOpen, Open, settled } from "./values.js";
import type { Struct, Value } from "./values.js";

export interface Row {
  readonly cells: Struct;
  /** Rows come in rising order of this. Among those with one place, the order is open. */
  readonly place: number;
  /** The same, counting only what `orderBy` promised: this alone breaks the ties of a later sort. */
  readonly sortPlace: number;
}

export interface Table {
  readonly model: Model;
  readonly fields: readonly Field[];
  /** Whether an `orderBy` holds. */
  readonly isSorted: boolean;
  /** Computed when asked for. It gives up, by `leaveOpen`, where the rules leave open which rows there are. */
  readonly rows: () => readonly Row[];
}

export interface Outcome {
  readonly rows: readonly Row[] | undefined;
  /** Whether a value on the way has no answer, or might have none. */
  readonly mayFail: boolean;
  /** Whether a row breaks a rule of `ensure`, which no later step may hide. */
  readonly mustFail?: boolean;
}

let demands = 0;

export function demandFailure(): never {
  demands++;
  return leaveOpen();
}

export function outcomeOf(compute: Table["rows"]): Outcome {
  const [before, demanded] = [excuseCount(), demands];
  const rows = attempt(compute);
  return {
    rows: rows instanceof Open ? undefined : rows,
    mayFail: excuseCount() > before,
    mustFail: demands > demanded,
  };
}

/** The reference takes time to the third power of the rows. */
const mostRows = 120;

export function computedOnce(compute: Table["rows"]): Table["rows"] {
  let outcome: Outcome | undefined;
  return () => {
    outcome ??= outcomeOf(compute);
    if (outcome.mustFail) demandFailure();
    if (outcome.mayFail) excuseFailure();
    return outcome.rows && outcome.rows.length <= mostRows ? outcome.rows : leaveOpen();
  };
}

export const unordered = (rows: readonly Struct[]): Row[] => rows.map((cells) => ({ cells, place: 0, sortPlace: 0 }));

/** The runs of rows that have one place. */
export function tiesOf(rows: readonly Row[]): Row[][] {
  const places = [...new Set(rows.map(({ place }) => place))];
  return places.map((place) => rows.filter((row) => row.place === place));
}

/** One value for each row, in order. Where rows tie, any of theirs may stand in each of their positions. */
export const inOrder = (rows: readonly Row[], read: (row: Row) => Value): Value[] =>
  tiesOf(rows).flatMap((tied) => Array<Value>(tied.length).fill(anyOf(tied.map(read))));

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortKey extends Direction {
  readonly read: (row: Row) => Value;
}

export const byNumber = (read: (row: Row) => number): SortKey => ({ read, descending: false, nullsFirst: false });

export function compareDirected(a: Value, b: Value, { descending, nullsFirst }: Direction): number {
  if (a === null || b === null) return (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1);
  return descending ? compare(b, a) : compare(a, b);
}

/** The rows by `keys`, each with the number of rows that come strictly before it as its place. */
export function sorted(rows: readonly Row[], keys: readonly SortKey[]): Row[] {
  const values = rows.map((row) => keys.map(({ read }) => settled(read(row))));
  const order = (a: Value[], b: Value[]) =>
    keys.map((key, at) => compareDirected(a[at], b[at], key)).find(Boolean) ?? 0;
  return rows
    .map((row, index) => ({ ...row, place: values.filter((other) => order(other, values[index]) < 0).length }))
    .toSorted((a, b) => a.place - b.place);
}

export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => Value): { keys: Value[]; members: T[] }[] {
  const groups: { keys: Value[]; members: T[] }[] = [];
  for (const item of items) {
    const key = settled(keyOf(item));
    const group = groups.find(({ keys }) => equal(keys[0], key));
    group?.keys.push(key);
    group?.members.push(item);
    if (!group) groups.push({ keys: [key], members: [item] });
  }
  return groups;
}

/** Each row's `parts` in its place. They keep their own order, unless the row ties with another. */
export function spread(rows: readonly Row[], partsOf: (row: Row) => readonly Struct[]): Row[] {
  let next = 0;
  return tiesOf(rows).flatMap((tied) => {
    const first = next;
    return tied.flatMap((row) =>
      partsOf(row).map((cells) => {
        next++;
        return { ...row, cells, place: tied.length > 1 ? first : next - 1 };
      }),
    );
  });
}

/** A key as a grouping shows it: -0 as 0, and inside a list or a struct as either. */
export function shownKey(key: Value, isInside = false): Value {
  if (key === 0) return isInside ? new Open(0) : 0;
  if (Array.isArray(key)) return key.map((item) => shownKey(item, true));
  if (typeof key !== "object" || key === null || key instanceof Open || Buffer.isBuffer(key)) return key;
  return Object.fromEntries(Object.entries(key).map(([name, part]) => [name, shownKey(part, true)]));
}

export const shownKeys = (keys: Struct): Struct =>
  Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, shownKey(key)]));

export const distinctRows = (rows: readonly Struct[]): Row[] =>
  unordered(groupsOf(rows, (cells) => cells).map(({ members }) => shownKeys(members[0])));
