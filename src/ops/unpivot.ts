import { attributesOf, call, literal, makeStruct, retype } from "../expr/build.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { listOf, primitive, structOf } from "../schema/data-type.js";
import type { IsDynamic } from "../schema/dynamic.js";
import type { FromPairs, Pair, PairsWithout } from "../schema/pairs.js";
import type { Or, Unknown } from "../schema/static.js";
import { listedColumns, type CheckedColumns, type IsDynamicList, type Listed } from "./columns.js";
import { columnsOf, Draft, project } from "./draft.js";
import { hasName } from "./edit.js";
import { eachItem } from "./explode.js";
import { oneType, type MixedProblem, type OneType } from "./one-type.js";
import { readOptions, type Option } from "./options.js";
import { refuseRepeated, type Twice } from "./repeated.js";

export interface UnpivotOptions {
  /** The column for the former columns' names; "name" by default. */
  readonly name?: string | undefined;
  /** The column for their values; "value" by default. */
  readonly value?: string | undefined;
}

type NameColumn<Options> = Option<Options, "name", "name"> & string;
type ValueColumn<Options> = Option<Options, "value", "value"> & string;

export type Unpivoted<S, List, Options> = true extends
  IsDynamicList<S, List> | IsDynamic<NameColumn<Options>> | IsDynamic<ValueColumn<Options>>
  ? Unknown
  : FromPairs<
      | PairsWithout<S, Listed<S, List>>
      | Pair<NameColumn<Options>, "string">
      | Pair<ValueColumn<Options>, OneType<S, List>>
    >;

type ClashProblem<Kept, Name, Value> = Twice<Extract<Name | Value, Kept> | Extract<Name, Value>>;

export type UnpivotColumns<M extends Model, S, List, Options> = CheckedColumns<
  S,
  List,
  Unpivoted<S, List, Options> extends Unknown
    ? never
    : Or<
        | MixedProblem<"unpivot", S, List>
        | ClashProblem<Exclude<keyof S, Listed<S, List>>, NameColumn<Options>, ValueColumn<Options>>,
        ModelProblem<M, Unpivoted<S, List, Options>>
      >
>;

export function unpivot(frame: Frame, list: unknown, options: unknown): Frame {
  const draft = new Draft("unpivot", frame);
  const { name = "name", value = "value" } = readOptions(draft, options, { name: "string", value: "string" });
  const listed = listedColumns(draft, list);
  draft.stopIfRefused();
  const kept = columnsOf(frame.plan).filter((one) => !hasName(listed, one.name));
  const type = oneType(draft, listed);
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
