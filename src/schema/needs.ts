import { fieldNamed, namesOf, typeName, typeText, type DataType, type Fields } from "./data-type.js";
import type { Problem } from "./errors.js";
import { nearestNames } from "./nearest.js";
import type { NonNull, NotStruct, NullOf, TypeName } from "./static.js";
import { structDifference, type StructDifference } from "./struct-difference.js";
import { fits, type Fits } from "./unify.js";

const missing = <Who extends string, P extends string, T extends string>(who: Who, path: P, wanted: T) =>
  `${who} needs '${path}' (${wanted}), which is missing: add it, or rename a column to it` as const;

const nullable = <Who extends string, P extends string>(who: Who, path: P) =>
  `${who} needs '${path}' to be non-null: use dropNulls or fillNull first` as const;

const mistyped = <Who extends string, P extends string, W extends string, F extends string>(
  who: Who,
  path: P,
  wanted: W,
  found: F,
) => `${who} needs '${path}' to be ${wanted}, but it is ${found}: cast it first` as const;

/** Why `S` lacks the attributes `Needs`. It may have more, also inside structs, and be non-null where they are not. */
export type NeedsProblem<Who extends string, Needs, S, Prefix extends string = ""> = {
  [K in keyof Needs & string]: K extends keyof S
    ? AttributeProblem<Who, Needs[K], S[K], `${Prefix}${K}`>
    : ReturnType<typeof missing<Who, `${Prefix}${K}`, TypeName<Needs[K]>>>;
}[keyof Needs & string];

type AttributeProblem<Who extends string, Wanted, Found, P extends string> = [NullOf<Found>] extends [NullOf<Wanted>]
  ? [Extract<NonNull<Wanted | Found>, NotStruct>] extends [never]
    ? NeedsProblem<Who, NonNull<Wanted>, NonNull<Found>, `${P}.`>
    : Fits<Found, Wanted> extends true
      ? never
      : StructDifference<Wanted, Found, ReturnType<typeof mistyped<Who, P, TypeName<Wanted>, TypeName<Found>>>, `${P}.`>
  : ReturnType<typeof nullable<Who, P>>;

export function needsProblems(who: string, needs: Fields, fields: Fields, prefix = ""): Problem[] {
  return needs.flatMap(({ name, type }) => {
    const column = prefix + name;
    const found = fieldNamed(fields, name)?.type;
    if (found) return attributeProblems(who, type, found, column);
    const nearest = nearestNames(name, namesOf(fields)).map((near) => prefix + near);
    return [{ message: missing(who, column, typeName(type)), column, expected: typeText(type), nearest }];
  });
}

function attributeProblems(who: string, wanted: DataType, found: DataType, column: string): Problem[] {
  const details = { column, expected: typeText(wanted), found: typeText(found) };
  if (found.nullable && !wanted.nullable) return [{ message: nullable(who, column), ...details }];
  if (wanted.kind === "struct" && found.kind === "struct") {
    return needsProblems(who, wanted.fields, found.fields, `${column}.`);
  }
  if (fits(found, wanted)) return [];
  const inStruct = structDifference(wanted, found, `${column}.`);
  return [{ message: inStruct ?? mistyped(who, column, typeName(wanted), typeName(found)), ...details }];
}
