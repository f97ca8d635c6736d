import type { Checked, NullOf } from "../../../schema/static.js";
import type { Column, NumberColumn, StringColumn } from "../../column-types.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { oneOf } from "../arguments.js";
import { strict } from "../result.js";
import { checkedFormat, type FormatProblem, type FormatSettings } from "./format.js";
import { zoneFor, zoneOf, type Zone, type ZoneOptions } from "./zone.js";

const epochUnits = ["second", "millisecond", "microsecond"] as const;
export type EpochUnit = (typeof epochUnits)[number];

export interface DateConversions<in out T, out L> {
  /** As text in a format such as "dd/MM/yyyy" or "EEE, d MMM yyyy". Names are in English. */
  format<F extends string>(format: Checked<F, FormatProblem<F, "date">>): StringColumn<"string" | NullOf<T>, L>;
  /** The instant at which the day starts in a time zone. */
  toTimestamp(options?: ZoneOptions): Column<"timestamp" | NullOf<T>, L>;
}

export interface TimestampConversions<in out T, out L> {
  /** As text in a format such as "yyyy-MM-dd HH:mm:ss", on the zone's clock. Names are in English. */
  format<F extends string>(
    format: Checked<F, FormatProblem<F, "timestamp">>,
    options?: ZoneOptions,
  ): StringColumn<"string" | NullOf<T>, L>;
  /** The day that it is at this instant in a time zone. */
  toDate(options?: ZoneOptions): Column<"date" | NullOf<T>, L>;
  /** The seconds, milliseconds or microseconds since 1970 began in UTC, rounded down. */
  toEpoch(unit: EpochUnit): NumberColumn<"int64" | NullOf<T>, L>;
}

export type ConversionCalls = Calls<"makeDate"> &
  Calls<"fromEpoch" | "toEpoch", { unit: EpochUnit }> &
  Calls<"toDate" | "toTimestamp", { zone: Zone }> &
  Calls<"formatTime", FormatSettings>;

export const epochUnit = (unit: unknown): EpochUnit => oneOf(unit, epochUnits, "unit of an epoch");

const format = (kind: "date" | "timestamp") => (self: Expr, text: unknown, options: unknown) =>
  strict("formatTime", "string", [self], { format: checkedFormat(text, kind), zone: zoneFor(self, options) });

export const dateConversions: Family<DateConversions<unknown, never>> = {
  on: ({ kind }) => kind === "date",
  methods: {
    format: format("date"),
    toTimestamp: (self, options) => strict("toTimestamp", "timestamp", [self], { zone: zoneOf(options) }),
  },
};

export const timestampConversions: Family<TimestampConversions<unknown, never>> = {
  on: ({ kind }) => kind === "timestamp",
  methods: {
    format: format("timestamp"),
    toDate: (self, options) => strict("toDate", "date", [self], { zone: zoneOf(options) }),
    toEpoch: (self, unit) => strict("toEpoch", "int64", [self], { unit: epochUnit(unit) }),
  },
};
