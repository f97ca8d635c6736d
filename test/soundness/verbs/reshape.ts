import { found } from "../generate/dice.js";
import { optionsText, quote } from "../generate/print.js";
import type { Verb } from "../generate/steps.js";
import { cellsOf, replaceCell, replaceField, without } from "../reference/edit.js";
import { spread } from "../reference/table.js";
import { alike, isHidden, itemOf, orNull, plain, struct, unify, type Attribute } from "../reference/types.js";
import { outside, valueAt, type Value } from "../reference/values.js";
import { eachRow } from "./columns.js";
import { listOrSelector } from "./selectors.js";

export const explode: Verb = (steps) => {
  const { path, name, segments, declared } = steps.attribute(({ type }) => ["list", "map"].includes(type.kind));
  const keepEmpty = steps.dice.pick([undefined, false, true]);
  return {
    call: steps.call("explode", quote(path) + optionsText({ keepEmpty })),
    fields: replaceField(steps.input.fields, segments, [{ name, type: orNull(itemOf(declared), keepEmpty === true) }]),
    rows: (rows) =>
      spread(rows, ({ cells }) => {
        const items = (outside(valueAt(cells, segments)) ?? []) as Value[];
        const kept = items.length === 0 && keepEmpty ? [null] : items;
        return kept.map((item) => replaceCell(cells, segments, () => ({ [name]: item })));
      }),
  };
};

export const nest: Verb = (steps) => {
  const { text, columns: inner } = listOrSelector(steps, steps.some(steps.columns(), 1, 3));
  const names = inner.map(({ name }) => name);
  const name = steps.newName(steps.input.fields.filter((field) => !names.includes(field.name)));
  const nested = { name, type: struct(inner.map((one) => ({ name: one.name, type: one.type }))) };
  return {
    call: steps.call("nest", quote(name), text),
    fields: steps.input.fields.flatMap((one) => (one.name === names[0] ? nested : names.includes(one.name) ? [] : one)),
    rows: eachRow(({ cells }) => ({ ...without(cells, names), [name]: cellsOf(inner, (one) => cells[one.name]) })),
  };
};

export const flatten: Verb = (steps) => {
  const { path, segments, declared } = steps.attribute(
    ({ type }) => type.kind === "struct" && !type.fields.some(isHidden),
  );
  const prefix = steps.dice.pick([undefined, undefined, "", "p_", "a.", "2"]);
  const lifted = declared.fields.map(({ name, type }) => ({
    name: (prefix ?? "") + name,
    type: orNull(type, declared.nullable),
    before: name,
  }));
  return {
    call: steps.call("flatten", quote(path) + optionsText({ prefix })),
    fields: replaceField(steps.input.fields, segments, lifted),
    rows: eachRow(({ cells }) =>
      replaceCell(cells, segments, (old) => cellsOf(lifted, ({ before }) => valueAt(old, [before]))),
    ),
  };
};

export const unpivot: Verb = (steps) => {
  const { dice, input } = steps;
  const columns = steps.columns();
  const first = found(columns.find((a) => columns.some((b) => a !== b && alike(a.type, b.type))) ?? columns.at(0));
  const others = steps.columns((one) => one.name !== first.name && alike(one.type, first.type));
  const isAlike = (one: Attribute) => alike(one.type, first.type);
  const { text: list, columns: melted } = listOrSelector(steps, [first, ...steps.some(others, 0, 4)], isAlike);
  found(melted.at(0));
  const names = melted.map(({ name }) => name);
  const kept = input.fields.filter(({ name }) => !names.includes(name));
  const [givenName, givenValue] = [0, 1].map(() => (dice.chance(0.5) ? steps.newName(kept) : undefined));
  const [name, value] = [givenName ?? "name", givenValue ?? "value"];
  return {
    call: steps.call("unpivot", list + optionsText({ name: givenName, value: givenValue })),
    fields: [...kept, { name, type: plain("string") }, { name: value, type: unify(...melted.map(({ type }) => type)) }],
    rows: (rows) =>
      spread(rows, ({ cells }) => names.map((one) => ({ ...without(cells, names), [name]: one, [value]: cells[one] }))),
  };
};
