import { call, columnRef, fieldsOf, retype, type Named } from "../../expr/build.js";
import { exprOf, type Expression } from "../../expr/expression.js";
import { holds, type Expr, type Side } from "../../expr/node.js";
import { Scope } from "../../expr/scope.js";
import type { ModelProblem } from "../../model/conform.js";
import type { Model } from "../../model/model.js";
import type { Frame } from "../../plan/frame.js";
import type { Join, JoinKind, Plan } from "../../plan/node.js";
import { orNull, type Field, type Fields } from "../../schema/data-type.js";
import type { IsDynamic } from "../../schema/dynamic.js";
import type { FromPairs, Pair, PairsOrNull } from "../../schema/pairs.js";
import type { IsAny, IsUnion, Or, Unknown } from "../../schema/static.js";
import { unify, type Unify } from "../../schema/unify.js";
import { allOf, isCallback, returned, rowCondition, type ColumnsFor, type ConditionProblem } from "../argument.js";
import { Draft } from "../draft.js";
import { readOptions } from "../options.js";
import { rightAttributes, type ClashProblem, type RightName, type Suffix } from "./clash.js";
import { nestedRight, type Into, type IntoPair, type IntoProblem, type RightSide } from "./into.js";
import {
  compareKey,
  keysOf,
  type AreDynamicKeys,
  type JoinKeys,
  type Key,
  type KeysProblem,
  type LeftKeys,
  type NoKeys,
  type RightKey,
  type RightKeys,
} from "./keys.js";
import { modeOf, type Mode } from "./modes.js";

/** The keys, or a condition. */
export type JoinOn<S, R> =
  JoinKeys<S, R> | Expression | ((left: ColumnsFor<S>, right: ColumnsFor<R>) => Expression | boolean);

const noKeys = 'A join needs a key or a condition: name one, or pass { how: "cross" } for every pair of rows';

type IsDynamicJoin<S, R, On, Options> = true extends
  AreDynamicKeys<On> | IsDynamic<Mode<Options>> | IsDynamic<Suffix<Options>> | IsDynamic<Into<Options>>
  ? true
  : Unknown extends S | R
    ? true
    : false;

export type Joined<S, R, On, Options> = [Mode<Options>] extends ["semi" | "anti"]
  ? S
  : IsDynamicJoin<S, R, On, Options> extends true
    ? Unknown
    : BothSides<S, R, On, Mode<Options>, Options>;

type BothSides<S, R, On, How, Options> = FromPairs<
  | KeyPairs<S, R, On, LeftKeys<S, On>, How>
  | PairsOrNull<S, How extends "right" | "full" ? null : never, Exclude<keyof S, LeftKeys<S, On>>>
  | AddedPairs<S, R, Added<S, R, On>, How extends "left" | "full" ? null : never, Options>
>;

/** The right columns that are no keys. */
type Added<S, R, On> = Exclude<keyof R, RightKeys<S, On>>;

type KeyPairs<S, R, On, K, How> = K extends keyof S & string
  ? Pair<K, How extends "right" | "full" ? MergedKey<S[K], R[RightKey<On, K> & keyof R], How> : S[K]>
  : never;

type MergedKey<Left, Right, How> = How extends "right" ? Right : Unify<Left, Right>;

type AddedPairs<S, R, Names, Null, Options> =
  Into<Options> extends infer Name extends string
    ? IntoPair<Name, R, Names, Null>
    : RightPairs<keyof S, R, Names, Null, Suffix<Options>>;

export type RightPairs<Left, R, K, Null, End extends string> = K extends keyof R
  ? Pair<RightName<Left, K, End>, R[K] | Null>
  : never;

export type OnProblem<S, R, On, Options> = true extends IsAny<On> | IsUnion<On>
  ? never
  : On extends NoKeys
    ? ConditionProblem<S, On>
    : Or<KeysProblem<S, R, On>, NoKeysProblem<On, Options>>;

type NoKeysProblem<On, Options> = On extends readonly [] | ([keyof On] extends [never] ? unknown : never)
  ? "cross" extends Mode<Options>
    ? never
    : typeof noKeys
  : never;

