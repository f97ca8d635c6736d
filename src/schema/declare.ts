import {
  isPrimitiveName,
  isScalar,
  listOf,
  orNull,
  primitive,
  primitives,
  structOf,
  typeText,
  type DataType,
  type Fields,
  type Primitive,
} from "./data-type.js";
import { SchemaError, type Problem } from "./errors.js";
import { refuseExtra, refuseStep } from "./extra-arguments.js";
import { nearestNames } from "./nearest.js";
import type { FromPairs, Pair } from "./pairs.js";
import type { Declared, Schema } from "./schema.js";
import type { Decimal, IsAny, IsUnion, List, MapOf, Unknown } from "./static.js";
import { isRecord, valueText } from "./value.js";

/** The key of a declared type's run-time form. It is registered, so two copies of the package understand each other. */
export const dataType: unique symbol = Symbol.for("pavise.dataType");

/** A type as users write it: a name, a call such as `list("int32")`, or an object of these for a struct. */
export type TypeSpec = Primitive | NotSpread | StructSpec;

/** A `Declared`, unless it is `{ ...Order, extra: "string" }`: a schema's `fields` and more keys, but no `toJSON`. */
export type NotSpread =
  | (Declared & { readonly fields?: undefined })
  | (Declared & { toJSON(): Fields })
  | (Declared & { readonly [name: string]: Fields });

export interface StructSpec {
  readonly [name: string]: TypeSpec;
}

/** `{ tags: Declared<List<"string">> }` gives `{ tags: List<"string"> }`. */
export type Static<Spec> = Spec extends string
  ? Spec
  : Spec extends { readonly [dataType]: DataType }
    ? Spec extends Declared<infer T>
      ? T
      : never
    : string extends keyof Spec
      ? Unknown
      : FromPairs<SpecPairs<Spec, keyof Spec>>;

// `infer` resolves the type here. Left deferred, the pair would refer to the spec, and each later step would walk it.
type SpecPairs<Spec, K extends keyof Spec> = K extends string | number
  ? Static<Spec[K]> extends infer T
    ? Pair<`${K}`, T>
    : never
  : never;

/** A schema whose names or types are not all single literals can only be `Unknown`. */
export type StaticSchema<Spec> = Spec extends Schema<infer S> ? S : Stated<Spec>;

/** `Type`, which is made from `Spec`, or `Unknown` if any part of `Spec` is dynamic. */
export type Stated<Spec, Type = Static<Spec>> = true extends IsDynamicSpec<Spec> ? Unknown : Type;

/** Includes `true` for `any`, `"int32" | "string"`, `Declared<Unknown>`, and a struct that has one at any depth. */
type IsDynamicSpec<Spec> = true extends IsAny<Spec> | IsUnion<Spec>
  ? true
  : Spec extends string
    ? false
    : Spec extends { readonly [dataType]: DataType }
      ? IsUnknownType<Spec>
      : HasDynamicField<Spec>;

type IsUnknownType<Spec> = Spec extends Declared<Unknown> ? true : false;

type HasDynamicField<Spec> = string extends keyof Spec
  ? true
  : { [K in keyof Spec]-?: IsDynamicSpec<Spec[K]> }[keyof Spec];

const spread = <Place extends string>(place: Place) =>
  `A schema or a type cannot be spread${place}: use extend, as in Order.extend({ note: 'string' })` as const;

/** An object of columns. One with a spread schema has its `dataType` too, and so gets the sentence. */
export type ColumnSpecs = { readonly [dataType]?: ReturnType<typeof spread<"">> } & StructSpec;

export const noAttributes = "At least one attribute is needed";

/** `type`, or null. */
export function nullable<const Spec extends TypeSpec>(type: Spec): Declared<Stated<Spec, Static<Spec> | null>> {
  refuseExtra("nullable", nullable, arguments);
  return { [dataType]: orNull(typeFromSpec("nullable", type)) };
}

