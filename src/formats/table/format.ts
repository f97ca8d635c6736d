import type { Target } from "../../engine/engine.js";
import type { SparkSource, SparkTarget } from "../../engine/spark/adapter.js";
import type { CatalogSource } from "../../plan/source.js";
import type { Fields } from "../../schema/data-type.js";

// A table in a cluster's catalog. The embedded engine has no catalog, and so no adapter.

export interface WriteTableOptions {
  /** What to do if the table exists. By default that is an error. */
  readonly ifExists?: "error" | "replace" | "append";
}

const adapter = () => import("./spark/adapter.js");

export function tableSource(name: string, fields: Fields): CatalogSource {
  const format: SparkSource = { name: "table", options: {}, spark: async () => (await adapter()).readerOf(name) };
  return { kind: "catalog", fields, name, format };
}

export function tableTarget(name: string, options: WriteTableOptions): Target {
  const spark = async () => (await adapter()).writerOf(name, options);
  const target: SparkTarget = { verb: "writeTable", place: name, spark };
  return target;
}
