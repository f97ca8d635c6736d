import { attributesOf, fieldOf } from "../expr/build.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { nonNullName, typeText } from "../schema/data-type.js";
import type { IsDynamic, IsDynamicPath } from "../schema/dynamic.js";
import { hasOthers, type OthersKey } from "../schema/others.js";
import type { Pair } from "../schema/pairs.js";
import type { Attribute, PathProblem, Segments } from "../schema/path.js";
import type { NonNull, NonNullName, NotStruct, NullOf, Or, Unknown } from "../schema/static.js";
import { Draft } from "./draft.js";
import { hasName, replace, type Replaced, type Siblings } from "./edit.js";
import { readOptions, type Option } from "./options.js";

export interface FlattenOptions {
  /** Goes before the name of each attribute. */
  readonly prefix?: string | undefined;
}

const noStruct = <P extends string, T extends string>(path: P, type: T) =>
  `'${path}' is ${type}, and flatten takes a struct: use explode for a list or a map` as const;

const clash = <Name extends string>(name: Name) =>
  `Flattening gives a second '${name}': pass { prefix }, or rename one of them` as const;

const hasUnknown = <P extends string>(path: P) =>
  `'${path}' may hold attributes that this operator does not know: select those that it needs` as const;

type Prefix<Options> = Option<Options, "prefix", ""> & string;

type InnerPairs<T, Before extends string, K = keyof NonNull<T>> = K extends keyof NonNull<T> & string
  ? Pair<`${Before}${K}`, NonNull<T>[K] | NullOf<T>>
  : never;

export type Flattened<S, P, Options> = true extends IsDynamicPath<S, P> | IsDynamic<Prefix<Options>>
  ? Unknown
  : NonNull<Attribute<S, P>> extends NotStruct
    ? S
    : Replaced<S, Segments<S, P>, InnerPairs<Attribute<S, P>, Prefix<Options>>>;

export type FlattenProblem<M extends Model, S, P extends string, Options> =
  IsDynamicPath<S, P> extends true ? never : Or<PathProblem<S, P>, StructProblem<M, S, P, Options>>;

type StructProblem<M extends Model, S, P extends string, Options> =
  NonNull<Attribute<S, P>> extends NotStruct
    ? ReturnType<typeof noStruct<P, NonNullName<Attribute<S, P>>>>
    : OthersKey extends keyof NonNull<Attribute<S, P>>
      ? ReturnType<typeof hasUnknown<P>>
      : Or<ClashProblem<S, P, Prefix<Options>>, ModelProblem<M, Flattened<S, P, Options>>>;

type ClashProblem<S, P, Before extends string> =
  IsDynamic<Before> extends true
    ? never
    : ReturnType<
        typeof clash<Extract<InnerPairs<Attribute<S, P>, Before>["name"], Siblings<S, Segments<S, P>>> & string>
      >;

export function flatten(frame: Frame, path: unknown, options: unknown): Frame {
  const draft: Draft = new Draft("flatten", frame);
  const { prefix = "" } = readOptions(draft, options, { prefix: "string" });
  const segments = draft.segments(path) ?? draft.stop();
  const column = segments.join(".");
  const plan = replace(frame.plan, segments, (struct, siblings) => {
    const { type } = struct.expr;
    if (type.kind !== "struct") {
      draft.stop({ message: noStruct(column, nonNullName(type)), column, expected: "a struct", found: typeText(type) });
    }
    if (hasOthers(type.fields)) draft.stop({ message: hasUnknown(column), column });
    return attributesOf(struct.expr).map((attribute) => {
      const name = prefix + attribute.name;
      if (name !== struct.name && hasName(siblings, name)) draft.refuse({ message: clash(name), column: name });
      return { name, expr: fieldOf(struct.expr, attribute.name) };
    });
  });
  return draft.finish(plan);
}
