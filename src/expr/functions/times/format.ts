import type { Or } from "../../../schema/static.js";
import { Refusal } from "../arguments.js";
import { plainText } from "../strings/searching.js";
import type { Zone } from "./zone.js";

/** The tokens of a format, by the field that they stand for. */
const dateFields = {
  year: ["yyyy", "yy"],
  month: ["M", "MM", "MMM", "MMMM"],
  day: ["d", "dd"],
  weekday: ["EEE", "EEEE"],
} as const;

const clockFields = {
  hour: ["H", "HH", "h", "hh"],
  minute: ["m", "mm"],
  second: ["s", "ss"],
  fraction: ["S", "SS", "SSS", "SSSS", "SSSSS", "SSSSSS"],
  half: ["a"],
  offset: ["XX", "XXX"],
} as const;

type DateToken = (typeof dateFields)[keyof typeof dateFields][number];
export type Token = DateToken | (typeof clockFields)[keyof typeof clockFields][number];
export type FormatField = keyof typeof dateFields | keyof typeof clockFields;

export type FormatSettings = { format: string; zone: Zone };

/** A token, or text that stands for itself. */
export type Piece = { readonly token: Token; readonly field: FormatField } | string;

const unclosed = "A quote in the format is not closed: write '' for the character";
const unknownToken = <T extends string>(token: T) =>
  `'${token}' means nothing in a format: use tokens as in yyyy-MM-dd HH:mm:ss, and put other letters in single quotes` as const;
const notOfDate = <T extends string>(token: T) =>
  `'${token}' is part of a time, which a date lacks: use a timestamp, or MM for the month` as const;
const readTwice = <F extends string>(field: F) =>
  `The format reads the ${field} twice: MM is the month and mm the minute` as const;
const halfDay = "To read a 12-hour clock the format needs both h and a: use HH alone for 24 hours";

type Ascii = Letters<"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ">;
type Letters<S, Found = never> = S extends `${infer C}${infer Rest}` ? Letters<Rest, Found | C> : Found;

/** The runs of one letter outside quotes: "d 'of' MMM" gives ["d", "MMM"]. A quote left open comes last, as "'". */
type Runs<F, Run extends string = "", Done extends string[] = []> = F extends `${infer C}${infer Rest}`
  ? Run extends `${C}${string}`
    ? Runs<Rest, `${Run}${C}`, Done>
    : C extends "'"
      ? Rest extends `${string}'${infer After}`
        ? Runs<After, "", Ended<Done, Run>>
        : [...Ended<Done, Run>, "'"]
      : Runs<Rest, C extends Ascii ? C : "", Ended<Done, Run>>
  : Ended<Done, Run>;

type Ended<Done extends string[], Run extends string> = Run extends "" ? Done : [...Done, Run];

type RunsProblem<R, Kind> = R extends [infer Run extends string, ...infer Rest]
  ? Run extends (Kind extends "date" ? DateToken : Token)
    ? RunsProblem<Rest, Kind>
    : Run extends Token
      ? ReturnType<typeof notOfDate<Run>>
      : Run extends "'"
        ? typeof unclosed
        : ReturnType<typeof unknownToken<Run>>
  : never;

export type FormatProblem<F, Kind> = RunsProblem<Runs<F>, Kind>;

type Fields = typeof dateFields & typeof clockFields;
type FieldOf<Run> = { [F in FormatField]: Run extends Fields[F][number] ? F : never }[FormatField];

type TwiceProblem<R, Seen = never> = R extends [infer Run, ...infer Rest]
  ? FieldOf<Run> extends Seen
    ? ReturnType<typeof readTwice<FieldOf<Run>>>
    : TwiceProblem<Rest, Seen | FieldOf<Run>>
  : never;

type HalfDayProblem<Run> = [Run & ("h" | "hh")] extends [never]
  ? "a" extends Run
    ? typeof halfDay
    : never
  : "a" extends Run
    ? never
    : typeof halfDay;

export type ParseFormatProblem<F, Kind> = F extends string
  ? Or<FormatProblem<F, Kind>, Or<TwiceProblem<Runs<F>>, HalfDayProblem<Runs<F>[number]>>>
  : never;

const pieces = new Map<string, Piece>(
  Object.entries({ ...dateFields, ...clockFields }).flatMap(([field, tokens]) =>
    tokens.map((token): [string, Piece] => [token, { token, field: field as FormatField }]),
  ),
);

export function piecesOf(format: string, kind: string): Piece[] {
  return Array.from(format.matchAll(/''|'((?:[^']|'')*)'|([a-zA-Z])\2*|'|[^a-zA-Z']+/g), ([text, quoted, letter]) => {
    if (text === "'") throw new Refusal(unclosed);
    if (letter === undefined) return (quoted ?? text).replaceAll("''", "'");
    const piece = pieces.get(text);
    if (typeof piece !== "object") throw new Refusal(unknownToken(text));
    if (kind === "date" && piece.field in clockFields) throw new Refusal(notOfDate(text));
    return piece;
  });
}

export function checkedFormat(value: unknown, kind: "date" | "timestamp"): string {
  const format = plainText(value, "A format");
  piecesOf(format, kind);
  return format;
}

export function checkedParseFormat(value: unknown, kind: "date" | "timestamp"): string {
  const format = plainText(value, "A format");
  const tokens = piecesOf(format, kind).filter((piece) => typeof piece === "object");
  const fields = tokens.map(({ field }) => field);
  const twice = fields.find((field, index) => fields.indexOf(field) < index);
  if (twice) throw new Refusal(readTwice(twice));
  if (tokens.some(({ token }) => token.startsWith("h")) !== fields.includes("half")) throw new Refusal(halfDay);
  return format;
}
