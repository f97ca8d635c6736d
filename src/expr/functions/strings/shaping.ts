import type { NullOf } from "../../../schema/static.js";
import type { NumberColumn, StringColumn } from "../../column-types.js";
import { byName, type Calls, type Family } from "../../family.js";
import type { Expr } from "../../node.js";
import {
  integerArgument,
  textArgument,
  type IntegerArgument,
  type OptionalInteger,
  type OptionalText,
} from "../arguments.js";
import { strict, type Strict } from "../result.js";

type Trim<T, L> = <C = never>(characters?: OptionalText<C>) => Strict<"string", T, L, C>;

type Pad<T, L> = <const N, F = never>(
  length: IntegerArgument<N>,
  fill?: OptionalText<F>,
) => Strict<"string", T, L, N | F>;

export interface Shaping<in out T, out L> {
  /** The number of code points. An emoji such as 😀 counts once, and a combining mark counts for itself. */
  length(): NumberColumn<"int32" | NullOf<T>, L>;
  /** In upper case, by Unicode's rules for no language in particular: ß becomes SS. */
  upper(): StringColumn<T, L>;
  /** In lower case, by Unicode's rules for no language in particular: Σ becomes ς at the end of a word. */
  lower(): StringColumn<T, L>;
  /** Without white space, or without any of `characters`, at either end. */
  trim: Trim<T, L>;
  /** Without white space, or without any of `characters`, at the start. */
  trimStart: Trim<T, L>;
  /** Without white space, or without any of `characters`, at the end. */
  trimEnd: Trim<T, L>;
  /** Padded at the start to `length` code points, with spaces or with `fill`. Longer text stays whole. */
  padStart: Pad<T, L>;
  /** Padded at the end to `length` code points, with spaces or with `fill`. Longer text stays whole. */
  padEnd: Pad<T, L>;
  /** The code points from `start` up to, but without, `end`. Indexes start at 0; negative ones count from the end. */
  slice<const S, const E = never>(start: IntegerArgument<S>, end?: OptionalInteger<E>): Strict<"string", T, L, S | E>;
  /** The text `count` times over; empty for a count below 1. */
  repeat<const N>(count: IntegerArgument<N>): Strict<"string", T, L, N>;
}

export type ShapingCalls = Calls<keyof Shaping<never, never> | "concat">;

/** What JavaScript's `trim` removes. */
const whiteSpace =
  " \t\n\v\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a" +
  "\u2028\u2029\u202f\u205f\u3000\ufeff";

const trim =
  (name: keyof ShapingCalls) =>
  (self: Expr, characters: unknown = whiteSpace) =>
    strict(name, "string", [self, textArgument(characters)]);

const pad =
  (name: keyof ShapingCalls) =>
  (self: Expr, length: unknown, fill: unknown = " ") =>
    strict(name, "string", [self, integerArgument(length), textArgument(fill)]);

export const sliceBounds = (start: unknown, end: unknown): Expr[] =>
  (end === undefined ? [start] : [start, end]).map(integerArgument);

export const shaping: Family<Shaping<unknown, never>> = {
  on: (type) => type.kind === "string",
  takes: { trim: 1, trimStart: 1, trimEnd: 1, padStart: 2, padEnd: 2 },
  methods: {
    length: (self) => strict("length", "int32", [self]),
    upper: (self) => strict("upper", "string", [self]),
    lower: (self) => strict("lower", "string", [self]),
    ...byName(["trim", "trimStart", "trimEnd"], trim),
    ...byName(["padStart", "padEnd"], pad),
    slice: (self, start, end) => strict("slice", "string", [self, ...sliceBounds(start, end)]),
    repeat: (self, count) => strict("repeat", "string", [self, integerArgument(count)]),
  },
};
