import { inferredType, showsAll } from "../reference/inferred.js";
import { raw } from "../reference/models.js";
import * as types from "../reference/types.js";
import type { Field, Type } from "../reference/types.js";
import type { Struct } from "../reference/values.js";
import { randomValue } from "./data.js";
import { found, type Dice } from "./dice.js";
import { randomLayout } from "./layouts.js";
import { arrayText, objectText, quote, schemaText, specText, valueText } from "./print.js";
import { asDeclared, inKeyOrder, randomFields, randomName, randomType } from "./schemas.js";
import { declared, type Sheet } from "./sheet.js";
import { derivedSchemaText, inputText } from "./spellings.js";

export const randomRows = (dice: Dice, row: Type, least: number, most: number): Struct[] =>
  dice.several(least, most).map((own) => randomValue(own, row) as Struct);

/** Random rows of these columns. */
export function source(dice: Dice, given: readonly Field[]): Sheet {
  const row = asDeclared(types.struct(given));
  const isStored = dice.game.writers !== undefined && !dice.game.wild && !dice.game.plant;
  const data = randomRows(dice, row, 0, isStored ? 16 : 8);
  const sheet = inMemory(dice, row, data);
  return isStored ? declared(dice, fromFile(dice, sheet.text, row.fields, data), sheet, sheet.statements) : sheet;
}

export function inMemory(dice: Dice, row: Type, data: readonly Struct[]): Sheet {
  const { fields } = row;
  const verb = dice.pick(["fromRows", "fromRows", "fromColumns", "fromTuples"]);
  const own = dice.at("spelling");
  const isInferred = showsAll(data, row) && specText(inferredType(row)) === specText(types.withNull(row, true));
  const rowText = (cells: Struct, index: number) => {
    if (!isInferred) return inputText(own, cells, row);
    // The first row gives the order of the columns, and a map's structs are not written out in its type.
    const kept = fields.filter(({ name }) => index === 0 || cells[name] !== null || types.hasMap(row));
    return valueText(cells, types.struct(kept));
  };
  const cell = (cells: Struct, { name, type }: Field) =>
    isInferred ? valueText(cells[name], type) : inputText(own, cells[name], type);
  const text = {
    fromRows: () => arrayText(data.map(rowText)),
    fromColumns: () => objectText(fields.map((field) => [field.name, arrayText(data.map((one) => cell(one, field)))])),
    fromTuples: () => arrayText(data.map((cells) => arrayText(fields.map((field) => cell(cells, field))))),
  }[verb]();
  const names = verb === "fromTuples" ? `, ${arrayText(fields.map(({ name }) => quote(name)))}` : "";
  dice.game.uses.push(isInferred ? `${verb} without a schema` : verb);
  const rows = data.map((cells, index) => ({ cells, place: dice.game.onSpark ? 0 : index, sortPlace: 0 }));
  return declared(dice, `${verb}(${text}${isInferred ? names : `, ${derivedSchemaText(own, fields)}`})`, {
    model: raw,
    fields,
    isSorted: false,
    rows: () => rows,
  });
}

const readers = { parquet: "readParquet", arrow: "readArrow", json: "readJson", csv: "readCsv" };

/** The text of a call that stores `dataset`, whose `count` rows have the values of `data`, and reads it back. */
export function fromFile(
  dice: Dice,
  dataset: string,
  fields: readonly Field[],
  data: readonly Struct[],
  count = data.length,
): string {
  const layout = randomLayout(dice.fork(), types.struct(fields), data, count);
  const [, reader] = found(Object.entries(readers).find(([format]) => layout.extension.startsWith(format)));
  dice.game.uses.push(`${reader} of ${layout.writer}`);
  return `${reader}(await stored(${dataset}, ${JSON.stringify(layout)}), ${schemaText(fields)})`;
}

function graphFields(dice: Dice): Field[] {
  const part = (): Type => {
    const id = { name: randomName(dice), type: types.withNull(randomType(dice, types.scalars), false) };
    const more = randomFields(dice, 2, [...types.scalars, "list"], 1);
    return types.struct(inKeyOrder([id, ...more]));
  };
  const node = part();
  const parts = { source: node, dest: dice.chance(0.8) ? node : part(), edge: part() };
  return Object.entries(parts).map(([name, type]) => ({ name, type }));
}

export function randomColumns(dice: Dice): Field[] {
  const [isGraph, isFlat] = [dice.chance(0.1), dice.chance(dice.game.writers ? 0.5 : 0.3)];
  if (isGraph) return graphFields(dice);
  const fields = randomFields(dice, 8, isFlat ? types.scalars : types.kinds);
  return dice.at("inferred").chance(0.15) ? [...inferredType(types.struct(fields)).fields] : fields;
}
