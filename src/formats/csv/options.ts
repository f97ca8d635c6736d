import type { DateOrder, DecimalMark } from "../../schema/spellings.js";
import { flag, isText, oneOf, textRules, texts, type OptionRules } from "../common/options.js";

/** Each option settles something that is otherwise found from the file. */
export interface CsvOptions {
  /** The character between cells. */
  readonly delimiter?: string;
  /** Such as "utf-8", "utf-16le", "windows-1252" or "shift_jis". */
  readonly encoding?: string;
  /** With `false` the file has no header, and its cells match the schema's columns by position. */
  readonly header?: boolean;
  /** With `false` a quote is a character like any other, as in many TSV files. */
  readonly quotes?: boolean;
  /** The number of lines above the header. */
  readonly skipLines?: number;
  /** Cells that mean null in every nullable column, text included. They replace `NA`, `N/A` and `null`. */
  readonly nullValues?: readonly string[];
  /** The other of the two marks groups thousands. */
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /**
   * For `batches()`, which cannot start again: looks for another encoding, mixed line ends and empty rows in all of a
   * large file before the first batch, not only near its ends.
   */
  readonly inspectAll?: boolean;
}

export const readRules: OptionRules<CsvOptions> = {
  ...textRules,
  delimiter: [
    "one ASCII character that is no letter, digit, quote or line end",
    (value) => isText(value) && /^[^\0\r\n"a-zA-Z0-9\x7f-\uffff]$/.test(value),
  ],
  header: flag,
  quotes: flag,
  skipLines: ["a whole number from 0", (value) => Number.isSafeInteger(value) && Number(value) >= 0],
  nullValues: texts,
  decimalMark: oneOf(".", ","),
  inspectAll: flag,
};

export interface WriteCsvOptions {
  /** A comma by default, and a tab for a `.tsv` file. */
  readonly delimiter?: string;
  /**
   * Puts `'` before text that a spreadsheet would run as a formula (it starts with `=`, `+`, `-` or `@`), and a
   * byte-order mark before the file, by which Excel knows UTF-8.
   */
  readonly spreadsheetSafe?: boolean;
}

export const writeRules: OptionRules<WriteCsvOptions> = { delimiter: readRules.delimiter, spreadsheetSafe: flag };
