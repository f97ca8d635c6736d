import { sourceDataset, type Dataset } from "./dataset.js";
import type { Engine } from "./engine/engine.js";
import type { SparkOptions } from "./engine/spark/options.js";
import { tableSource } from "./formats/table/format.js";
import { isTableName, notATableName } from "./formats/table/name.js";
import type { Raw } from "./model/basic.js";
import { fieldsFromSpec } from "./schema/declare.js";
import { EngineError } from "./schema/errors.js";
import { hasExtra, refuseExtra, refuseStep, tooMany } from "./schema/extra-arguments.js";
import type { Schema } from "./schema/schema.js";

export type { SparkOptions };
export type { WriteTableOptions } from "./formats/table/format.js";

/** Opens a session on a Spark Connect server, such as `sc://host:15002/;use_ssl=true;token=…`. */
export async function connectSpark(connectionString: string, options: SparkOptions = {}): Promise<Engine> {
  if (hasExtra(connectSpark, arguments, 2)) throw new EngineError(tooMany("connectSpark", 2));
  const { loadCommonJs } = await import("./places/load-commonjs.js");
  const { connect } = await loadCommonJs(() => import("./engine/spark/engine.js"));
  const { formatSettings } = await import("./formats/on-spark.js");
  return connect(connectionString, options, await formatSettings());
}

/**
 * A table or view in the cluster's catalog, such as "sales.orders". Its actions need a Spark `engine`.
 *
 * @example
 * const engine = await connectSpark("sc://127.0.0.1:15002");
 * await readTable("sales.orders", schema({ id: "int64" })).show({ engine });
 */
export function readTable<S>(name: string, schema: Schema<S>): Dataset<Raw, S> {
  refuseExtra("readTable", readTable, arguments);
  if (!isTableName(name)) refuseStep("readTable", notATableName(name));
  return sourceDataset<S>("readTable", tableSource(name, fieldsFromSpec("readTable", schema)));
}
