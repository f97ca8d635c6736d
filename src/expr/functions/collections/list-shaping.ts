import { fieldNamed, isScalar, typeName, withNullable, type DataType } from "../../../schema/data-type.js";
import type { Checked, List, MapOf, NonNull, NullOf, Scalar, TypeName } from "../../../schema/static.js";
import { unify } from "../../../schema/unify.js";
import { retype, whenValid } from "../../build.js";
import type { ListColumn, MapColumn } from "../../column-types.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { alikeOperand, type OperandProblem, type UnifyOperand, type Operand } from "../../operand.js";
import {
  oneOf,
  optionsOf,
  Refusal,
  textArgument,
  type IntegerArgument,
  type OptionalInteger,
  type OptionalText,
} from "../arguments.js";
import { strict, type Strict } from "../result.js";
import { sliceBounds } from "../strings/shaping.js";
import { comparableList, isList, itemOf, type ComparableProblem, type ItemOf } from "./items.js";

const needs = <Name extends string, Wanted extends string, Item extends string>(
  name: Name,
  wanted: Wanted,
  item: Item,
) => `${name} needs a list of ${wanted}, not of ${item}: use map to make one` as const;

/** As the type of `this`, it shows the sentence where the method is called on a list of other items. */
type Holding<T, Items, Name extends string, Wanted extends string> = [ItemOf<T>] extends [Items | null]
  ? unknown
  : ReturnType<typeof needs<Name, Wanted, TypeName<ItemOf<T>>>>;

const notEntries =
  "toMap needs a list of structs { key, value } that are not null, with a scalar key that is not null: use map and struct";

type EntriesProblem<Entry> = [Entry] extends [{ key: Scalar; value: unknown }]
  ? keyof Entry extends "key" | "value"
    ? never
    : typeof notEntries
  : typeof notEntries;

type MapFrom<Entry> = Entry extends { key: infer Key; value: infer Value } ? MapOf<Key, Value> : MapOf;

export interface ListSortOptions {
  /** "asc" by default. */
  readonly order?: "asc" | "desc" | undefined;
  /** Where null items go; last by default, in both directions. */
  readonly nulls?: "first" | "last" | undefined;
}

export interface ListShaping<in out T, out L> {
  /** The items from `start` up to, but without, `end`. Indexes start at 0; negative ones count from the end. */
  slice<const S, const E = never>(start: IntegerArgument<S>, end?: OptionalInteger<E>): Strict<T, T, L, S | E>;
  /** These items, then those of `other`; null if either list is. */
  concat<const O>(other: Operand<O, OperandProblem<T, O>>): Strict<UnifyOperand<T, O>, T, L, O>;
  /** The items from the last to the first. */
  reverse(): ListColumn<T, L>;
  /** Scalar items from least to greatest, or with `{ order: "desc" }` the other way. Nulls go last by default. */
  sort(this: Holding<T, Scalar, "sort", "scalars">, options?: ListSortOptions): ListColumn<T, L>;
  /** The first of each set of equal items, in their order. One null stays if there are any. */
  distinct(this: Checked<unknown, ComparableProblem<T>>): ListColumn<T, L>;
  /** String items as one string, with a comma or `separator` between them. Null items are left out. */
  join<S = never>(
    this: Holding<T, "string", "join", "strings">,
    separator?: OptionalText<S>,
  ): Strict<"string", T, L, S>;
  /** A list of lists as one list. Inner lists that are null are left out. */
  flat(this: Holding<T, List, "flat", "lists">): ListColumn<NonNull<ItemOf<T>> | NullOf<T>, L>;
  /** A list of `{ key, value }` structs as a map. A key that comes twice is a `DataError`. */
  toMap(this: Checked<unknown, EntriesProblem<ItemOf<T>>>): MapColumn<MapFrom<ItemOf<T>> | NullOf<T>, L>;
}

export type ListShapingCalls = Calls<
  "sliceItems" | "concatLists" | "reverseItems" | "distinctItems" | "joinItems" | "flatten" | "toMap"
> &
  Calls<"sortItems", { descending: boolean; nullsFirst: boolean }>;

/** `Holding` at run time. */
function requireItems(self: Expr, fits: (item: DataType) => boolean, name: string, wanted: string): void {
  if (!fits(itemOf(self))) throw new Refusal(needs(name, wanted, typeName(itemOf(self))));
}

function concat(self: Expr, value: unknown): Expr {
  const lists = [self, alikeOperand(self.type, value)] as const;
  return whenValid(lists, () => {
    const both = unify(self.type, lists[1].type) ?? self.type;
    const args = lists.map((list) => retype(list, withNullable(both, list.type.nullable)));
    return strict("concatLists", both, args);
  });
}

function sort(self: Expr, options: unknown): Expr {
  requireItems(self, isScalar, "sort", "scalars");
  const { order = "asc", nulls = "last" } = optionsOf(options, "order", "nulls");
  return strict("sortItems", self.type, [self], {
    descending: oneOf(order, ["asc", "desc"], "order") === "desc",
    nullsFirst: oneOf(nulls, ["first", "last"], "place for nulls") === "first",
  });
}

function toMap(self: Expr): Expr {
  const entry = itemOf(self);
  const fields = entry.kind === "struct" && !entry.nullable && entry.fields.length === 2 ? entry.fields : [];
  const [key, value] = [fieldNamed(fields, "key"), fieldNamed(fields, "value")];
  if (!key || !value || key.type.nullable || !isScalar(key.type)) throw new Refusal(notEntries);
  const item: DataType = { kind: "struct", fields: [key, value], nullable: false };
  const entries = retype(self, { kind: "list", item, nullable: self.type.nullable });
  return strict("toMap", { kind: "map", key: key.type, value: value.type, nullable: false }, [entries]);
}

export const listShaping: Family<ListShaping<unknown, never>> = {
  on: isList,
  takes: { join: 1 },
  methods: {
    slice: (self, start, end) => strict("sliceItems", self.type, [self, ...sliceBounds(start, end)]),
    concat,
    reverse: (self) => strict("reverseItems", self.type, [self]),
    sort,
    distinct: (self) => strict("distinctItems", self.type, [comparableList(self)]),
    join: (self, separator = ",") => {
      requireItems(self, ({ kind }) => kind === "string", "join", "strings");
      return strict("joinItems", "string", [self, textArgument(separator)]);
    },
    flat: (self) => {
      requireItems(self, isList, "flat", "lists");
      return strict("flatten", itemOf(self), [self]);
    },
    toMap,
  },
};
