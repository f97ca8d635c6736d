import { narrowed } from "../functions/aggregates.js";
import { randomValue } from "../generate/data.js";
import { arrayText, quote, valueText } from "../generate/print.js";
import { uniquelyNamed } from "../generate/schemas.js";
import type { Step } from "../generate/sheet.js";
import type { Verb } from "../generate/steps.js";
import { isNullWithoutRows, term } from "../generate/term.js";
import { anything, comparable } from "../generate/want.js";
import { groupsOf, shownKeys, unordered } from "../reference/table.js";
import { integers, isOf, orNull, plain, withNull } from "../reference/types.js";
import { equal, valueAt } from "../reference/values.js";
import { across } from "./across.js";
import { aliases, aliasesText, fieldsOf, items, output, valuesOf, type Output } from "./items.js";

/** One row for each group. Without keys there is one, even of no rows. */
export const grouped =
  (keys: readonly Output[], aggregates: readonly Output[]): Step["rows"] =>
  (rows) => {
    const keysAt = ({ cells }: (typeof rows)[number]) => valuesOf(keys, { cells, rows });
    const groups = keys.length > 0 ? groupsOf(rows, keysAt).map(({ members }) => members) : [rows];
    return unordered(
      groups.map((group) => ({
        ...(keys.length > 0 ? shownKeys(keysAt(group[0])) : {}),
        ...valuesOf(aggregates, { cells: {}, rows, group }),
      })),
    );
  };

export const agg: Verb = (steps) => {
  const { texts, outputs: keys } = items(steps, comparable, 0, 2);
  const spread = steps.dice.at("across").chance(0.15)
    ? across(steps, anything, { per: "group", affixes: true })
    : undefined;
  const drawn = spread?.outputs ?? aliases(steps.terms({ per: "group" }), anything, keys.length > 0 ? 0 : 1, 4);
  const aggregates = drawn.map((one) => ({
    ...one,
    type: orNull(one.type, keys.length === 0 && isNullWithoutRows(one.term)),
  }));
  const grouping = keys.length > 0 || steps.dice.chance(0.2) ? steps.call("groupBy", ...texts) : "";
  return {
    call: grouping + steps.call("agg", `(c) => (${spread?.text ?? aliasesText(aggregates)})`),
    fields: fieldsOf([...keys, ...aggregates]),
    isSorted: false,
    rows: grouped(keys, aggregates),
  };
};

export const countGroups: Verb = (steps) => {
  const { texts, outputs: keys } = items(steps, comparable, 0, 2);
  const counted = output(
    "count",
    term("", plain("int64"), [], ({ group = [] }) => BigInt(group.length)),
  );
  return {
    call: steps.call("groupBy", ...texts) + steps.call("count"),
    fields: fieldsOf([...keys, counted]),
    isSorted: false,
    rows: grouped(keys, [counted]),
  };
};

export const pivot: Verb = (steps) => {
  const { dice } = steps;
  const { texts, outputs: keys } = items(steps, comparable, 0, 2);
  const by = steps.attribute(({ type }) => isOf([...integers, "string", "boolean"], type));
  const type = withNull(dice.slips() ? anything.example(dice) : by.type, false);
  const drawn = dice.several(1, 3).map((own) => randomValue(own, type));
  const values = uniquelyNamed(drawn.map((value) => ({ name: `${value as string}`, value })));
  dice.require(values.every(({ name }) => !name.startsWith("\0")));
  const cell = steps.terms({ per: "group" }).of(anything);
  const cells = values.map(({ name, value }) =>
    output(
      name,
      narrowed("", cell, (row) => equal(valueAt(row.cells, by.segments), value)),
    ),
  );
  const list = arrayText(values.map(({ value }) => valueText(value, type)));
  return {
    call: steps.call("groupBy", ...texts) + steps.call("pivot", quote(by.path), list, `(c) => ${cell.text}`),
    fields: fieldsOf([...keys, ...cells]),
    isSorted: false,
    rows: grouped(keys, cells),
  };
};
