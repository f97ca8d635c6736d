import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { fieldNamed } from "../schema/data-type.js";
import type { HasDynamicKeys, IsDynamic, IsDynamicPath } from "../schema/dynamic.js";
import type { KeyName, Pair, PairsWithout, SchemaOfPairs } from "../schema/pairs.js";
import type { Attribute, Meant, PathProblem, Segments } from "../schema/path.js";
import type { Checked, Or, Unknown } from "../schema/static.js";
import { isOptions } from "../schema/value.js";
import { columnsOf, Draft, project } from "./draft.js";
import { hasName, replace, taken, type Replaced, type Siblings, type Taken } from "./edit.js";
import { refuseRepeated, type ItemPair, type Repeated, type Twice } from "./repeated.js";
import { columnKeyProblem, type CheckedKeys, type ColumnKeyProblem } from "./several.js";

export type Renamed<S, P, Name extends string> = true extends IsDynamicPath<S, P> | IsDynamicPath<S, Name>
  ? Unknown
  : Replaced<S, Segments<S, P>, Pair<Name, Attribute<S, P>>>;

export type RenameProblem<M extends Model, S, P, Name extends string> =
  Renamed<S, P, Name> extends Unknown
    ? never
    : Or<Taken<Extract<Name, Siblings<S, Segments<S, P>>>>, ModelProblem<M, Renamed<S, P, Name>>>;

export function rename(frame: Frame, path: unknown, givenName: unknown): Frame {
  const draft: Draft = new Draft("rename", frame);
  const segments = draft.segments(path) ?? draft.stop();
  const name = draft.name(givenName);
  const plan = replace(frame.plan, segments, (old, siblings) => {
    if (name !== old.name && hasName(siblings, name)) draft.refuse({ message: taken(name), column: name });
    return { name, expr: old.expr };
  });
  return draft.finish(plan);
}

const notNames = "rename takes a path and its new name, or an object of old names and new ones";

type IsDynamicMap<S, Map> = true extends
  HasDynamicKeys<Map> | IsDynamicPath<S, ""> | { [K in keyof Map]: IsDynamic<Map[K]> }[keyof Map]
  ? true
  : false;

type Gone<S, Map> = Meant<S, KeyName<keyof Map>>;

type NewPairs<S, Map> = {
  [K in keyof Map]: ItemPair<Map[K] & string, S[Meant<S, KeyName<K>> & keyof S], K>;
}[keyof Map];

export type RenamedAll<S, Map> =
  IsDynamicMap<S, Map> extends true ? Unknown : SchemaOfPairs<PairsWithout<S, Gone<S, Map>> | NewPairs<S, Map>>;

type EachProblem<S, Map> = {
  [K in keyof Map]: Or<ColumnKeyProblem<S, KeyName<K>>, Taken<Exclude<Extract<Map[K], keyof S>, Gone<S, Map>>>>;
};

type ResultProblem<M extends Model, S, Map> = Or<
  Twice<Repeated<Extract<NewPairs<S, Map>, ItemPair>>>,
  ModelProblem<M, RenamedAll<S, Map>>
>;

export type RenameTarget<M extends Model, S, P, Name> = [P] extends [string]
  ? Checked<P, Or<PathProblem<S, P>, [Name] extends [never] ? typeof notNames : never>>
  : CheckedNames<M, S, P>;

export type NeedlessName<Name> = [Name] extends [never] ? never : typeof notNames;

type CheckedNames<M extends Model, S, Map> =
  IsDynamicMap<S, Map> extends true ? Map : CheckedKeys<Map, EachProblem<S, Map>, ResultProblem<M, S, Map>>;

export function renameAll(frame: Frame, given: unknown): Frame {
  const draft: Draft = new Draft("rename", frame);
  if (!isOptions(given)) draft.stop(notNames);
  const { fields } = frame.plan;
  const wanted = Object.entries(given).filter(([, name]) => name !== undefined);
  const names = new Map(wanted.map(([old, name]) => [old, draft.name(name)]));
  for (const [old, name] of names) {
    draft.refuse(columnKeyProblem(fields, old));
    if (fieldNamed(fields, name) && !names.has(name)) draft.refuse({ message: taken(name), column: name });
  }
  refuseRepeated(
    draft,
    Array.from(names.values(), (name) => ({ name })),
  );
  const attributes = columnsOf(frame.plan).map(({ name, expr }) => ({ name: names.get(name) ?? name, expr }));
  return draft.finish(project(frame.plan, attributes));
}
