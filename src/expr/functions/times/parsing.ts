import { primitive } from "../../../schema/data-type.js";
import type { Checked, NullOf } from "../../../schema/static.js";
import { call } from "../../build.js";
import type { Column } from "../../column-types.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { Refusal } from "../arguments.js";
import { checkedParseFormat, type FormatSettings, type ParseFormatProblem } from "./format.js";
import { zoneOf, type ZoneOptions } from "./zone.js";

type ParseDate<Null, L> = <F extends string>(
  format: Checked<F, ParseFormatProblem<F, "date">>,
) => Column<"date" | Null, L>;

type ParseTimestamp<Null, L> = <F extends string>(
  format: Checked<F, ParseFormatProblem<F, "timestamp">>,
  options?: ZoneOptions,
) => Column<"timestamp" | Null, L>;

export interface TimeParsing<in out T, out L> {
  /** Reads a date in a format such as "dd/MM/yyyy". Text that does not fit, or names no real day, is a `DataError`. */
  parseDate: ParseDate<NullOf<T>, L>;
  /** Reads a date in a format, giving null for text that does not fit. */
  tryParseDate: ParseDate<null, L>;
  /**
   * Reads a timestamp in a format such as "yyyy-MM-dd HH:mm", on the zone's clock unless the text has an offset. Text
   * that does not fit is a `DataError`.
   */
  parseTimestamp: ParseTimestamp<NullOf<T>, L>;
  /** Reads a timestamp in a format, giving null for text that does not fit. */
  tryParseTimestamp: ParseTimestamp<null, L>;
}

export type TimeParsingCalls = Calls<"parseTime" | "tryParseTime", FormatSettings>;

const parse =
  (name: keyof TimeParsingCalls, kind: "date" | "timestamp") => (self: Expr, format: unknown, options: unknown) => {
    if (kind === "date" && options !== undefined) throw new Refusal("A date has no time zone: leave the options out");
    const type = primitive(kind, self.type.nullable || name === "tryParseTime");
    return call(name, type, [self], { format: checkedParseFormat(format, kind), zone: zoneOf(options) });
  };

export const timeParsing: Family<TimeParsing<unknown, never>> = {
  on: ({ kind }) => kind === "string",
  methods: {
    parseDate: parse("parseTime", "date"),
    tryParseDate: parse("tryParseTime", "date"),
    parseTimestamp: parse("parseTime", "timestamp"),
    tryParseTimestamp: parse("tryParseTime", "timestamp"),
  },
};
