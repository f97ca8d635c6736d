import { attributesOf, call, fieldsOf, literal, makeStruct, retype, type Named } from "../expr/build.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { listOf, nonNullName, primitive, structOf, typeText, type DataType } from "../schema/data-type.js";
import type { HasDynamicPath, IsDynamic } from "../schema/dynamic.js";
import type { FromPairs, Pair, PairsWithout } from "../schema/pairs.js";
import type { NonNullName, Or, Unknown } from "../schema/static.js";
import { unify, type Alike, type Unify } from "../schema/unify.js";
import { listedColumns, type CheckedColumns } from "./columns.js";
import { columnsOf, Draft, project } from "./draft.js";
import { hasName } from "./edit.js";
import { eachItem } from "./explode.js";
import { readOptions, type Option } from "./options.js";
import { refuseRepeated, type Twice } from "./repeated.js";

export interface UnpivotOptions {
  /** The column for the former columns' names; "name" by default. */
  readonly name?: string | undefined;
  /** The column for their values; "value" by default. */
  readonly value?: string | undefined;
}

const mixed = <Name extends string, Found extends string, First extends string>(
  name: Name,
  found: Found,
  first: First,
) => `unpivot needs columns of one type, but '${name}' is ${found}, not ${first}: cast it first` as const;

type NameColumn<Options> = Option<Options, "name", "name"> & string;
type ValueColumn<Options> = Option<Options, "value", "value"> & string;

type CommonType<S, List, SoFar = never> = List extends readonly [infer Head extends keyof S, ...infer Rest]
  ? CommonType<S, Rest, [SoFar] extends [never] ? S[Head] : Unify<SoFar, S[Head]>>
  : SoFar;

export type Unpivoted<S, List extends readonly string[], Options> = true extends
  HasDynamicPath<S, List> | IsDynamic<NameColumn<Options>> | IsDynamic<ValueColumn<Options>>
  ? Unknown
  : FromPairs<
      | PairsWithout<S, List[number]>
      | Pair<NameColumn<Options>, "string">
      | Pair<ValueColumn<Options>, CommonType<S, List>>
    >;

type MixedProblem<S, First, K> = K extends keyof S & string
  ? Alike<First, S[K]> extends true
    ? never
    : ReturnType<typeof mixed<K, NonNullName<S[K]>, NonNullName<First>>>
  : never;

type ClashProblem<Kept, Name, Value> = Twice<Extract<Name | Value, Kept> | Extract<Name, Value>>;

export type UnpivotColumns<M extends Model, S, List extends readonly string[], Options> = CheckedColumns<
  S,
  List,
  Unpivoted<S, List, Options> extends Unknown
    ? never
    : Or<
        | MixedProblem<S, S[List[0] & keyof S], List[number]>
        | ClashProblem<Exclude<keyof S, List[number]>, NameColumn<Options>, ValueColumn<Options>>,
        ModelProblem<M, Unpivoted<S, List, Options>>
      >
>;

export function unpivot(frame: Frame, list: unknown, options: unknown): Frame {
  const draft = new Draft("unpivot", frame);
  const { name = "name", value = "value" } = readOptions(draft, options, { name: "string", value: "string" });
  const listed = listedColumns(draft, list);
  draft.stopIfRefused();
  const kept = columnsOf(frame.plan).filter((one) => !hasName(listed, one.name));
  const type = commonType(draft, listed);
  refuseRepeated(draft, [...kept, { name }, { name: value }]);
  draft.stopIfRefused();
  const text = primitive("string");
  const cells = listed.map((one) =>
    makeStruct([
      { name, expr: literal(one.name, text) },
      { name: value, expr: retype(one.expr, type) },
    ]),
  );
  const cell = structOf([
    { name, type: text },
    { name: value, type },
  ]);
  const { rows, item } = eachItem(frame.plan, kept, call("list", listOf(cell), cells), cell, false);
  return draft.finish(project(rows, [...kept, ...attributesOf(item)]));
}

function commonType(draft: Draft, columns: readonly Named[]): DataType {
  return fieldsOf(columns).reduce(({ type: common }, { name, type }) => {
    const both = unify(common, type);
    const details = { column: name, expected: typeText(common), found: typeText(type) };
    if (!both) draft.refuse({ message: mixed(name, nonNullName(type), nonNullName(common)), ...details });
    return { name, type: both ?? common };
  }).type;
}
