import { attributesOf, columnRef, fieldOf, fieldsOf, makeStruct, test } from "../../expr/build.js";
import { Scope } from "../../expr/scope.js";
import type { ModelProblem } from "../../model/conform.js";
import type { Model } from "../../model/model.js";
import type { Frame } from "../../plan/frame.js";
import type { Plan } from "../../plan/node.js";
import { existing } from "../../schema/data-type.js";
import type { IsDynamic, IsDynamicPath } from "../../schema/dynamic.js";
import { ownFields } from "../../schema/others.js";
import type { FromPairs, Pair, Pairs, PairsWithout } from "../../schema/pairs.js";
import type { Or, Unknown } from "../../schema/static.js";
import { unify, type Alike } from "../../schema/unify.js";
import { Draft } from "../draft.js";
import { rightAttributes, type ClashProblem, type Suffix } from "../join/clash.js";
import { joined, type RightPairs } from "../join/join.js";
import { keyType, type SideProblem } from "../join/keys.js";
import { differing, type Differs } from "../match.js";
import { readOptions, type Option } from "../options.js";
import { idsOf, type IdType, type IsDynamicGraph, type PartOf, type End } from "./ends.js";

export interface JoinNodesOptions {
  /** "inner", the default, keeps the edges whose two ends both have a row. "left" keeps all, with nulls. */
  readonly how?: "inner" | "left" | undefined;
  /** Goes after the name of each new attribute that a node has already. */
  readonly suffix?: string | undefined;
}

type How<Options> = Option<Options, "how", "inner">;
type Unmatched<Options> = How<Options> extends "left" ? null : never;

const sides = ["graph", "dataset"] as const;

type IsDynamicNodeJoin<M, S, R, Key, Options> = true extends
  IsDynamicGraph<M, S> | IsDynamicPath<R, Key> | IsDynamic<How<Options>> | IsDynamic<Suffix<Options>>
  ? true
  : false;

type NewNames<R, Key> = Exclude<keyof R & string, Key>;

type NewPairs<Node, R, Key, Options> = RightPairs<keyof Node, R, NewNames<R, Key>, Unmatched<Options>, Suffix<Options>>;

type EndPair<S, Of, R, Key, Options> = Of extends End
  ? Pair<Of, FromPairs<Pairs<PartOf<S, Of>> | NewPairs<PartOf<S, Of>, R, Key, Options>>>
  : never;

export type WithNodes<M, S, R, Key, Options> =
  IsDynamicNodeJoin<M, S, R, Key, Options> extends true
    ? Unknown
    : FromPairs<PairsWithout<S, End> | EndPair<S, End, R, Key, Options>>;

export type NodeKeyProblem<M, S, R, Key extends string> =
  IsDynamicPath<R, Key> extends true
    ? never
    : Key extends keyof R
      ? IdsProblem<M, S, Key, R[Key]>
      : SideProblem<R, Key, "right">;

type IdsProblem<M, S, Key extends string, T> =
  IsDynamicGraph<M, S> extends true ? never : { [Of in End]: IdProblem<Key, IdType<M, S, Of>, T> }[End];

type IdProblem<Key extends string, Id, T> = Alike<Id, T> extends true ? never : Differs<Key, Id, T, typeof sides>;

export type NodeDataProblem<M extends Model, S, R, Key, Options> =
  IsDynamicNodeJoin<M, S, R, Key, Options> extends true
    ? never
    : Key extends keyof R
      ? Or<
          | ClashProblem<keyof PartOf<S, "source">, NewNames<R, Key>, Suffix<Options>>
          | ClashProblem<keyof PartOf<S, "dest">, NewNames<R, Key>, Suffix<Options>>,
          ModelProblem<M, WithNodes<M, S, R, Key, Options>>
        >
      : never;

export function joinNodes(frame: Frame, dataset: unknown, givenKey: unknown, options: unknown): Frame {
  const draft: Draft = new Draft("joinNodes", frame);
  const ids = idsOf(draft);
  const data = draft.input(dataset).plan;
  const { how = "inner", suffix = "" } = readOptions(draft, options, { how: "string", suffix: "string" });
  if (how !== "inner" && how !== "left") draft.stop(`There is no mode '${how}' for joinNodes: use inner or left`);
  const name = draft.name(givenKey);
  const key = { name, type: keyType(draft, new Scope(data, "right"), name) ?? draft.stop() };
  const added = ownFields(data.fields).filter((field) => field.name !== name);

  const joinEnd = (edges: Plan, end: End): Plan => {
    const node = columnRef(existing(edges.fields, end), "left");
    const id = fieldOf(node, ids[end]);
    if (!unify(id.type, key.type)) draft.refuse(differing(name, id.type, key.type, sides));
    const own = attributesOf(node);
    const gained = rightAttributes(draft, fieldsOf(own), added, suffix, how === "left");
    const attributes = edges.fields.map((field) => ({
      name: field.name,
      expr: field.name === end ? makeStruct([...own, ...gained]) : columnRef(field, "left"),
    }));
    return joined(edges, data, how, [test("eq", id, columnRef(key, "right"))], attributes);
  };
  return draft.finish(joinEnd(joinEnd(frame.plan, "source"), "dest"));
}