/** A list of `item`s. */
export function list<const Spec extends TypeSpec>(item: Spec): Declared<Stated<Spec, List<Static<Spec>>>> {
  refuseExtra("list", list, arguments);
  return { [dataType]: listOf(typeFromSpec("list", item)) };
}

/** A map from non-null scalar keys to values. */
export function map<const Key extends Primitive | Declared<Decimal>, const Spec extends TypeSpec>(
  key: Key,
  value: Spec,
): Declared<Stated<Key, Stated<Spec, MapOf<Static<Key>, Static<Spec>>>>> {
  refuseExtra("map", map, arguments);
  const keyType = typeFromSpec("map", key);
  if (keyType.nullable || !isScalar(keyType)) {
    refuseStep("map", `A map's key is a non-null scalar, not ${typeText(keyType)}`);
  }
  return { [dataType]: { kind: "map", key: keyType, value: typeFromSpec("map", value), nullable: false } };
}

export const maxPrecision = 38;

/** An exact number of up to 38 digits (`precision`), `scale` of them after the point. */
export function decimal<const Precision extends number, const Scale extends number>(
  precision: Precision,
  scale: Scale,
): Declared<true extends IsUnion<Precision> | IsUnion<Scale> ? Unknown : Decimal<Precision, Scale>> {
  refuseExtra("decimal", decimal, arguments);
  const within = (n: number, least: number, most: number) => Number.isInteger(n) && n >= least && n <= most;
  if (!within(precision, 1, maxPrecision) || !within(scale, 0, precision)) {
    const message = `decimal(${precision}, ${scale}) is no type: precision is 1 to ${maxPrecision}, and scale 0 to precision`;
    refuseStep("decimal", message);
  }
  return { [dataType]: { kind: "decimal", precision, scale, nullable: false } };
}

export function typeFromSpec(step: string, spec: unknown): DataType {
  const problems: Problem[] = [];
  const type = readSpec(spec, [], problems);
  if (problems.length > 0) throw new SchemaError(step, problems);
  return type;
}

export function fieldsFromSpec(step: string, spec: unknown): Fields {
  const type = isRecord(spec) ? typeFromSpec(step, spec) : undefined;
  if (type?.kind === "struct" && !type.nullable) return type.fields;
  return refuseStep(step, `Expected a schema such as schema({ id: "int32" }), found ${valueText(spec)}`);
}

/** `fieldsFromSpec` for an object of columns. There `{ ...A, ...B }` would keep only the columns of B. */
export function fieldsFromColumnSpecs(step: string, columns: unknown): Fields {
  const isCopy = isDeclared(columns) && "fields" in columns && Array.isArray(columns.fields) && !("toJSON" in columns);
  return isCopy ? refuseStep(step, spread("")) : fieldsFromSpec(step, columns);
}

function isDeclared(spec: unknown): spec is Declared {
  return typeof spec === "object" && spec !== null && dataType in spec;
}

function readSpec(spec: unknown, path: readonly string[], problems: Problem[]): DataType {
  if (isPrimitiveName(spec)) return primitive(spec);
  const place = path.length > 0 ? ` for '${path.join(".")}'` : "";
  if (isDeclared(spec)) {
    const isExtended = Object.entries(spec).some(([key, value]) => key !== "fields" || !Array.isArray(value));
    if (isExtended) problems.push({ message: spread(place) });
    return spec[dataType];
  }
  if (!isRecord(spec)) {
    const nearest = typeof spec === "string" ? nearestNames(spec, primitives) : [];
    problems.push({ message: `${valueText(spec)} is no type${place}`, nearest });
    return primitive("string");
  }
  const entries = Object.entries(spec);
  if (entries.length === 0) problems.push({ message: noAttributes + place });
  return structOf(entries.map(([name, inner]) => ({ name, type: readSpec(inner, [...path, name], problems) })));
}
