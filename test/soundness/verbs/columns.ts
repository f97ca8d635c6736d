import { quote, schemaText } from "../generate/print.js";
import { asDeclared, varied } from "../generate/schemas.js";
import type { Step } from "../generate/sheet.js";
import type { Steps, Verb } from "../generate/steps.js";
import { evaluate, term, type Place } from "../generate/term.js";
import { anything } from "../generate/want.js";
import { cellsOf, editCells, editFields, replaceCell, replaceField } from "../reference/edit.js";
import { provides } from "../reference/models.js";
import { attributesOf, hidesAny, isHidden, struct, type Field, type Type } from "../reference/types.js";
import { Open, outside, valueAt, type Struct, type Value } from "../reference/values.js";
import { fieldsOf, items, plainArgument, valuesOf } from "./items.js";
import { pathsOrSelector } from "./selectors.js";

export const eachRow =
  (change: (place: Place) => Struct): Step["rows"] =>
  (rows) =>
    rows.map((row) => ({ ...row, cells: change({ cells: row.cells, rows }) }));

export const select: Verb = (steps) => {
  const { texts, outputs } = items(steps, anything, 1, 4);
  return {
    call: steps.call("select", ...texts),
    fields: fieldsOf(outputs),
    rows: eachRow((place) => valuesOf(outputs, place)),
  };
};

export const add: Verb = (steps) => {
  const { dice, input } = steps;
  const [inside, isPlain] = [dice.chance(input.model.ids ? 1 : 0.3), dice.chance(0.12)];
  const parent = steps.attributes(({ type }) => inside && type.kind === "struct").at(0);
  const name = steps.newName(parent?.type.fields ?? input.fields);
  const [path, segments] = parent ? [`${parent.path}.${name}`, parent.segments] : [name, []];
  dice.require(!name.includes(".") && attributesOf(input.fields).every((one) => one.path !== path));
  const value = isPlain ? plainArgument(steps, anything) : steps.terms().of(anything);
  return {
    call: steps.call("add", quote(path), isPlain ? value.text : `(c) => ${value.text}`),
    fields: editFields(input.fields, segments, (all) => [...all, { name, type: value.type }]),
    rows: eachRow((place) => {
      for (const early of value.upFront) early(place);
      return editCells(place.cells, segments, (all) => ({ ...all, [name]: evaluate(value, place) }));
    }),
  };
};

export const update: Verb = (steps) => {
  const { path, name, segments, declared } = steps.attribute();
  const old = term("old", declared, [], ({ cells }) => valueAt(cells, segments));
  const value = steps.terms({ old }).of(anything);
  return {
    call: steps.call("update", quote(path), `(old, c) => ${value.text}`),
    fields: replaceField(steps.input.fields, segments, [{ name, type: value.type }]),
    rows: eachRow(({ cells, rows }) => {
      const present = () => rows.filter((row) => outside(valueAt(row.cells, segments.slice(0, -1))) !== null);
      return replaceCell(cells, segments, () => ({ [name]: evaluate(value, { cells, rows: present() }) }));
    }),
  };
};

export const rename: Verb = (steps) => {
  const { path, segments, declared } = steps.attribute();
  const name = steps.newName(steps.input.fields);
  return {
    call: steps.call("rename", quote(path), quote(name)),
    fields: replaceField(steps.input.fields, segments, [{ name, type: declared }]),
    rows: eachRow(({ cells }) => replaceCell(cells, segments, (old) => ({ [name]: old }))),
  };
};

export const drop: Verb = (steps) => {
  const { text, columns: gone } = pathsOrSelector(steps, steps.some(steps.attributes(), 1, 3));
  const paths = gone.map(({ segments }) => segments).toSorted((a, b) => b.length - a.length);
  return {
    call: steps.call("drop", text),
    fields: paths.reduce((fields, path) => replaceField(fields, path, []), steps.input.fields),
    rows: eachRow(({ cells }) => paths.reduce((rest, path) => replaceCell(rest, path, () => ({})), cells)),
  };
};

/** Some of `fields`, as a program may ask for them: with fewer fields in structs, in any order, with more nulls. */
export function someOf(steps: Steps, fields: readonly Field[]): readonly Field[] {
  const { dice } = steps;
  const known = fields.filter((field) => !isHidden(field) && (field.type.kind === "struct" || !hidesAny(field.type)));
  const shuffled = dice.shuffled(known, ({ name }) => name);
  const chosen = steps.some(shuffled, 1, 5).map(({ name, type }) => {
    const own = dice.at(name);
    const inner = type.kind === "struct" ? someOf(steps.on(own), type.fields) : type.fields;
    return { name, type: own.slips() ? anything.example(own) : varied(own, { ...type, fields: inner }, !own.slips()) };
  });
  return asDeclared(struct(chosen)).fields;
}

function cutDown(value: Value, type: Type): Value {
  if (type.kind !== "struct" || value === null || value instanceof Open) return value;
  return cellsOf(type.fields, (field) => cutDown((value as Struct)[field.name], field.type));
}

export const expect: Verb = (steps) => {
  const { dice, input } = steps;
  const fields = someOf(steps, input.fields);
  dice.require(provides(input.fields, fields));
  // A set of names gives Unknown, from which `expect` is the way back.
  const names = JSON.stringify(fields.map(({ name }) => name));
  const isVague = dice.chance(0.4) && !dice.game.wild;
  const vague = isVague ? (dice.chance(0.5) ? steps.call("untyped") : `.select(new Set(${names}))`) : "";
  return {
    call: vague + steps.call("expect", schemaText(fields)),
    fields,
    rows: eachRow(({ cells }) => cutDown(cells, struct(fields)) as Struct),
  };
};
