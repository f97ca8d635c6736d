import { driftOf } from "../../src/formats/drift.js";
import { DataError, fromRows, inferSchema, readArrow, readCsv, readJson, readParquet } from "../../src/index.js";
import { frameOf } from "../../src/plan/frame.js";
import type { Damaged } from "./damage.js";
import { Flat, Nested, rows } from "./rows.js";

function reader(path: string, schema?) {
  if (/\.csv(\.gz)?$/.test(path)) return readCsv(path, schema ?? Flat);
  if (/\.jsonl?(\.gz)?$/.test(path)) return readJson(path, schema ?? Nested);
  return (path.endsWith(".parquet") ? readParquet : readArrow)(path, schema ?? Nested);
}

/** Text can lose a line and still be valid, and so can a stream that is cut between two batches, or an empty file. */
const knowsItsRows = (path: string, { kind, bytes }: Damaged) =>
  bytes.length > 0 && (/\.(gz|arrow|parquet)$/.test(path) || (path.endsWith(".arrows") && kind !== "cut"));

/** Reads a file in every way, and tells whether it was refused. Anything but a `DataError` is thrown. */
export async function tryData(path: string, damaged: Damaged | undefined): Promise<boolean> {
  const read = async () => {
    const { length } = await reader(path).toRows();
    if (length !== rows.length && (!damaged || knowsItsRows(path, damaged))) throw new Error(`it gave ${length} rows`);
  };
  const infer = async () => reader(path, await inferSchema(path)).toRows();
  let isRefused = false;
  for (const action of [read, infer]) {
    await action().catch((error: unknown) => {
      if (!(error instanceof DataError)) throw new Error(`${action.name}: ${String(error)}`);
      isRefused = true;
    });
  }
  const source = frameOf(reader(path))?.plan;
  if (source?.kind !== "file") throw new Error("the plan is not a file");
  // This is what `pavise check --data` runs. It reports damage, and so may not throw at all.
  await driftOf(source).catch((error: unknown) => {
    throw new Error(`check: ${String(error)}`);
  });
  // A fatal error in DuckDB closes its database, and later actions must not suffer from that.
  await fromRows(rows, Flat)
    .distinct()
    .count()
    .catch((error: unknown) => {
      throw new Error(`the next action: ${String(error)}`);
    });
  return isRefused;
}
