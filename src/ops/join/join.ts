import { call, columnRef, fieldsOf, retype, type Named } from "../../expr/build.js";
import type { Columns } from "../../expr/column-types.js";
import { exprOf, type Expression } from "../../expr/expression.js";
import { holds, type Expr, type Side } from "../../expr/node.js";
import { Scope } from "../../expr/scope.js";
import type { ModelProblem } from "../../model/conform.js";
import type { Model } from "../../model/model.js";
import type { Frame } from "../../plan/frame.js";
import type { Join, JoinKind, Plan } from "../../plan/node.js";
import { fieldNamed, orNull, type Field } from "../../schema/data-type.js";
import type { HasDynamicPath, IsDynamic } from "../../schema/dynamic.js";
import type { FromPairs, Pair, PairsOrNull } from "../../schema/pairs.js";
import type { IsAny, IsUnion, Or, Unknown } from "../../schema/static.js";
import { unify, type Unify } from "../../schema/unify.js";
import { allOf, isCallback, returned, rowCondition, type ConditionProblem } from "../argument.js";
import type { NameHint } from "../columns.js";
import { Draft } from "../draft.js";
import { readOptions } from "../options.js";
import { rightAttributes, type ClashProblem, type RightName, type Suffix } from "./clash.js";
import { keyCondition, type KeyProblem } from "./keys.js";
import { modeOf, type Mode } from "./modes.js";

/** The names of the keys, or a condition. */
export type JoinOn<S, R> =
  NameHint<S> | readonly NameHint<S>[] | Expression | ((left: Columns<S>, right: Columns<R>) => Expression | boolean);

const noKeys = 'A join needs a key or a condition: name one, or pass { how: "cross" } for every pair of rows';

type KeysOf<On> = On extends string ? On : On extends readonly (infer Key)[] ? Key : never;

type IsDynamicOn<On> = true extends IsAny<On> | IsUnion<On>
  ? true
  : On extends string
    ? IsDynamic<On>
    : On extends readonly unknown[]
      ? HasDynamicPath<{}, On>
      : false;

type IsDynamicJoin<S, R, On, Options> = true extends
  IsDynamicOn<On> | IsDynamic<Mode<Options>> | IsDynamic<Suffix<Options>>
  ? true
  : Unknown extends S | R
    ? true
    : false;

export type Joined<S, R, On, Options> = [Mode<Options>] extends ["semi" | "anti"]
  ? S
  : IsDynamicJoin<S, R, On, Options> extends true
    ? Unknown
    : BothSides<S, R, KeysOf<On>, Mode<Options>, Suffix<Options>>;

type BothSides<S, R, Keys, How, End extends string> = FromPairs<
  | KeyPairs<S, R, Keys, How>
  | PairsOrNull<S, How extends "right" | "full" ? null : never, Exclude<keyof S, Keys>>
  | RightPairs<keyof S, R, Exclude<keyof R, Keys>, How extends "left" | "full" ? null : never, End>
>;

type KeyPairs<S, R, K, How> = K extends keyof S & keyof R
  ? Pair<K, How extends "right" ? R[K] : How extends "full" ? Unify<S[K], R[K]> : S[K]>
  : never;

export type RightPairs<Left, R, K, Null, End extends string> = K extends keyof R
  ? Pair<RightName<Left, K, End>, R[K] | Null>
  : never;

export type OnProblem<S, R, On, Options> = true extends IsAny<On> | IsUnion<On>
  ? never
  : On extends readonly []
    ? NoKeysProblem<Options>
    : On extends string | readonly unknown[]
      ? KeyProblem<S, R, KeysOf<On>>
      : ConditionProblem<S, On>;

type NoKeysProblem<Options> = "cross" extends Mode<Options> ? never : typeof noKeys;

/** A problem of the result is shown on the right dataset, and only if the keys have none. */
export type RightProblem<M extends Model, S, R, On, Options> = [Mode<Options>] extends ["semi" | "anti"]
  ? never
  : IsDynamicJoin<S, R, On, Options> extends true
    ? never
    : ResultProblem<M, S, R, On, Options>;

type ResultProblem<M extends Model, S, R, On, Options> = [OnProblem<S, R, On, Options>] extends [never]
  ? Or<ClashProblem<keyof S, Exclude<keyof R, KeysOf<On>>, Suffix<Options>>, ModelProblem<M, Joined<S, R, On, Options>>>
  : never;

export function join(frame: Frame, other: unknown, on: unknown, options: unknown): Frame {
  const draft = new Draft("join", frame);
  const left = new Scope(frame.plan, "left");
  const rightPlan = draft.input(other).plan;
  const right = new Scope(rightPlan, "right");
  const { how: spelling, suffix = "" } = readOptions(draft, options, { how: "string", suffix: "string" });
  const how = modeOf(draft, spelling);
  const byCondition = isCallback(on) || exprOf(on) !== undefined;
  const keys = byCondition ? [] : [...new Set([on].flat().map((key) => draft.name(key)))];
  const conditions = byCondition
    ? [givenCondition(draft, left, right, on)]
    : keys.flatMap((key) => keyCondition(draft, left, right, key) ?? []);
  if (!byCondition && keys.length === 0 && how !== "cross") draft.refuse(noKeys);
  if (conditions.length < keys.length) draft.stop();
  const attributes = joinedAttributes(draft, frame.plan, rightPlan, keys, how, suffix);
  return draft.finish(joined(frame.plan, rightPlan, how, conditions, attributes));
}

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

function joinedAttributes(
  draft: Draft,
  left: Plan,
  right: Plan,
  keys: readonly string[],
  how: JoinKind,
  suffix: string,
): Named[] {
  const unmatched = how === "right" || how === "full";
  const own = left.fields.map((field) => {
    const key = unmatched && keys.includes(field.name) && fieldNamed(right.fields, field.name);
    return { name: field.name, expr: key ? mergedKey(field, key, how) : sideColumn(field, "left", unmatched) };
  });
  if (how === "semi" || how === "anti") return own;
  const added = right.fields.filter(({ name }) => !keys.includes(name));
  return [...own, ...rightAttributes(draft, left.fields, added, suffix, how === "left" || how === "full")];
}

/** The key of a right or a full join, whose rows may have no left side. */
function mergedKey(left: Field, right: Field, how: JoinKind): Expr {
  if (how === "right") return columnRef(right, "right");
  const type = unify(left.type, right.type) ?? left.type;
  const keyOn = (side: Side, key: Field) => retype(sideColumn(key, side, true), orNull(type));
  return call("coalesce", type, [keyOn("left", left), keyOn("right", right)]);
}
