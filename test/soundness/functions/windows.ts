import { arrayText, objectText } from "../generate/print.js";
import { acrossRows, evaluate, isNullWithoutRows, term, type Place, type Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import { comparable } from "../generate/want.js";
import { byNumber, inOrder, sorted, tiesOf, type Row } from "../reference/table.js";
import { kinds, orNull, plain, type Kind } from "../reference/types.js";
import { equal, leaveOpen, Open, open, type Struct, type Value } from "../reference/values.js";
import { valueIn } from "./aggregates.js";
import type { Entry } from "./entry.js";
import { randomRange } from "./ranges.js";

const windowAt = ({ window }: Place) => window ?? leaveOpen();
const placeOf = (rows: readonly Row[], cells: Struct) => rows.find((row) => row.cells === cells)?.place ?? leaveOpen();

/** The index of the current row; undefined if it ties with another. */
function indexOf(sequence: readonly Row[], cells: Struct): number | undefined {
  const place = placeOf(sequence, cells);
  return sequence.filter((row) => row.place === place).length === 1 ? place : undefined;
}

function ranking(name: string, kind: Kind, compute: (before: number, places: number[]) => Value): Entry {
  const value = (place: Place) => {
    const { ranked } = windowAt(place);
    return compute(
      placeOf(ranked, place.cells),
      ranked.map((row) => row.place),
    );
  };
  return {
    gives: [kind],
    make: (terms) => (terms.use(name), acrossRows(term(`${name}()`, plain(kind), [], value), ["rank"])),
  };
}

const numbering = (name: "rowNumber" | "ntile"): Entry => ({
  gives: ["int64"],
  make(terms) {
    const buckets = name === "ntile" ? terms.dice.integer(1, 4) : undefined;
    terms.use(name);
    const made = term(`${name}(${buckets ?? ""})`, plain("int64"), [], (place) => {
      const { sequence } = windowAt(place);
      const [index, runs] = [indexOf(sequence, place.cells), buckets ?? sequence.length];
      // Dealing the rows out like cards gives runs of the right sizes, the larger first.
      const numbers = sequence.map((_, at) => (at % runs) + 1).toSorted((a, b) => a - b);
      return index === undefined ? open : BigInt(numbers[index]);
    });
    return acrossRows(made, ["sequence"]);
  },
});

const shift = (name: string, sign: 1 | -1): Entry => ({
  gives: kinds,
  make(terms, want) {
    const [self, distance] = [terms.perRow().of(want), terms.dice.pick(["", "0", "1", "2"])];
    const made = term(terms.method(self, name, distance), orNull(self.type), [], (place) => {
      const { sequence } = windowAt(place);
      const [index, values] = [indexOf(sequence, place.cells), inOrder(sequence, (row) => valueIn(self, row, place))];
      return index === undefined ? open : (values[index + sign * Number(distance || 1)] ?? null);
    });
    return acrossRows(made, ["sequence"]);
  },
});

const fill = (name: string, isForward: boolean): Entry => ({
  gives: kinds,
  make(terms, want) {
    const self = terms.perRow().of(want);
    const made = term(terms.method(self, name), self.type, [], (place) => {
      const { sequence } = windowAt(place);
      const values = inOrder(sequence, (row) => valueIn(self, row, place));
      const own = evaluate(self, { cells: place.cells, rows: place.rows });
      if (own !== null) return own;
      const index = indexOf(sequence, place.cells);
      if (index === undefined) return open;
      const nearestFirst = isForward ? values.slice(0, index).toReversed() : values.slice(index);
      const nearest = nearestFirst.find((value) => value !== null) ?? null;
      return nearest instanceof Open ? open : nearest;
    });
    return acrossRows(made, ["sequence"]);
  },
});

export const placed: Entry[] = [
  ranking("rank", "int64", (before) => BigInt(before + 1)),
  ranking("denseRank", "int64", (before, places) => BigInt(new Set(places.filter((place) => place <= before)).size)),
  ranking("percentRank", "float64", (before, places) => before / Math.max(1, places.length - 1)),
  ranking("cumeDist", "float64", (before, places) => places.filter((place) => place <= before).length / places.length),
  numbering("rowNumber"),
  numbering("ntile"),
  shift("lag", -1),
  shift("lead", 1),
  fill("fillForward", true),
  fill("fillBackward", false),
];

const frames: readonly (readonly [text: string, from: number, to: number])[] = [
  ["[-1, 0]", -1, 0],
  ["[0, 0]", 0, 0],
  ["[1, 2]", 1, 2],
  ["[-3, -2]", -3, -2],
  ['["unbounded", 0]', -Infinity, 0],
  ['["unbounded", -1]', -Infinity, -1],
  ['[1, "unbounded"]', 1, Infinity],
  ['["unbounded", "unbounded"]', -Infinity, Infinity],
  ["{ preceding: 1, following: 1 }", -1, 1],
];

function framed(sequence: readonly Row[], cells: Struct, from: number, to: number): readonly Row[] | undefined {
  if (to - from === Infinity && from === -to) return sequence;
  const index = indexOf(sequence, cells);
  if (index === undefined) return undefined;
  const rows = sequence.filter((_, at) => at >= index + from && at <= index + to);
  const splitsTie = tiesOf(sequence).some((tied) => new Set(tied.map((row) => rows.includes(row))).size > 1);
  return splitsTie ? undefined : rows;
}

function keysText({ dice }: Terms, keys: readonly Term[]): string | undefined {
  const asArray = dice.chance(0.3) || keys.length > 1;
  return asArray ? arrayText(keys.map(({ text }) => text)) : keys[0]?.text;
}

const over: Entry = {
  gives: kinds,
  make(terms, want) {
    const inner = terms.with({ per: "window", variables: [] });
    const self = terms.dice.chance(0.3) ? inner.with({ depth: 2 }).of(want) : inner.manyRows(want);
    const keys = terms.perRow().with({ depth: terms.scope.depth - 1 });
    const partitionBy = keys.dice
      .several(0, 1 + Number(keys.dice.chance(0.3)))
      .map((dice) => keys.on(dice).of(comparable));
    const takesFrame = self.levels.some((level) => level === "aggregate" || level === "total") || keys.dice.slips();
    const range = keys.dice.chance(0.35) && takesFrame ? randomRange(keys.with({})) : undefined;
    const orderBy = range
      ? [range.key]
      : keys.dice
          .several(Number(self.levels.includes("rank") && !keys.dice.slips()), 2)
          .map((dice) => keys.on(dice).sortKey());
    const hasRows = keys.dice.chance(0.5) && takesFrame && (!range || keys.dice.slips());
    const [rows, from = range?.from ?? 0, to = range?.to ?? 0] = hasRows ? keys.dice.pick(frames) : [];
    terms.dice.require(self.levels.length > 0);

    const given = {
      partitionBy: keysText(keys, partitionBy),
      orderBy: keysText(keys, orderBy),
      rows,
      ...range?.options,
    };
    const isBare = Object.values(given).every((text) => text === undefined) && keys.dice.chance(0.7);
    const options = isBare ? "" : objectText(Object.entries(given));
    const type = orNull(self.type, (from > 0 || to < 0) && isNullWithoutRows(self));
    const made = term(terms.method(self, "over", options), type, [], (place) => {
      const keyOf = (cells: Struct) => partitionBy.map((key) => evaluate(key, { cells, rows: place.rows }));
      const partition = place.rows.filter((row) => equal(keyOf(row.cells), keyOf(place.cells)));
      const order = orderBy.map((key) => ({ ...key, read: (row: Row) => valueIn(key, row, place) }));
      const [ranked, sequence] = [
        sorted(partition, order),
        sorted(partition, [...order, byNumber((row) => row.place)]),
      ];
      const soFar = order.length > 0 ? ranked.filter((row) => row.place <= placeOf(ranked, place.cells)) : sequence;
      const within = (group: Place["group"]) => evaluate(self, { ...place, group, window: { ranked, sequence } });
      // An engine computes the arguments in every row, also in one that is in no frame.
      if (from > 0 || to < 0) within(sequence);
      if (range) return within(range.rowsOf(sequence, place));
      return within(rows ? framed(sequence, place.cells, from, to) : soFar);
    });
    return acrossRows(remembered(made), []);
  },
};

/** Windows in windows would take time to the power of their depth. */
function remembered(made: Term): Term {
  const known = new WeakMap<Struct, Value>();
  const value = (place: Place) => {
    if (!known.has(place.cells)) known.set(place.cells, made.value(place));
    return known.get(place.cells) ?? null;
  };
  return { ...made, value };
}

export const windows: Entry[] = [over];
