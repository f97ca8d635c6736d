import { columnRef, type Named } from "../../expr/build.js";
import { namesOf, orNull, type Fields } from "../../schema/data-type.js";
import { hasOthers, isOther, type OthersKey } from "../../schema/others.js";
import type { Draft } from "../draft.js";
import type { Option } from "../options.js";

const onBoth = <Name extends string>(name: Name) =>
  `'${name}' is on both sides: pass { suffix } to rename the right one, or drop one of them` as const;

const stillTaken = <Name extends string>(name: Name) =>
  `The suffix gives '${name}', which is there already: choose another suffix` as const;

const bothUnknown = "Both sides may have columns that this operator does not know: select those that one of them needs";

export type Suffix<Options> = Option<Options, "suffix", ""> & string;

/** The name of the right column `K` beside the columns `Left`. */
export type RightName<Left, K, End extends string> = K extends Left & string ? `${K}${End}` : K;

/** Why the names `Right` cannot stand beside the names `Left`. */
export type ClashProblem<Left, Right, End extends string> =
  | (OthersKey extends Extract<Left, Right> ? typeof bothUnknown : never)
  | (End extends ""
      ? ReturnType<typeof onBoth<Extract<Left, Right> & string>>
      : ReturnType<typeof stillTaken<Extract<`${Extract<Left, Right> & string}${End}`, Left | Right> & string>>);

/** The columns `right` of a join, each under the name that it has beside `left`. */
export function rightAttributes(draft: Draft, left: Fields, right: Fields, suffix: string, nullable: boolean): Named[] {
  if (hasOthers(left) && hasOthers(right)) draft.refuse(bothUnknown);
  const onLeft = new Set(namesOf(left));
  const onRight = new Set(namesOf(right));
  return right.map(({ name: old, type }) => {
    const expr = columnRef({ name: old, type: orNull(type, nullable) }, "right");
    if (!onLeft.has(old) || isOther(old)) return { name: old, expr };
    const name = old + suffix;
    if (suffix === "") draft.refuse({ message: onBoth(name), column: name });
    else if (onLeft.has(name) || onRight.has(name)) draft.refuse({ message: stillTaken(name), column: name });
    return { name, expr };
  });
}
