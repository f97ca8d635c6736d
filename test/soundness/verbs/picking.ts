import { objectText } from "../generate/print.js";
import type { Verb } from "../generate/steps.js";
import { evaluate } from "../generate/term.js";
import { cellsOf } from "../reference/edit.js";
import { demandFailure, groupsOf, tiesOf } from "../reference/table.js";
import { hasMap, type Attribute } from "../reference/types.js";
import { anyOf, isTrue, leaveOpen, mapLeaves, Open, settled, valueAt, type Struct } from "../reference/values.js";
import { pathsOrSelector } from "./selectors.js";

export const distinctByKeys: Verb = (steps) => {
  const isKey = ({ type }: Attribute) => !hasMap(type);
  const { text, columns } = pathsOrSelector(steps, steps.some(steps.attributes(isKey), 1, 2), isKey);
  return {
    call: steps.call("distinct", text),
    rows: (rows) =>
      groupsOf(rows, ({ cells }) => columns.map(({ segments }) => valueAt(cells, segments))).map(({ members }) => {
        const [first] = tiesOf(members);
        const cells = cellsOf(steps.input.fields, ({ name }) => anyOf(first.map((row) => row.cells[name])));
        // The row may have passed through an aggregate, which may turn -0 into 0.
        const seen = mapLeaves(cells, (leaf) => (Object.is(leaf, -0) ? new Open(0) : leaf));
        return { ...first[0], cells: seen as Struct };
      }),
  };
};

export const sample: Verb = (steps) => {
  const { dice } = steps;
  const [count, fraction] = dice.chance(0.5) ? [dice.pick([0, 2, 200, 200])] : [undefined, dice.pick([0, 0.5, 1, 1])];
  const options = { rows: dice.slips() ? -1 : count, fraction, seed: dice.pick([undefined, 0, -7]) };
  return {
    call: steps.call("sample", objectText(Object.entries(options).map(([name, value]) => [name, value?.toString()]))),
    rows(rows) {
      if (count === 0 || fraction === 0) return [];
      return fraction === 1 || (count ?? 0) >= rows.length ? rows : leaveOpen();
    },
  };
};

export const ensure: Verb = (steps) => {
  const { dice } = steps;
  const drawn = steps.terms().condition();
  // Most random rules are broken at once, and would leave nothing for the later steps to compare.
  const isKept = drawn.type.kind === "boolean" && dice.chance(0.5);
  const message = dice.pick([[], ['"it\'s {} broken"']]);
  return {
    call: steps.call("ensure", `(c) => ${drawn.text}${isKept ? ".or(lit(true))" : ""}`, ...message),
    rows(rows) {
      const values = rows.map(({ cells }) => evaluate(drawn, { cells, rows }));
      if (!isKept && values.some((value) => settled(value) !== null && !isTrue(value))) demandFailure();
      return rows;
    },
  };
};
