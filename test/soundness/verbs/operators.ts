import { unfit } from "../generate/dice.js";
import { specText } from "../generate/print.js";
import { asDeclared } from "../generate/schemas.js";
import { merged, type Sheet } from "../generate/sheet.js";
import type { Verb } from "../generate/steps.js";
import { cellsOf, isWellFormed } from "../reference/edit.js";
import { provides, raw } from "../reference/models.js";
import { computedOnce } from "../reference/table.js";
import { hiddenMark, hidesAny, isHidden, itemOf, named, plain, struct, type Type } from "../reference/types.js";
import { Open, type Struct, type Value } from "../reference/values.js";
import { eachRow, someOf } from "./columns.js";
import { verbsFor } from "./index.js";

/** A body cannot know that its caller has no other columns, so each struct that it sees has this one. */
const placeholderName = `${hiddenMark}\u0001`;
const placeholderAt = (path: string) => ({ name: placeholderName + path, type: plain("boolean") });

/** `type` as a body sees it that asked for `needed`. */
function hidden(type: Type, needed: Type, path = ""): Type {
  if (needed.kind !== "struct") return needed;
  const fields = type.fields.map((field) => {
    const wanted = named(needed.fields, field.name);
    return wanted
      ? { ...field, type: hidden(field.type, wanted.type, `${path}.${field.name}`) }
      : { ...field, name: hiddenMark + field.name };
  });
  return { ...needed, fields: [...fields, placeholderAt(path)] };
}

function hiddenValue(value: Value, needed: Type, path = ""): Value {
  if (needed.kind !== "struct" || value === null || value instanceof Open) return value;
  const entries = Object.entries(value).map(([name, part]) => {
    const wanted = named(needed.fields, name);
    return wanted ? [name, hiddenValue(part, wanted.type, `${path}.${name}`)] : [hiddenMark + name, part];
  });
  return Object.fromEntries([...entries, [placeholderAt(path).name, true]]);
}

const shown = ({ fields }: Type) =>
  fields
    .filter(({ name }) => !name.startsWith(placeholderName))
    .map((field) => ({
      name: isHidden(field) ? field.name.slice(1) : field.name,
      type: field.type,
      before: field.name,
      // What it hides in turn belongs to an outer operator.
      isUntouched: isHidden(field),
    }));

const restored = (type: Type): Type => ({
  ...type,
  fields: shown(type).map((field) => ({
    name: field.name,
    type: field.isUntouched ? field.type : restored(field.type),
  })),
});

function restoredValue(value: Value, type: Type): Value {
  if (!hidesAny(type) || value === null || value instanceof Open) return value;
  if (type.kind !== "struct") return (value as Value[]).map((item) => restoredValue(item, itemOf(type)));
  return cellsOf(shown(type), ({ before, type: own, isUntouched }) => {
    const part = (value as Struct)[before];
    return isUntouched ? part : restoredValue(part, own);
  });
}

/** A body that empties a struct of its caller, even for one step, is a limit that docs/soundness.md lists. */
const emptyingNoStruct =
  (verb: Verb): Verb =>
  (steps) => {
    const step = verb(steps);
    const { fields } = restored(struct(step.fields ?? []));
    if (fields.length > 0 && !isWellFormed(fields)) throw unfit;
    return step;
  };

export const pipe: Verb = (steps) => {
  const { dice, input } = steps;
  const isWhole = dice.chance(input.model.ids ? 0.8 : 0.1) && !hidesAny(struct(input.fields));
  const needs = isWhole ? asDeclared(struct(input.fields)) : struct(someOf(steps, input.fields));
  const model = dice.chance(0.6) && input.model.allows(needs.fields) ? input.model : raw;
  if (steps.depth === 0) throw unfit;
  dice.require(provides(input.fields, needs.fields));
  const isRight = provides(input.fields, needs.fields);
  const start: Sheet = {
    ...input,
    model,
    fields: hidden(isRight ? struct(input.fields) : needs, needs).fields,
    text: dice.game.newName("given"),
    inBody: true,
    rows: computedOnce(() => eachRow(({ cells }) => hiddenValue(cells, needs) as Struct)(input.rows())),
  };
  const body = steps.further(start, 3, (of) => verbsFor(of).map(emptyingNoStruct));
  const result = struct(body.fields);
  dice.require(isWellFormed(restored(result).fields));
  const text = `operator(${model.text}, ${specText(needs)}, (${start.text}) => ${body.text})`;
  const name = dice.chance(0.5) && !input.inBody ? dice.game.newName("op") : undefined;
  return {
    call: steps.call("pipe", name ?? text),
    model: body.model,
    fields: restored(result).fields,
    isSorted: body.isSorted,
    statements: merged(body.statements, name ? [{ name, text }] : []),
    rows: () => eachRow(({ cells }) => restoredValue(cells, result) as Struct)(body.rows()),
  };
};

export const pipeFunction: Verb = (steps) => {
  const start: Sheet = { ...steps.input, text: steps.dice.game.newName("given"), inBody: true };
  const { text, model, fields, isSorted, statements, rows } = steps.anyFurther(start, 2);
  return { call: steps.call("pipe", `(${start.text}) => ${text}`), model, fields, isSorted, statements, rows };
};
