import { dateOf, micros } from "../reference/calendar.js";
import * as types from "../reference/types.js";
import type { Field, Type } from "../reference/types.js";
import type { Struct, Value } from "../reference/values.js";
import type { Dice } from "./dice.js";
import { arrayText, objectText, quote, schemaText, specText, valueText } from "./print.js";

// The other ways in which a program can write a value or a schema.

export const isTime = (type: Type): boolean => types.isOf(["date", "timestamp"], type);

const offsets: [text: string, minutes: bigint][] = [
  ["", 0n],
  ["Z", 0n],
  ["+05:30", 330n],
  ["-0800", -480n],
  ["+14", 840n],
];

/** ISO 8601 text for a date or a timestamp; undefined if its year has no four digits. */
export function timeText(dice: Dice, value: bigint, { kind }: Type): string | undefined {
  const [offset, minutes] = kind === "date" ? offsets[0] : dice.pick(offsets);
  const wall = kind === "date" ? value * micros.day : value + minutes * micros.minute;
  const [day, clock] = dateOf(wall).toISOString().slice(0, -1).split("T");
  if (day.length > 10) return undefined;
  const full = clock + String(((wall % 1000n) + 1000n) % 1000n).padStart(3, "0");
  const time = dice.chance(0.7) ? full.replace(/\.?0*$/, "").replace(/(?<=:\d\d):00$/, "") : `${full}999`;
  const isBare = kind === "date" || (time === "00:00" && offset === "");
  return quote(isBare ? day : day + dice.pick(["T", "T", " "]) + time + offset);
}

/** A value, with what may stand for its parts: text for a time, a number for an int64, and nothing for null. */
export function inputText(dice: Dice, value: Value, type: Type): string {
  const isOther = dice.chance(0.5);
  if (value === null) return isOther ? "undefined" : "null";
  if (type.kind === "list")
    return arrayText((value as Value[]).map((item) => inputText(dice, item, types.itemOf(type))));
  if (type.kind === "struct") {
    const fieldText = ({ name, type: own }: Field) => {
      const part = (value as Struct)[name];
      return part === null && dice.chance(0.5) ? undefined : inputText(dice, part, own);
    };
    return objectText(type.fields.map((field) => [field.name, fieldText(field)]));
  }
  if (isOther && type.kind === "int64" && Number.isSafeInteger(Number(value))) return String(Number(value));
  return (isOther && isTime(type) && timeText(dice, value as bigint, type)) || valueText(value, type);
}

/** A schema of these fields, declared as it is or made from another. */
export function derivedSchemaText(dice: Dice, fields: readonly Field[]): string {
  const way = dice.pick(["", "", "", "extend", "pick", "omit"]);
  const spare = { name: "spare", type: types.plain("int8") };
  if (way === "" || (way === "extend" && fields.length < 2)) return schemaText(fields);
  dice.game.uses.push(`schema.${way}`);
  if (way === "omit") return `${schemaText([...fields, spare])}.omit("spare")`;
  if (way === "pick") {
    const all = dice.shuffled([...fields, spare], ({ name }) => name);
    return `${schemaText(all)}.pick(${fields.map(({ name }) => quote(name)).join(", ")})`;
  }
  const cut = dice.integer(1, fields.length - 1);
  const rest = fields.slice(cut);
  return `${schemaText(fields.slice(0, cut))}.extend(${dice.chance(0.5) ? schemaText(rest) : specText(types.struct(rest))})`;
}
