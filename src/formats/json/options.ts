import type { DateOrder } from "../../schema/spellings.js";
import { isText, textRules, texts, type OptionRules } from "../common/options.js";

export interface JsonOptions {
  /** The path of the array of records in the document, such as "features" or "data.items". */
  readonly records?: string;
  /** Such as "utf-8", "utf-16le" or "windows-1252". */
  readonly encoding?: string;
  /** Paths of string columns that also take other JSON values, as their JSON text: `1776` becomes `"1776"`. */
  readonly asText?: readonly string[];
  readonly dateOrder?: DateOrder;
}

export const readRules: OptionRules<JsonOptions> = {
  ...textRules,
  records: ['a path such as "features"', isText],
  asText: texts,
};
