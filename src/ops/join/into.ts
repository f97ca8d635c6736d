import { columnRef, makeStruct, type Named } from "../../expr/build.js";
import type { JoinKind, Plan } from "../../plan/node.js";
import { fieldNamed, orNull, type Fields } from "../../schema/data-type.js";
import { hasOthers, type OthersKey } from "../../schema/others.js";
import type { FromPairs, Pair, Pairs } from "../../schema/pairs.js";
import type { Or } from "../../schema/static.js";
import { columnsOf, project, unusedName, type Draft } from "../draft.js";
import { taken, type Taken } from "../edit.js";
import type { Option } from "../options.js";

// With `into`, the right side's other columns arrive as one struct.

const nothingToHold = "into has no right column to hold: leave it out";
const withSuffix = "into keeps the right side's names apart, so suffix has no use: leave it out";
const unknownColumns = "The right side may have columns that this operator does not know: select those that it needs";

export type Into<Options> = Option<Options, "into", undefined>;

/** The struct of the right columns `Names`. */
export type IntoPair<Name extends string, R, Names, Null> = Pair<Name, FromPairs<Pairs<R, Names & keyof R>> | Null>;

export type IntoProblem<S, Name, Names, Suffix> = [Names] extends [never]
  ? typeof nothingToHold
  : Or<
      Taken<Extract<Name, keyof S>>,
      OthersKey extends Names ? typeof unknownColumns : Suffix extends "" ? never : typeof withSuffix
    >;

export interface RightSide {
  readonly plan: Plan;
  /** What the join gives of it. */
  readonly attributes: readonly Named[];
}

/** The struct is made before the join, which then makes it null as a whole where there is no match. */
export function nestedRight(
  draft: Draft,
  right: Plan,
  added: Fields,
  { name, how, suffix }: { name: string; how: JoinKind; suffix: string },
): RightSide {
  if (added.length === 0) draft.stop(nothingToHold);
  if (fieldNamed(draft.frame.plan.fields, name)) draft.stop({ message: taken(name), column: name });
  if (hasOthers(added)) draft.stop(unknownColumns);
  if (suffix !== "") draft.stop(withSuffix);
  const struct = { name: unusedName(right.fields, name), expr: makeStruct(columnsOf({ fields: added })) };
  const type = orNull(struct.expr.type, how === "left" || how === "full");
  const attributes = [{ name, expr: columnRef({ name: struct.name, type }, "right") }];
  return { plan: project(right, [...columnsOf(right), struct]), attributes };
}
