import type { Fields } from "./data-type.js";

declare const others: unique symbol;

/** Inside an operator, one phantom key stands for all the columns of its caller that it did not ask for. */
export type OthersKey = typeof others;

// At run time those columns travel under names that the operator's body cannot clash with.
const mark = "\u0000other";

export const othersPrefix = (operatorRun: number): string => `${mark}${operatorRun}:`;
export const isOther = (name: string): boolean => name.startsWith(mark);
export const ownFields = (fields: Fields): Fields => fields.filter((field) => !isOther(field.name));
export const hasOthers = (fields: Fields): boolean => fields.some((field) => isOther(field.name));

/** Takes the prefix off the names of hidden columns in a message. */
export const withoutPrefixes = (text: string): string => text.replaceAll(new RegExp(`${mark}\\d+:`, "g"), "");

/** What an operator's body sees of `fields`. */
export function visibleFields(fields: Fields): Fields {
  return ownFields(fields).map((field) =>
    field.type.kind === "struct"
      ? { ...field, type: { ...field.type, fields: visibleFields(field.type.fields) } }
      : field,
  );
}

/** In an operator's trial run, the name of the one column that stands for the others of the struct at `path`. */
export const standInFor = (path: readonly string[]): string => othersPrefix(0) + JSON.stringify(path);
