import { conditionOn } from "../generate/conditions.js";
import { unfit } from "../generate/dice.js";
import { arrayText } from "../generate/print.js";
import type { Step } from "../generate/sheet.js";
import type { Steps, Verb } from "../generate/steps.js";
import { evaluate, type Term } from "../generate/term.js";
import { ofKind, scalar } from "../generate/want.js";
import { editFields } from "../reference/edit.js";
import { byNumber, distinctRows, outcomeOf, sorted, type Row } from "../reference/table.js";
import { hasMap, integers, isHidden, struct, withNull, type Field } from "../reference/types.js";
import { identical, isTrue, leaveOpen, outside, valueAt } from "../reference/values.js";
import { byPath } from "./items.js";
import { pathsOrSelector, selector } from "./selectors.js";

const condition = ofKind("boolean", ...integers);

const keeping = (steps: Steps, verb: "filter" | "remove", test: Term, text = `(c) => ${test.text}`): Step => ({
  call: steps.call(verb, text),
  rows: (rows) => rows.filter(({ cells }) => isTrue(evaluate(test, { cells, rows })) === (verb === "filter")),
});

const byAnyCondition =
  (verb: "filter" | "remove"): Verb =>
  (steps) => {
    if (!steps.dice.chance(0.1)) return keeping(steps, verb, steps.terms().condition());
    const path = byPath(steps.attribute(({ type }) => condition.accepts(type)));
    return keeping(steps, verb, path, path.text);
  };

export const filter = byAnyCondition("filter");
export const remove = byAnyCondition("remove");

export const filterByData: Verb = (steps) => {
  const { dice, input } = steps;
  if (input.inBody || dice.game.wild || dice.game.plant) throw unfit;
  const data = (outcomeOf(input.rows).rows ?? []).map(({ cells }) => cells);
  return keeping(steps, dice.pick(["filter", "filter", "filter", "remove"]), conditionOn(dice, input.fields, data));
};

const present = (fields: readonly Field[], path: readonly string[]): readonly Field[] =>
  path.reduce(
    (all, name, depth) =>
      editFields(all, path.slice(0, depth), (siblings) =>
        siblings.map((field) => (field.name === name ? { name, type: withNull(field.type, false) } : field)),
      ),
    fields,
  );

export const dropNulls: Verb = (steps) => {
  const { fields } = steps.input;
  const { text, columns: given } = pathsOrSelector(steps, steps.some(steps.attributes(), 0, 2));
  const all = fields.filter((field) => !isHidden(field)).map(({ name }) => [name]);
  const paths = given.length > 0 ? given.map(({ segments }) => segments) : all;
  return {
    call: steps.call("dropNulls", text),
    fields: paths.reduce(present, fields),
    rows: (rows) => rows.filter(({ cells }) => paths.every((path) => outside(valueAt(cells, path)) !== null)),
  };
};

function sortKeys(steps: Steps) {
  if (steps.dice.at("selector").chance(0.1)) {
    const { text, columns } = selector(steps, ({ type }) => scalar.accepts(type));
    return {
      text,
      keys: columns.map((one) => ({ ...byPath(one), descending: false, nullsFirst: false })),
      isSelector: true,
    };
  }
  if (steps.dice.chance(0.4)) {
    const key = byPath(steps.attribute(({ type }) => scalar.accepts(type)));
    return { text: key.text, keys: [{ ...key, descending: false, nullsFirst: false }] };
  }
  const keys = steps.dice.several(1, 2).map((dice) => steps.on(dice).terms().sortKey());
  return { text: `(c) => ${keys.length > 1 ? arrayText(keys.map(({ text }) => text)) : keys[0].text}`, keys };
}

export const orderBy: Verb = (steps) => {
  const args = steps.dice.several(1, 2).map((dice) => sortKeys(steps.on(dice)));
  // A selector leaves out the columns that the call names itself.
  steps.dice.require(args.length === 1 || args.every((arg) => !("isSelector" in arg)));
  return {
    call: steps.call("orderBy", ...args.map(({ text }) => text)),
    isSorted: true,
    rows(rows) {
      const keys = args.flatMap((arg) => arg.keys);
      const own = keys.map((key) => ({ ...key, read: ({ cells }: Row) => evaluate(key, { cells, rows }) }));
      return sorted(rows, [...own, byNumber((row) => row.sortPlace)]).map((row) => ({ ...row, sortPlace: row.place }));
    },
  };
};

export const limit: Verb = (steps) => {
  const count = steps.dice.slips() ? steps.dice.pick([-1, 1.5]) : steps.dice.pick([0, 1, 2, 3, 5, 5, 2 ** 40]);
  const offset = steps.dice.at("offset").pick([undefined, undefined, undefined, 0, 1, 3]);
  return {
    call: steps.call("limit", String(count), ...(offset === undefined ? [] : [`{ offset: ${offset} }`])),
    rows(rows) {
      const isClearCut = (at: number) => {
        const [last, next] = [rows[at - 1], rows[at]];
        const split = last && last.place === next?.place ? rows.filter(({ place }) => place === last.place) : [];
        return split.every((row) => row.sortPlace === last.sortPlace && identical(row.cells, last.cells));
      };
      const [start, end] = [offset ?? 0, (offset ?? 0) + count];
      return isClearCut(start) && isClearCut(end) ? rows.slice(start, end) : leaveOpen();
    },
  };
};

export const distinct: Verb = (steps) => {
  steps.dice.require(!hasMap(struct(steps.input.fields)));
  return { call: steps.call("distinct"), isSorted: false, rows: (rows) => distinctRows(rows.map((row) => row.cells)) };
};

export const collect: Verb = (steps) => {
  const { dice, input } = steps;
  const isSafe = !input.inBody && !dice.game.wild && !outcomeOf(input.rows).mayFail;
  if (!isSafe) throw unfit;
  return {
    call: steps.call("collect", "options"),
    isAwaited: true,
    isSorted: false,
    rows: (rows) => rows.map(({ cells, place }) => ({ cells, place: dice.game.onSpark ? 0 : place, sortPlace: 0 })),
  };
};
