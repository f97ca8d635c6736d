import { found, type Dice } from "../generate/dice.js";
import { merged, type Sheet, type Statement } from "../generate/sheet.js";
import { Steps } from "../generate/steps.js";
import type { Terms } from "../generate/terms.js";
import { add, select, update } from "../verbs/columns.js";
import { toGraph } from "../verbs/graphs.js";
import { agg, pivot } from "../verbs/groups.js";
import { verbsFor } from "../verbs/index.js";
import { join } from "../verbs/joins.js";
import { ensure } from "../verbs/picking.js";
import { addSeveral, updateSeveral } from "../verbs/several.js";
import { filter, orderBy, remove } from "../verbs/rows.js";
import { wrongExpressions } from "./expressions.js";
import { wrongCalls } from "./verbs.js";

/** A step that branches off the pipeline. */
export interface Branch {
  /** What is wrong with it. A wild step has none: it may be right or wrong. */
  readonly mistake?: string;
  readonly text: string;
  readonly statements: readonly Statement[];
}

const takingExpressions = [
  add,
  update,
  select,
  filter,
  remove,
  orderBy,
  agg,
  agg,
  pivot,
  join,
  toGraph,
  addSeveral,
  updateSeveral,
  ensure,
];

/** A step as any other, but for one expression somewhere in it. */
function withWrongExpression(dice: Dice, input: Sheet): Branch {
  const mistake = dice.pick(Object.keys(wrongExpressions));
  let [isDue, wrong]: [boolean, string?] = [true];
  const plant = (terms: Terms) => {
    if (!isDue || !terms.dice.at("plant").chance(0.4)) return undefined;
    isDue = false;
    return (wrong = wrongExpressions[mistake](terms));
  };
  const { call, statements = [] } = dice.pick(takingExpressions)(
    new Steps(dice.fork({ ...dice.game, plant }), input, 1),
  );
  dice.require(call.includes(found<string>(wrong)));
  return { mistake, text: input.text + call, statements };
}

function wrongCall(dice: Dice, input: Sheet): Branch {
  const mistake = dice.pick(Object.keys(wrongCalls));
  const wrong = wrongCalls[mistake](new Steps(dice, input, 0));
  const { call, statements = [] } = typeof wrong === "string" ? { call: wrong } : wrong;
  return { mistake, text: input.text + call, statements };
}

function wildStep(dice: Dice, input: Sheet): Branch {
  const steps = new Steps(dice.fork({ ...dice.game, wild: true }), input, 1);
  const { call, statements = [] } = dice.pick(verbsFor(input.model))(steps);
  return { text: input.text + call, statements };
}

function branch(given: Dice, sheets: readonly Sheet[], draw: (dice: Dice, input: Sheet) => Branch): Branch {
  for (;;) {
    const dice = given.fork({ ...given.game, uses: [] });
    const input = dice.pick(sheets);
    const made = dice.try(() => draw(dice, input));
    if (made) return { ...made, statements: merged(input.statements, made.statements) };
  }
}

export const planted = (dice: Dice, sheets: readonly Sheet[]): Branch =>
  branch(dice, sheets, dice.chance(0.5) ? withWrongExpression : wrongCall);

/** A step drawn without much regard for the rules. */
export const wild = (dice: Dice, sheets: readonly Sheet[]): Branch => branch(dice, sheets, wildStep);
