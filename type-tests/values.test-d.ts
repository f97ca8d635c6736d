import {
  fromColumns,
  fromRows,
  fromTuples,
  list,
  map,
  nullable,
  schema,
  type ActionOptions,
  type Dataset,
  type List,
  type Raw,
  type RowOf,
  type Schema,
  type SchemaOf,
  type Unknown,
} from "pavise";
import { expectError, expectType } from "tsd";

declare function type<T>(): T;
declare const flag: boolean;

// Schemas from schemas
const Visit = schema({ id: "int64", day: "date", note: nullable("string") });
expectType<Schema<{ id: "int64"; tags: List<"string"> }>>(Visit.pick("id").extend({ tags: list("string") }));
expectType<Schema<{ note: "string" | null }>>(Visit.omit("id", "day"));
expectType<Schema<Unknown>>(Visit.pick(type<string>()));
expectType<Schema<Unknown>>(Visit.omit(type<"id" | "day">()));
expectType<Schema<Unknown>>(Visit.pick(...type<"id"[]>()));
expectType<Schema<Unknown>>(Visit.extend(type<Record<string, "int8">>()));
expectType<Schema<Unknown>>(type<Schema<Unknown>>().extend({ a: "int8" }).pick("b").omit("c"));

// Sources with a schema, in generic code
type Visits = Dataset<Raw, SchemaOf<typeof Visit>>;
export const empty = <S>(of: Schema<S>): Dataset<Raw, S>[] => [
  fromRows([], of),
  fromRows<S>([], of),
  fromTuples([], of),
];
export const rows = <S>(given: Parameters<typeof fromRows<S>>[0], of: Schema<S>): Dataset<Raw, S> =>
  fromRows(given, of);
export const columns = <S>(given: Parameters<typeof fromColumns<S>>[0], of: Schema<S>): Dataset<Raw, S> =>
  fromColumns(given, of);
export const wider = <R extends RowOf<typeof Visit>>(one: R): Visits => fromRows([one], Visit);
export const iterable = <R extends Iterable<{ id: number; day: string }>>(all: R): Visits => fromRows(all, Visit);
expectType<Visits>(fromRows(JSON.parse("[]"), Visit));
expectType<Visits>(fromRows([{ id: 1, day: `${type<number>()}-01-01` }], Visit));
expectError(fromRows([{ id: 1, day: "2024-01-01", notes: "misspelt" }], Visit));

// Sources without one
interface User {
  id: number;
  tags: readonly string[] | null;
}
interface Tree {
  children: Tree[];
}
type Unknowns = Dataset<Raw, Unknown>;
expectType<Dataset<Raw, { id: "float64" | null; tags: List<"string" | null> | null }>>(fromRows(type<User[]>()));
expectType<Unknowns>(fromRows(type<{ id: number; mail?: string }[]>()));
expectType<Unknowns>(fromRows([type<{ id: number; mail?: string }>()]));
expectType<Unknowns>(fromRows(type<({ a: number } | { b: number })[]>()));
expectType<Unknowns>(fromRows([{ s: { a: 1 } }, { s: type<{ b: number } | null>() }]));
expectType<Unknowns>(fromRows([{ l: [{ a: 1 }] }, { l: type<{ b: number }[]>() }]));
expectType<Unknowns>(fromRows(type<Record<string, number>[]>()));
expectType<Unknowns>(fromRows(type<Tree[]>()));
expectType<Unknowns>(fromRows(JSON.parse("[]")));
expectType<Unknowns>(fromRows([{ a: 1, b: type<unknown>() }]));
expectType<Unknowns>(fromColumns({ a: type<Iterable<number>>() }));
expectType<Unknowns>(fromColumns({ a: type<number[] | Int8Array>() }));
expectType<Unknowns>(fromColumns({ a: JSON.parse("[]") }));
expectType<Unknowns>(fromColumns(type<{ a: number[]; b?: number[] }>()));
expectType<Unknowns>(fromTuples(type<(number | string)[][]>(), ["a", "b"]));
expectType<Unknowns>(fromTuples([[1]], type<string[]>()));
expectError(fromRows<{ a: "int8" }>([{ a: 1 }]));

// An int64 as a number
const counts = fromRows([], schema({ n: "int64" }));
const nested = fromRows([], schema({ all: list({ by: map("int64", nullable("int64")) }) }));
expectType<{ all: { by: Map<number, number | null> }[] }[]>(await nested.toRows({ int64: "number" }));
expectType<number[]>(await counts.toColumn("n", { int64: "number" }));
expectType<(bigint | number)[]>(await counts.toColumn("n", { int64: flag ? "number" : "bigint" }));
expectType<(bigint | number)[]>(await counts.toColumn("n", { int64: flag ? "number" : undefined }));
expectType<(bigint | number)[]>(await counts.toColumn("n", flag ? { int64: "number" } : undefined));
expectType<(bigint | number)[]>(await counts.toColumn("n", type<{ int64?: "number" }>()));
expectType<{ n: bigint }[]>(await counts.toRows(type<ActionOptions>()));
expectType<{ n: bigint }[]>(await counts.toRows.bind(counts)());
expectType<{ n: bigint }[]>(type<Awaited<ReturnType<typeof counts.toRows>>>());
expectType<[options?: ActionOptions]>(type<Parameters<typeof counts.toRows>>());
export const withOptions = <O extends ActionOptions>(options: O): Promise<{ n: bigint }[]> => counts.toRows(options);
expectError(counts.toColumn<"n">("n", { int64: "number" }));
