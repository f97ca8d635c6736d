import { join } from "node:path";
import { tableToIPC, type Table } from "apache-arrow";
import * as aq from "arquero";
import { duckdb, fromArrow, fromRows, readCsv, readParquet } from "../support/pavise.js";
import type { Dataset, Engine, Raw, Schema } from "../support/pavise.js";
import { arqueroPipelines } from "./arquero.js";
import { arrowAnswer, rowsAnswer, type Answer } from "./digest.js";
import { pavisePipelines } from "./pavise.js";
import { arrowOf, polarsOf, polarsPipelines } from "./polars.js";
import { connect, queries, scanOf, sqlAnswer } from "./sql.js";
import { arrowTables, mapValues, rowTables, type Strings, type Tables } from "./tables.js";
import type { WorkloadName } from "./workloads.js";

export type Source = "parquet" | "csv" | "arrow" | "rows";

/** What the readers have in common. Their own signatures resolve only for a schema that is known. */
type Reader<From> = <S>(from: From, columns: Schema<S>) => Dataset<Raw, S>;

/** Adds the time between its calls to a second figure: the work of the engine alone, without conversions. */
export interface Stopwatch {
  start(): void;
  stop(): void;
}

/** The call is timed. Reading the answer afterwards is not. */
export type Contender = (workload: WorkloadName, core: Stopwatch) => Promise<() => Answer>;

export interface Data {
  readonly source: Source;
  readonly rows: number;
  readonly strings: Strings;
  /** For files. */
  readonly folder: string;
}

export async function contendersOn({ source, rows, strings, folder }: Data): Promise<Record<string, Contender>> {
  if (source === "arrow") return onArrow(arrowTables(rows, strings));
  if (source === "rows") return onRows(rowTables(rows, strings));
  const tables = arrowTables(rows, strings);
  const paths = mapValues(tables, (_, name) => join(folder, `${name}-${rows}.${source}`));
  for (const name of ["sales", "products", "customers"] as const) {
    const { schema } = tables[name];
    const flat = schema.names.map(String).filter((column) => column !== "delivery");
    if (source === "csv") await fromArrow(tables[name].select(flat)).writeCsv(paths[name]);
    else await fromArrow(tables[name]).writeParquet(paths[name]);
  }
  return onFiles(paths, source);
}

async function onFiles(paths: Tables<string>, source: Source): Promise<Record<string, Contender>> {
  const read = (source === "csv" ? readCsv : readParquet) as Reader<string>;
  const [engine, connection] = [duckdb(), await connect()];
  return {
    async pavise(workload, core) {
      core.start();
      const pipeline = pavisePipelines[workload]((name, columns) => read(paths[name], columns));
      const table = await pipeline.toArrow({ engine: untilFirstBatch(engine, core) });
      return () => arrowAnswer(table);
    },
    async sql(workload) {
      const result = await connection.run(queries[workload](mapValues(paths, scanOf)));
      return () => sqlAnswer(result);
    },
  };
}

/** `toArrow` has DuckDB compute the whole result before the first batch is converted. */
export function untilFirstBatch(engine: Engine, core: Pick<Stopwatch, "stop">): Engine {
  const inner = engine as Engine & { stream(...args: unknown[]): AsyncIterable<unknown> };
  async function* stream(...args: unknown[]) {
    let batches = 0;
    for await (const batch of inner.stream(...args)) {
      if (batches++ === 0) core.stop();
      yield batch;
    }
  }
  return Object.create(engine, { stream: { value: stream } });
}

function onArrow(tables: Tables<Table>): Record<string, Contender> {
  const read = fromArrow as Reader<Table>;
  return {
    async pavise(workload) {
      const table = await pavisePipelines[workload]((name, columns) => read(tables[name], columns)).toArrow();
      return () => arrowAnswer(table);
    },
    async polars(workload, core) {
      core.start();
      const frame = polarsPipelines[workload]((name, columns) => {
        core.stop();
        const converted = polarsOf(tables[name].select(columns));
        core.start();
        return converted;
      });
      core.stop();
      const table = arrowOf(frame);
      return () => arrowAnswer(table);
    },
    async arquero(workload) {
      // It reads apache-arrow's columns directly too, but is faster on those that it decodes from IPC.
      const decode = (name: keyof typeof tables, columns: string[]) =>
        aq.fromArrow(tableToIPC(tables[name].select(columns)));
      const table = arqueroPipelines[workload](decode).toArrow();
      return () => arrowAnswer(table);
    },
  };
}

function onRows(tables: Tables<object[]>): Record<string, Contender> {
  const read = fromRows as Reader<object[]>;
  return {
    async pavise(workload) {
      const rows = await pavisePipelines[workload]((name, columns) => read(tables[name], columns)).toRows();
      return () => rowsAnswer(rows);
    },
    async arquero(workload) {
      const rows = arqueroPipelines[workload]((name, columns) => aq.from(tables[name], columns)).objects();
      return () => rowsAnswer(rows);
    },
  };
}
