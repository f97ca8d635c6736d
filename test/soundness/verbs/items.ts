import { randomValue } from "../generate/data.js";
import { arrayText, objectText, quote, specText } from "../generate/print.js";
import { asDeclared, inKeyOrder, randomName, varied } from "../generate/schemas.js";
import type { Steps } from "../generate/steps.js";
import { bare, evaluate, term, type Place, type Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import type { Want } from "../generate/want.js";
import { cellsOf } from "../reference/edit.js";
import { hidesAny, plain, type Attribute, type Field } from "../reference/types.js";
import { valueAt, type Struct } from "../reference/values.js";
import { across } from "./across.js";
import { selector } from "./selectors.js";

/** A column of a result. */
export interface Output extends Field {
  readonly term: Term;
}

export const output = (name: string, made: Term): Output => ({ name, type: made.type, term: made });
export const fieldsOf = (outputs: readonly Field[]): Field[] => outputs.map(({ name, type }) => ({ name, type }));
export const valuesOf = (outputs: readonly Output[], place: Place): Struct =>
  cellsOf(outputs, (one) => evaluate(one.term, place));

export const byPath = ({ path, type, segments }: Attribute): Term =>
  term(quote(path), type, [], ({ cells }) => valueAt(cells, segments));

/** What a verb takes without a callback: a path, or a plain value that is no text. */
export function plainArgument(steps: Steps, want: Want): Term {
  const type = plain(steps.dice.pick(["float64", "int64", "boolean", "timestamp", "binary"]));
  if (steps.dice.chance(0.25) && want.accepts(type)) return bare(randomValue(steps.dice, type), type);
  return byPath(steps.attribute((one) => want.accepts(one.type)));
}

export const aliasesText = (outputs: readonly Output[]): string =>
  objectText(outputs.map((one) => [one.name, one.term.text]));

/** The entries of an object of expressions. */
export const aliases = (terms: Terms, want: Want, least: number, most: number): Output[] =>
  inKeyOrder(terms.dice.several(least, most).map((dice) => output(randomName(dice), terms.on(dice).of(want))));

interface Item {
  readonly text: string;
  readonly outputs: Output[];
  /** The paths that it names itself, which a selector then leaves out. */
  readonly paths?: readonly string[];
  readonly isSelector?: boolean;
}

function item(steps: Steps, want: Want): Item {
  const form = steps.dice.pick([
    "path",
    "path",
    "paths",
    "aliases",
    "callback",
    "callback",
    "selector",
    "col",
    "across",
  ]);
  if (form === "selector") {
    const { text, columns } = selector(steps, ({ type }) => want.accepts(type));
    return { text, outputs: columns.map((one) => output(one.name, byPath(one))), isSelector: true };
  }
  if (form === "col") {
    const one = steps.attribute(({ type }) => want.accepts(type) && !hidesAny(type));
    const type = asDeclared(varied(steps.dice.fork(), one.type, true));
    const outputs = [output(one.name, { ...byPath(one), type })];
    return { text: `col(${quote(one.path)}, ${specText(type)})`, outputs, paths: [one.path] };
  }
  if (form === "across") {
    const { text, outputs } = across(steps, want, { per: "row", affixes: true });
    return { text: `(c) => ${text}`, outputs };
  }
  if (form === "callback") {
    const outputs = aliases(steps.terms(), want, 1, 3);
    return { text: `(c) => (${aliasesText(outputs)})`, outputs };
  }
  if (form === "aliases") {
    const outputs = [output(randomName(steps.dice), plainArgument(steps, want))];
    return { text: aliasesText(outputs), outputs };
  }
  const fitting = steps.attributes(({ type }) => want.accepts(type));
  const chosen = steps.some(fitting, 1, form === "path" ? 1 : 4);
  const outputs = chosen.map((one) => output(one.name, byPath(one)));
  const texts = outputs.map((one) => one.term.text);
  return { text: form === "path" ? texts[0] : arrayText(texts), outputs, paths: chosen.map(({ path }) => path) };
}

/** The arguments of `select` or `groupBy`. */
export function items(steps: Steps, want: Want, least: number, most: number): { texts: string[]; outputs: Output[] } {
  const all = steps.dice.several(least, most).map((dice) => item(steps.on(dice), want));
  const listed = new Set(all.flatMap(({ paths = [] }) => paths));
  const isNew = ({ name }: Output) => !listed.has(name) && listed.add(name);
  const texts = all.map(({ text }) => (steps.dice.at(text).chance(0.1) ? arrayText([text]) : text));
  return { texts, outputs: all.flatMap(({ outputs, isSelector }) => (isSelector ? outputs.filter(isNew) : outputs)) };
}