/** A problem of the result is shown on the right dataset, and only if the keys have none. */
export type RightProblem<M extends Model, S, R, On, Options> = [Mode<Options>] extends ["semi" | "anti"]
  ? NamesProblem<S, never, Into<Options>, "">
  : IsDynamicJoin<S, R, On, Options> extends true
    ? never
    : ResultProblem<M, S, R, On, Options>;

type ResultProblem<M extends Model, S, R, On, Options> = [OnProblem<S, R, On, Options>] extends [never]
  ? Or<NamesProblem<S, Added<S, R, On>, Into<Options>, Suffix<Options>>, ModelProblem<M, Joined<S, R, On, Options>>>
  : never;

type NamesProblem<S, Names, Struct, End extends string> = [Struct] extends [string]
  ? IntoProblem<S, Struct, Names, End>
  : ClashProblem<keyof S, Names, End>;

export function join(frame: Frame, other: unknown, on: unknown, options: unknown): Frame {
  const draft = new Draft("join", frame);
  const left = new Scope(frame.plan, "left");
  const rightPlan = draft.input(other).plan;
  const right = new Scope(rightPlan, "right");
  const known = { how: "string", suffix: "string", into: "string" } as const;
  const { how: spelling, suffix = "", into } = readOptions(draft, options, known);
  const how = modeOf(draft, spelling);
  const byCondition = isCallback(on) || exprOf(on) !== undefined;
  const keys = byCondition ? [] : keysOf(draft, left, right, on);
  const conditions = byCondition ? [givenCondition(draft, left, right, on)] : keys.map((key) => compareKey("eq", key));
  if (conditions.length === 0 && how !== "cross") draft.stop(noKeys);
  const added = how === "semi" || how === "anti" ? [] : withoutKeys(rightPlan.fields, keys);
  const isNullable = how === "left" || how === "full";
  const { plan, attributes }: RightSide =
    into === undefined
      ? { plan: rightPlan, attributes: rightAttributes(draft, frame.plan.fields, added, suffix, isNullable) }
      : nestedRight(draft, rightPlan, added, { name: into, how, suffix });
  const own = leftAttributes(frame.plan.fields, keys, how);
  return draft.finish(joined(frame.plan, plan, how, conditions, [...own, ...attributes]));
}

export const withoutKeys = (right: Fields, keys: readonly Key[]): Fields =>
  right.filter(({ name }) => !keys.some((key) => key.right.name === name));

export function joined(
  left: Plan,
  right: Plan,
  how: JoinKind,
  conditions: readonly Expr[],
  attributes: readonly Named[],
): Join {
  const isCross = conditions.length === 0;
  return {
    kind: "join",
    left,
    right,
    how: how === "cross" && !isCross ? "inner" : how,
    condition: isCross ? undefined : allOf(conditions),
    fields: fieldsOf(attributes),
    exprs: attributes.map(({ expr }) => expr),
  };
}

function givenCondition(draft: Draft, left: Scope, right: Scope, on: unknown): Expr {
  const expr = rowCondition(draft, returned(on, left.columns(), right.columns()), [left, right]);
  if (holds([expr], "window")) {
    draft.refuse("A join's condition cannot hold a window: add it as a column first");
  }
  return expr;
}

const sideColumn = ({ name, type }: Field, side: Side, unmatched: boolean): Expr =>
  columnRef({ name, type: orNull(type, unmatched) }, side);

export function leftAttributes(fields: Fields, keys: readonly Key[], how: JoinKind): Named[] {
  const unmatched = how === "right" || how === "full";
  return fields.map((field) => {
    const right = unmatched && keys.find((key) => key.left.name === field.name)?.right;
    const expr = right
      ? mergedKey(field, { name: right.name, type: right.expr.type }, how)
      : sideColumn(field, "left", unmatched);
    return { name: field.name, expr };
  });
}

/** The key of a right or a full join, whose rows may have no left side. */
function mergedKey(left: Field, right: Field, how: JoinKind): Expr {
  if (how === "right") return columnRef(right, "right");
  const type = unify(left.type, right.type) ?? left.type;
  const keyOn = (side: Side, key: Field) => retype(sideColumn(key, side, true), orNull(type));
  return call("coalesce", type, [keyOn("left", left), keyOn("right", right)]);
}
