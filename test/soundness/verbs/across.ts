import { converted } from "../functions/casts.js";
import { found } from "../generate/dice.js";
import { optionsText } from "../generate/print.js";
import { inKeyOrder } from "../generate/schemas.js";
import type { Steps } from "../generate/steps.js";
import { term } from "../generate/term.js";
import type { Want } from "../generate/want.js";
import {
  alike,
  decimal,
  hidesAny,
  isFloat,
  isOf,
  numerics,
  orNull,
  plain,
  unify,
  type Type,
} from "../reference/types.js";
import { outside } from "../reference/values.js";
import type { Output } from "./items.js";
import { listOrSelector } from "./selectors.js";

const wholeDigits = ({ kind, precision, scale }: Type) =>
  ({ int8: 3, int16: 5, int32: 10, int64: 19 })[kind as string] ?? precision - scale;

function widest(types: readonly Type[]): Type {
  if (types.some(isFloat)) return plain("float64");
  if (types.every(({ kind }) => kind !== "decimal")) {
    return plain(types.some(({ kind }) => kind === "int64") ? "int64" : "int32");
  }
  const scale = Math.max(...types.map((type) => type.scale));
  return decimal(Math.min(38, Math.max(...types.map(wholeDigits)) + scale), scale);
}

/** A call of `across` in a callback whose parameter is `c`. Without `affixes` the columns keep their names. */
export function across(
  steps: Steps,
  want: Want,
  { per, affixes }: { per: "row" | "group"; affixes: boolean },
): { text: string; outputs: Output[] } {
  const { dice } = steps;
  const first = found(steps.columns(({ type }) => !hidesAny(type)).at(0));
  const goesWith = ({ type }: { type: Type }) =>
    alike(type, first.type) || [type, first.type].every((one) => isOf(numerics, one));
  const { text, columns } = listOrSelector(steps, steps.some(steps.columns(goesWith), 1, 4), goesWith);
  const types = found(columns.length > 0 ? columns : undefined).map(({ type }) => type);
  const isAlike = types.every((type) => alike(type, types[0]));
  const common = isAlike
    ? unify(...types)
    : orNull(
        widest(types),
        types.some(({ nullable }) => nullable),
      );
  const [prefix, suffix] = affixes ? [dice.pick([undefined, "p_", "2"]), dice.pick([undefined, "_s", "_s"])] : [];
  const outputs = columns.map(({ name, type }) => {
    const old = term("old", common, [], ({ cells }) =>
      isAlike || outside(cells[name]) === null ? cells[name] : converted(cells[name], type, common),
    );
    // The same dice draw the same expression for each column.
    const made = steps.on(dice.at("body")).terms({ old, per }).of(want);
    return { name: (prefix ?? "") + name + (suffix ?? ""), type: made.type, term: made };
  });
  dice.game.uses.push("across");
  return {
    text: `across(c, ${text}, (old) => ${outputs[0].term.text}${optionsText({ prefix, suffix })})`,
    outputs: inKeyOrder(outputs),
  };
}
