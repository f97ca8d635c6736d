import { objectText, quote } from "../generate/print.js";
import { inKeyOrder, uniquelyNamed } from "../generate/schemas.js";
import type { Steps, Verb } from "../generate/steps.js";
import { anything } from "../generate/want.js";
import { cellsOf } from "../reference/edit.js";
import { addressable, named } from "../reference/types.js";
import { across } from "./across.js";
import { eachRow } from "./columns.js";
import { aliasesText, fieldsOf, output, plainArgument, valuesOf } from "./items.js";

// The forms of add, update and rename that take an object.

function values(steps: Steps, names: readonly string[], affixes: boolean) {
  const form = steps.dice.pick(["object", "callback", "callback", "across"]);
  if (form === "across") {
    const { text, outputs } = across(steps, anything, { per: "row", affixes });
    return { text: `(c) => ${text}`, outputs };
  }
  const value = (own: Steps) => (form === "object" ? plainArgument(own, anything) : own.terms().of(anything));
  const outputs = inKeyOrder(uniquelyNamed(names.map((name) => output(name, value(steps.on(steps.dice.at(name)))))));
  return { text: form === "object" ? aliasesText(outputs) : `(c) => (${aliasesText(outputs)})`, outputs };
}

export const addSeveral: Verb = (steps) => {
  const { dice, input } = steps;
  const { text, outputs } = values(
    steps,
    dice.several(1, 3).map((own) => steps.on(own).newName(input.fields)),
    true,
  );
  const structs = addressable(input.fields).filter(({ type }) => type.kind === "struct");
  dice.require(outputs.every(({ name }) => structs.every(({ path }) => !name.startsWith(`${path}.`))));
  return {
    call: steps.call("add", text),
    fields: [...input.fields, ...fieldsOf(outputs)],
    rows: eachRow((place) => ({ ...place.cells, ...valuesOf(outputs, place) })),
  };
};

export const updateSeveral: Verb = (steps) => {
  const { text, outputs } = values(
    steps,
    steps.some(steps.columns(), 1, 3).map(({ path }) => path),
    false,
  );
  return {
    call: steps.call("update", text),
    fields: fieldsOf(steps.input.fields.map((field) => named(outputs, field.name) ?? field)),
    rows: eachRow((place) => ({ ...place.cells, ...valuesOf(outputs, place) })),
  };
};

export const renameSeveral: Verb = (steps) => {
  const { dice, input } = steps;
  const olds = steps.some(steps.columns(), 1, 3).map(({ path }) => path);
  const newName = (at: number) => (dice.chance(0.4) ? olds[(at + 1) % olds.length] : steps.newName(input.fields));
  const names = new Map(olds.map((old, at) => [old, newName(at)]));
  const fields = input.fields.map(({ name, type }) => ({ name: names.get(name) ?? name, type, before: name }));
  return {
    call: steps.call("rename", objectText([...names].map(([old, name]) => [old, quote(name)]))),
    fields: fieldsOf(fields),
    rows: eachRow(({ cells }) => cellsOf(fields, ({ before }) => cells[before])),
  };
};
