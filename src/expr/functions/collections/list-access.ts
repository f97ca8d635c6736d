import { orNull } from "../../../schema/data-type.js";
import type { Final, NullOf, Or } from "../../../schema/static.js";
import { unify } from "../../../schema/unify.js";
import { retype, whenValid } from "../../build.js";
import type { Column, NumberColumn } from "../../column-types.js";
import type { LevelOf } from "../../expression.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { alikeOperand, type OperandProblem, type Operand } from "../../operand.js";
import { integerArgument, type IntegerArgument } from "../arguments.js";
import { checkedCall, strict, type Strict } from "../result.js";
import { comparableList, isList, itemOf, type ComparableProblem, type ItemOf } from "./items.js";

type Search<R, T, L> = <const O>(
  value: Operand<O, Or<ComparableProblem<T>, OperandProblem<ItemOf<T>, O>>>,
) => Strict<R, T, L, O>;

export interface ListAccess<in out T, out L> {
  /** The number of items, null ones too. */
  length(): NumberColumn<"int32" | NullOf<T>, L>;
  /** The item at `index`, or null if there is none. Indexes start at 0; negative ones count from the end. */
  at<const N>(index: IntegerArgument<N>): Final<Column<ItemOf<T> | null, L | LevelOf<N>>>;
  /** Whether an item equals `value`. Null items equal nothing, and a null `value` gives null. */
  includes: Search<"boolean", T, L>;
  /** The index of the first item that equals `value`; -1 if none does. */
  indexOf: Search<"int32", T, L>;
}

export type ListAccessCalls = Calls<"itemCount" | "itemAt" | "hasItem" | "indexOfItem">;

const search = (name: keyof ListAccessCalls, type: "boolean" | "int32") => (self: Expr, value: unknown) => {
  const item = itemOf(comparableList(self));
  const wanted = alikeOperand(item, value);
  const both = { ...(unify(item, wanted.type) ?? wanted.type), nullable: wanted.type.nullable };
  return whenValid([self, wanted], () => strict(name, type, [self, retype(wanted, both)]));
};

export const listAccess: Family<ListAccess<unknown, never>> = {
  on: isList,
  methods: {
    length: (self) => strict("itemCount", "int32", [self]),
    at: (self, index) => checkedCall("itemAt", orNull(itemOf(self)), [self, integerArgument(index)]),
    includes: search("hasItem", "boolean"),
    indexOf: search("indexOfItem", "int32"),
  },
};
