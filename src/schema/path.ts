import type { Last as LastItem } from "ts-toolbelt/out/List/Last.js";
import type { Pop } from "ts-toolbelt/out/List/Pop.js";
import type { Prepend } from "ts-toolbelt/out/List/Prepend.js";
import { fieldNamed, namesOf, type DataType, type Fields } from "./data-type.js";
import type { IsWideString } from "./dynamic.js";
import type { Problem } from "./errors.js";
import { nearestNames, type DidYouMean, type Nearest } from "./nearest.js";
import type { IsDeclared, NotStatic } from "./not-static.js";
import { ownFields } from "./others.js";
import type { NonNull, NotStruct, NullOf, Or, Unknown } from "./static.js";

/** Every path of `S`, for the editor to offer. */
type Paths<S> = [S[keyof S]] extends [NotStruct] ? keyof S & string : NestedPaths<S, keyof S & string>;

type NestedPaths<S, K extends keyof S & string> = K extends unknown
  ? [S[K]] extends [NotStruct]
    ? K
    : K | `${K}.${Paths<NonNull<S[K]>>}`
  : never;

/** The constraint of a path argument: any string, so that a wrong one gets a sentence, with `Paths` as completions. */
export type PathHint<S> = Paths<S> | (string & {});

/** "a.b" gives `["a", "b"]`, or `["a.b"]` if a column has that name, or else never. The longest name wins. */
export type ExactSegments<S, P> = P extends keyof S ? [P] : SplitSegments<S, P, "">;

/** The same, but a misspelt path counts as the nearest one. Its step is refused, and later steps then stay quiet. */
export type Segments<S, P> = P extends keyof S
  ? [P]
  : [SplitSegments<S, P, "">] extends [never]
    ? ExactSegments<S, NearestPath<S, P>>
    : SplitSegments<S, P, "">;

type NearestPath<S, P> = IsWideString<P> extends true ? never : Nearest<P & string, Paths<S>>;

/** A top-level name, or for a misspelt one the nearest. */
export type Meant<S, Name> = Name extends keyof S
  ? Name
  : IsWideString<Name> extends true
    ? Name
    : Or<Nearest<Name & string, keyof S>, Name>;

type SplitSegments<S, Rest, Prefix extends string> = Rest extends `${infer Head}.${infer Tail}`
  ? Or<SplitSegments<S, Tail, `${Prefix}${Head}.`>, SegmentsUnder<S, `${Prefix}${Head}`, Tail>>
  : never;

type SegmentsUnder<S, Name, Rest> = Name extends keyof S
  ? [S[Name]] extends [NotStruct]
    ? never
    : Prepend<Extract<ExactSegments<NonNull<S[Name]>, Rest>, unknown[]>, Name>
  : never;

export type Last<Path> = Path extends string[] ? LastItem<Path> : never;
export type Parent<Path> = Path extends string[] ? Pop<Path> : never;

/** The type that an attribute is declared with. */
export type DeclaredAt<S, Path> = Path extends [infer Head, ...infer Rest]
  ? Head extends keyof NonNull<S>
    ? DeclaredAt<NonNull<S>[Head], Rest>
    : never
  : S;

/** `DeclaredAt` for a path as users write it: "a.b". */
export type Attribute<S, P> = DeclaredAt<S, Segments<S, P>>;

/** `null` if an attribute, or a struct on the way to it, is nullable. */
type NullOnPath<S, Path> = Path extends [infer Head, ...infer Rest]
  ? Head extends keyof S
    ? NullOf<S[Head]> | NullOnPath<NonNull<S[Head]>, Rest>
    : never
  : never;

/** The type of what is read at path `P`. */
export type TypeAt<S, P> = P extends keyof S ? S[P] : Attribute<S, P> | NullOnPath<S, Segments<S, P>>;

export const noSuchColumn = <P extends string>(path: P) => `There is no column '${path}': check the name` as const;

/** Where a value is expected, the user may have meant the text itself. */
const orText = <P extends string>(path: P) => `${noSuchColumn(path)}, or wrap it in lit() to use it as text` as const;

const orPattern = <P extends string>(path: P) =>
  `${noSuchColumn(path)}, or wrap it in named() to use it as a pattern` as const;

type Sentence<P extends string, AsValue> = ReturnType<
  AsValue extends true
    ? typeof orText<P>
    : P extends `${string}*${string}`
      ? typeof orPattern<P>
      : typeof noSuchColumn<P>
>;

/** The sentence, and the paths that start with `P`: an editor takes its completions from the parameter's type. */
type NoSuchPath<S, P extends string, AsValue> =
  IsDeclared<S> extends true
    ? NotStatic
    : P extends ""
      ? Or<Paths<S>, Sentence<P, AsValue>>
      : `${Sentence<P, AsValue>}${DidYouMean<NearestPath<S, P>>}` | Extract<Paths<S>, `${P}${string}`>;

export type PathProblem<S, P, AsValue = false> = P extends keyof S
  ? never
  : S extends Unknown
    ? never
    : NestedPathProblem<S, P, AsValue>;

type NestedPathProblem<S, P, AsValue> =
  IsWideString<P> extends true
    ? never
    : [ExactSegments<S, P>] extends [never]
      ? NoSuchPath<S, P & string, AsValue>
      : never;

export function segmentsOf(fields: Fields, path: string): string[] | undefined {
  if (fieldNamed(fields, path)) return [path];
  for (let dot = path.length - 1; dot >= 0; dot--) {
    if (path[dot] !== ".") continue;
    const head = fieldNamed(fields, path.slice(0, dot));
    const rest = head?.type.kind === "struct" ? segmentsOf(head.type.fields, path.slice(dot + 1)) : undefined;
    if (head && rest) return [head.name, ...rest];
  }
  return undefined;
}

export function declaredAt(fields: Fields, [head, ...rest]: readonly string[]): DataType | undefined {
  const type = head === undefined ? undefined : fieldNamed(fields, head)?.type;
  if (rest.length === 0) return type;
  return type?.kind === "struct" ? declaredAt(type.fields, rest) : undefined;
}

export function missingPath(fields: Fields, path: string, asValue = false): Problem {
  const sentence = asValue ? orText : path.includes("*") ? orPattern : noSuchColumn;
  return { message: sentence(path), column: path, nearest: nearestNames(path, pathsOf(fields)) };
}

function pathsOf(fields: Fields): string[] {
  const own = ownFields(fields);
  const nested = own.flatMap(({ name, type }) =>
    type.kind === "struct" ? pathsOf(type.fields).map((path) => `${name}.${path}`) : [],
  );
  return [...namesOf(own), ...nested];
}
