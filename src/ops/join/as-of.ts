import { call, columnRef, type Named } from "../../expr/build.js";
import type { TimeUnit } from "../../expr/functions/times/arithmetic.js";
import { Scope } from "../../expr/scope.js";
import { ascending, type OrderProblem } from "../../expr/sort-order.js";
import type { ModelProblem } from "../../model/conform.js";
import type { Model } from "../../model/model.js";
import type { Frame } from "../../plan/frame.js";
import { orNull } from "../../schema/data-type.js";
import type { IsDynamic } from "../../schema/dynamic.js";
import type { FromPairs, Pairs } from "../../schema/pairs.js";
import type { IsUnion, NonNull, Or, Same, Unknown } from "../../schema/static.js";
import { columnsOf, Draft, project, unusedName } from "../draft.js";
import { readOptions, type Option, type OptionsWithProblems } from "../options.js";
import { rightAttributes, type ClashProblem, type Suffix } from "./clash.js";
import { joined, leftAttributes, withoutKeys, type RightPairs } from "./join.js";
import {
  compareKey,
  keysOf,
  type AreDynamicKeys,
  type JoinKeys,
  type KeysProblem,
  type LeftKeys,
  type RightKeys,
} from "./keys.js";
import { isNear, type UnitProblem, type WithinProblem } from "./within.js";

export interface AsOfOptions<S, R> {
  /** Keys that must be equal, given as those of `join`. */
  readonly by?: JoinKeys<S, R> | undefined;
  /** "backward", the default, takes the last right row at or before the left one; "forward" the first at or after. */
  readonly direction?: "backward" | "forward" | undefined;
  /** A row that is further away than this is no match. */
  readonly within?: number | undefined;
  /** The unit of `within`, for a date or a timestamp. */
  readonly unit?: TimeUnit | undefined;
  /** Goes after the name of each right column that the left has too. */
  readonly suffix?: string | undefined;
}

const notOneKey = "joinAsOf takes one key to look back on: put those that must be equal in { by }";
const inBoth = <Name extends string>(name: Name) => `'${name}' is the key to look back on: take it out of by` as const;

type By<Options> = Option<Options, "by", undefined>;

type IsDynamicAsOf<S, R, On, Options> = true extends
  AreDynamicKeys<On> | AreDynamicKeys<By<Options>> | IsDynamic<Suffix<Options>> | (Unknown extends S | R ? true : false)
  ? true
  : false;

type Added<S, R, On, Options> = Exclude<keyof R, RightKeys<S, On> | RightKeys<S, By<Options>>>;

export type JoinedAsOf<S, R, On, Options> =
  IsDynamicAsOf<S, R, On, Options> extends true
    ? Unknown
    : FromPairs<Pairs<S> | RightPairs<keyof S, R, Added<S, R, On, Options>, null, Suffix<Options>>>;

/** The key's type without null; never if the compiler does not know it. */
type KeyType<S, On> = AreDynamicKeys<On> extends true ? never : NonNull<S[Extract<LeftKeys<S, On>, keyof S>]>;

export type AsOfKeyProblem<S, R, On> =
  AreDynamicKeys<On> extends true
    ? never
    : Same<IsUnion<LeftKeys<S, On>>, false> extends true
      ? Or<KeysProblem<S, R, On>, OrderProblem<KeyType<S, On>>>
      : typeof notOneKey;

type ByProblem<S, R, On, Keys> = true extends AreDynamicKeys<On> | AreDynamicKeys<Keys>
  ? never
  : Or<KeysProblem<S, R, Keys>, ReturnType<typeof inBoth<Extract<LeftKeys<S, Keys>, LeftKeys<S, On>> & string>>>;

export type CheckedAsOf<S, R, On, Options extends readonly [unknown?]> = OptionsWithProblems<
  Options,
  AsOfOptions<S, R>,
  {
    by: ByProblem<S, R, On, By<Options[0]>>;
    within: WithinProblem<KeyType<S, On>, Option<Options[0], "within", never>, Option<Options[0], "unit", never>>;
    unit: UnitProblem<KeyType<S, On>, Option<Options[0], "within", never>, Option<Options[0], "unit", never>>;
  }
>;

/** A problem of the result is shown on the right dataset, and only if the keys have none. */
export type AsOfProblem<M extends Model, S, R, On, Options> =
  IsDynamicAsOf<S, R, On, Options> extends true
    ? never
    : [AsOfKeyProblem<S, R, On> | ByProblem<S, R, On, By<Options>>] extends [never]
      ? Or<
          ClashProblem<keyof S, Added<S, R, On, Options>, Suffix<Options>>,
          ModelProblem<M, JoinedAsOf<S, R, On, Options>>
        >
      : never;

const known = { by: "unchecked", direction: "string", within: "number", unit: "string", suffix: "string" } as const;

export function joinAsOf(frame: Frame, other: unknown, on: unknown, options: unknown): Frame {
  const draft: Draft = new Draft("joinAsOf", frame);
  const [left, right] = [frame.plan, draft.input(other).plan];
  const { by = [], direction = "backward", suffix = "", ...distance } = readOptions(draft, options, known);
  if (direction !== "backward" && direction !== "forward") {
    draft.stop(`There is no direction '${direction}': use backward or forward`);
  }
  const keysIn = (given: unknown) => keysOf(draft, new Scope(left, "left"), new Scope(right, "right"), given);
  const [key, ...more] = keysIn(on);
  if (!key || more.length > 0) draft.stop(notOneKey);
  const leftKey = columnRef({ name: key.left.name, type: key.left.expr.type });
  draft.bind(ascending(leftKey).expr);
  const equal = keysIn(by);
  if (equal.some((one) => one.left.name === key.left.name)) draft.refuse(inBoth(key.left.name));
  draft.stopIfRefused();

  const own = leftAttributes(left.fields, [], "asOf");
  const added = rightAttributes(draft, left.fields, withoutKeys(right.fields, [key, ...equal]), suffix, true);
  const matched = { name: unusedName([...own, ...added], "matched"), type: orNull(key.right.expr.type) };
  const conditions = [
    ...equal.map((one) => compareKey("eq", one)),
    compareKey(direction === "forward" ? "lte" : "gte", key),
  ];
  const join = (...extra: Named[]) => joined(left, right, "asOf", conditions, [...own, ...added, ...extra]);

  const near = isNear(draft, leftKey, columnRef(matched), direction === "forward", distance);
  if (!near) return draft.finish(join());
  const rows = join({ name: matched.name, expr: columnRef({ ...matched, name: key.right.name }, "right") });
  const attributes = columnsOf(rows)
    .slice(0, -1)
    .map(({ name, expr }, index) => ({
      name,
      expr: index < own.length ? expr : call("when", expr.type, [near, expr]),
    }));
  return draft.finish(project(rows, attributes));
}
