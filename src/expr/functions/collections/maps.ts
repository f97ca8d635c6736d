import { entryOf, listOf, orNull, type DataType } from "../../../schema/data-type.js";
import type { Final, List, MapOf, NullOf } from "../../../schema/static.js";
import type { Column, ListColumn, NumberColumn } from "../../column-types.js";
import type { LevelOf } from "../../expression.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { alikeOperand, type OperandProblem, type Operand } from "../../operand.js";
import { checkedCall, strict, type Strict } from "../result.js";

type KeyOf<T> = T extends MapOf<infer Key> ? Key : never;
type ValueOf<T> = T extends MapOf<unknown, infer Value> ? Value : never;
type EntriesOf<T> = T extends MapOf<infer Key, infer Value> ? List<{ key: Key; value: Value }> : null;

type Key<T, O> = Operand<O, OperandProblem<KeyOf<T>, O>>;

export interface MapAccess<in out T, out L> {
  /** The number of entries. */
  length(): NumberColumn<"int32" | NullOf<T>, L>;
  /** The value for `key`, or null if the map has none. */
  get<const O>(key: Key<T, O>): Final<Column<ValueOf<T> | null, L | LevelOf<O>>>;
  /** Whether the map has `key`, even with a null value. */
  has<const O>(key: Key<T, O>): Strict<"boolean", T, L, O>;
  /** The keys as a list, in the map's order. */
  keys(): ListColumn<List<KeyOf<T>> | NullOf<T>, L>;
  /** The values as a list, in the map's order. */
  values(): ListColumn<List<ValueOf<T>> | NullOf<T>, L>;
  /** The entries as a list of `{ key, value }` structs. `toMap` is the way back. */
  entries(): ListColumn<EntriesOf<T>, L>;
}

export type MapCalls = Calls<"entryCount" | "valueAt" | "hasKey" | "keys" | "values" | "entries">;

const keyOf = ({ type }: Expr): DataType => (type.kind === "map" ? type.key : type);
const valueOf = ({ type }: Expr): DataType => (type.kind === "map" ? type.value : type);

export const mapAccess: Family<MapAccess<unknown, never>> = {
  on: ({ kind }) => kind === "map",
  methods: {
    length: (self) => strict("entryCount", "int32", [self]),
    get: (self, key) => checkedCall("valueAt", orNull(valueOf(self)), [self, alikeOperand(keyOf(self), key)]),
    has: (self, key) => strict("hasKey", "boolean", [self, alikeOperand(keyOf(self), key)]),
    keys: (self) => strict("keys", listOf(keyOf(self)), [self]),
    values: (self) => strict("values", listOf(valueOf(self)), [self]),
    entries: (self) => strict("entries", listOf(entryOf({ key: keyOf(self), value: valueOf(self) })), [self]),
  },
};
