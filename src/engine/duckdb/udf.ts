import { isPromise } from "node:util/types";
import type { DuckDBConnection } from "@duckdb/node-api";
import native, { type DataChunk, type Vector } from "@duckdb/node-bindings";
import { checkedColumn } from "../../arrow/from-values.js";
import { readableValues } from "../../arrow/to-values.js";
import { textsAt } from "../../arrow/value-table.js";
import type { Udf } from "../../expr/node.js";
import { orNull, type DataType } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { valueText } from "../../schema/value.js";
import type { Guard } from "./arrow-scan.js";
import type { CarryingUdf } from "./carried-text.js";
import { readVectors } from "./read-vector.js";
import { duckType } from "./types.js";
import { writeVector } from "./write-vector.js";

/** A function in JavaScript that DuckDB calls with many rows at once. */
export interface VectorFunction {
  readonly type: DataType;
  readonly argTypes: readonly DataType[];
  readonly call: (input: DataChunk, output: Vector) => void;
}

export const vectorFunctionOf = (udf: Udf): VectorFunction => ({
  type: udf.type,
  argTypes: udf.args.map(({ type }) => type),
  call: (input, output) => callOnVectors(udf, input, output),
});

/** A function that DuckDB knows by `name`. It runs whichever udf has borrowed it. */
interface Registration {
  readonly name: string;
  borrower: { readonly udf: VectorFunction; readonly guard: Guard } | undefined;
}

/** DuckDB cannot drop a function, so those of finished actions are lent to later ones with the same signature. */
export class UdfPool {
  private readonly free = new Map<string, Registration[]>();
  private count = 0;

  /** `connection` must be idle. */
  constructor(private readonly connection: DuckDBConnection) {}

  /** The SQL name under which `udf` runs, until it is released. */
  add(udf: VectorFunction, guard: Guard): { name: string; release: () => void } {
    const signature = [udf.type, ...udf.argTypes].map((type) => duckType(type).toString()).join();
    const free = this.free.get(signature) ?? [];
    this.free.set(signature, free);
    const registration = free.pop() ?? this.register(udf);
    registration.borrower = { udf, guard };
    const release = () => {
      registration.borrower = undefined;
      free.push(registration);
    };
    return { name: registration.name, release };
  }

  private register({ type, argTypes }: VectorFunction): Registration {
    const registration: Registration = { name: `pavise_udf_${this.count++}`, borrower: undefined };
    const logical = (of: DataType) => duckType(of).toLogicalType().logical_type;
    const scalar = native.create_scalar_function();
    native.scalar_function_set_name(scalar, registration.name);
    native.scalar_function_set_return_type(scalar, logical(type));
    for (const arg of argTypes) native.scalar_function_add_parameter(scalar, logical(arg));
    // Call it for nulls too, and for every row even if its arguments are constant.
    native.scalar_function_set_special_handling(scalar);
    native.scalar_function_set_volatile(scalar);
    native.scalar_function_set_function(scalar, callbackOf(registration));
    // The wrapper class would build a vector object of its own for each call.
    native.register_scalar_function(
      (this.connection as unknown as { connection: native.Connection }).connection,
      scalar,
    );
    native.destroy_scalar_function_sync(scalar);
    return registration;
  }
}

/** Outside `register`, so that the callback, which lives as long as the engine, holds nothing but its registration. */
function callbackOf(registration: Registration): native.ScalarFunctionMainFunction {
  return (_, input, output) => {
    const { udf, guard } = registration.borrower!;
    guard(() => udf.call(input, output));
  };
}

function callOnVectors({ run, args, type, lookups }: CarryingUdf, input: DataChunk, output: Vector): void {
  const count = native.data_chunk_get_size(input);
  const columns = args.map((arg, index) => {
    const slice = { vector: native.data_chunk_get_vector(input, index), count, end: count };
    const nullable = orNull(arg.type);
    const name = arg.kind === "column" ? arg.name : `argument ${index + 1} of udf`;
    const values = readableValues(readVectors([slice], nullable, name), nullable, name);
    const texts = lookups?.[index];
    return texts ? textsAt(texts, values) : values;
  });
  const results = callOnRows(run, columns, count);
  const column = checkedColumn(results, type, ({ path, value, expected }, row) => {
    // Otherwise one that rejects would crash the process.
    if (isPromise(value)) for (const result of results) if (isPromise(result)) result.catch(() => {});
    const found = isPromise(value) ? "a Promise: a udf cannot be async" : valueText(value);
    const call = `udf(${columns.map((values) => valueText(values[row])).join(", ")})${path}`;
    return new DataError(`expected ${expected} from ${call}, found ${found}`, { source: "udf", value, expected });
  });
  writeVector(output, column, type, { start: 0, count }, "all");
}

function callOnRows(run: Udf["run"], columns: readonly ArrayLike<unknown>[], count: number): unknown[] {
  const results: unknown[] = Array(count);
  const [a = [], b = []] = columns;
  if (columns.length === 1) for (let i = 0; i < count; i++) results[i] = run(a[i]);
  else if (columns.length === 2) for (let i = 0; i < count; i++) results[i] = run(a[i], b[i]);
  else for (let i = 0; i < count; i++) results[i] = run(...columns.map((values) => values[i]));
  return results;
}
