import type { AggregateCalls } from "./functions/aggregates.js";
import type { ArithmeticCalls } from "./functions/arithmetic.js";
import type { CastCalls } from "./functions/cast.js";
import type { ChoiceCalls } from "./functions/choices.js";
import type { IterationCalls } from "./functions/collections/iteration.js";
import type { ListAccessCalls } from "./functions/collections/list-access.js";
import type { ListShapingCalls } from "./functions/collections/list-shaping.js";
import type { MakingCalls } from "./functions/collections/making.js";
import type { MapCalls } from "./functions/collections/maps.js";
import type { ComparisonCalls } from "./functions/comparison.js";
import type { JsonCalls } from "./functions/json.js";
import type { LogicCalls } from "./functions/logic.js";
import type { NullCalls } from "./functions/nulls.js";
import type { NumberCalls } from "./functions/numbers.js";
import type { RankCalls } from "./functions/ranks.js";
import type { RealCalls } from "./functions/real-functions.js";
import type { StatisticCalls } from "./functions/statistics.js";
import type { BytesCalls } from "./functions/strings/bytes.js";
import type { ReplacingCalls } from "./functions/strings/replacing.js";
import type { SearchingCalls } from "./functions/strings/searching.js";
import type { ShapingCalls } from "./functions/strings/shaping.js";
import type { TimeArithmeticCalls } from "./functions/times/arithmetic.js";
import type { ConversionCalls } from "./functions/times/conversions.js";
import type { TimeParsingCalls } from "./functions/times/parsing.js";
import type { TimePartCalls } from "./functions/times/parts.js";
import type { WhenCalls } from "./functions/when.js";
import type { ShiftCalls } from "./functions/windows.js";

// Every function that a node can name, with the type of its settings. Each family declares its own as `Calls`, the
// builders take no other name, and a dialect does not compile until it has SQL for all of them.

export interface Functions
  extends
    ArithmeticCalls,
    CastCalls,
    ChoiceCalls,
    ComparisonCalls,
    JsonCalls,
    LogicCalls,
    NullCalls,
    NumberCalls,
    RealCalls,
    WhenCalls,
    IterationCalls,
    ListAccessCalls,
    ListShapingCalls,
    MakingCalls,
    MapCalls,
    BytesCalls,
    ShapingCalls,
    SearchingCalls,
    ReplacingCalls,
    TimeArithmeticCalls,
    ConversionCalls,
    TimeParsingCalls,
    TimePartCalls {}

/** Window functions too. */
export interface Aggregates extends AggregateCalls, StatisticCalls, ShiftCalls, RankCalls {}

export type FunctionName = keyof Functions;
export type AggregateName = keyof Aggregates;

/** The names that take no settings. */
export type PlainFunction = WithoutSettings<Functions>;
export type PlainAggregate = WithoutSettings<Aggregates>;

type WithoutSettings<All> = { [Name in keyof All]: All[Name] extends undefined ? Name : never }[keyof All];

/** A builder's last parameter, which is there only if the function has settings. */
export type SettingsArgument<Settings> = Settings extends undefined ? [] : [settings: Settings];
