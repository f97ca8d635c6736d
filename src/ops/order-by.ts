import { exprOf, type Expression } from "../expr/expression.js";
import { rowLevelProblem, type RowLevelProblem } from "../expr/level.js";
import type { SortKey } from "../expr/node.js";
import { ascending, sortKeyOf, type OrderProblem, type SortOrder } from "../expr/sort-order.js";
import type { Frame } from "../plan/frame.js";
import type { Matched, Selector, SelectorProblem } from "../schema/selector.js";
import type { Or, Unknown } from "../schema/static.js";
import { valueText } from "../schema/value.js";
import {
  argument,
  returned,
  type ArgumentProblem,
  type ArgumentType,
  type ColumnsFor,
  type Returned,
} from "./argument.js";
import { Draft } from "./draft.js";
import type { CheckedEach, PathOrSelector } from "./each.js";

type Key<S> = PathOrSelector<S> | Expression | SortOrder;

export type OrderKey<S> = Key<S> | ((c: ColumnsFor<S>) => Key<S> | readonly Key<S>[]);

const noKeys = "orderBy needs a key: name a column, or give a callback";

// The first test holds for `any`, and for a key that is not inferred yet.
type KeyProblem<S, K> = Expression | SortOrder extends K
  ? never
  : K extends readonly (infer Each)[]
    ? KeyProblem<S, Each>
    : K extends SortOrder<infer L>
      ? RowLevelProblem<L>
      : K extends Selector
        ? Or<SelectorProblem<S, K>, EachTypeProblem<S[Matched<S, K> & keyof S]>>
        : Or<ArgumentProblem<S, K>, TypeProblem<ArgumentType<S, K>>>;

type EachTypeProblem<T> = T extends unknown ? TypeProblem<T> : never;

type TypeProblem<T> = Unknown extends T ? never : OrderProblem<T>;

export type OrderKeys<S, Keys extends readonly unknown[]> = CheckedEach<
  OrderKey<S>,
  Keys,
  { [I in keyof Keys]: KeyProblem<S, Returned<Keys[I]>> },
  Keys extends readonly [] ? typeof noKeys : never
>;

export function orderBy(frame: Frame, given: readonly unknown[]): Frame {
  const draft = new Draft("orderBy", frame);
  if (given.length === 0) draft.refuse(noKeys);
  const listed = draft.resolved(given.flatMap((key) => returned(key, draft.scope.columns())));
  const keys = listed.map((key) => sortKey(draft, key));
  const input = frame.plan;
  return draft.finish(keys.length === 0 ? input : { kind: "sort", input, fields: input.fields, keys });
}

function sortKey(draft: Draft, given: unknown): SortKey {
  const directed = sortKeyOf(given);
  if (!directed && typeof given !== "string" && !exprOf(given)) {
    draft.stop(`A sort key is a path or a column, with .asc() or .desc() if need be, not ${valueText(given)}`);
  }
  const key = directed ?? ascending(argument(draft, given));
  const expr = draft.bind(key.expr);
  draft.refuse(rowLevelProblem(expr));
  return { ...key, expr };
}
