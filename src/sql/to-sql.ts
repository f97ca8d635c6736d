import type { Udf } from "../expr/node.js";
import { sourceName } from "../plan/explain.js";
import type { Plan } from "../plan/node.js";
import { usedFields, type Read } from "../plan/usage.js";
import { cached } from "../schema/utilities.js";
import { compile } from "./compile.js";
import type { Dialect } from "./dialect.js";
import { duckdbDialect } from "./duckdb/dialect.js";
import { labelled } from "./query.js";
import { sparkDialect } from "./spark/dialect.js";

/** The plan's SQL, for reading. Sources appear as tables: how one is opened and checked depends on its data. */
export function toSql(plan: Plan, name: "duckdb" | "spark" = "duckdb"): string {
  if (name !== "duckdb" && name !== "spark") throw new TypeError('The dialect must be "duckdb" or "spark"');
  const dialect = name === "spark" ? sparkDialect : duckdbDialect;
  const udfs = new Map<Udf, string>();
  const udf = (node: Udf) => cached(udfs, node, () => `udf${udfs.size + 1}`);
  return compile(plan, dialect, { scan: (read) => scanSql(dialect, read), udf, forReading: true });
}

function scanSql({ identifier }: Dialect, { source, usage }: Read): string {
  const used = usedFields(source.fields, usage);
  const items = used.map(({ name, index }) => `${identifier(name)} AS ${labelled(`c${index}`, name)}`);
  return `SELECT ${items.join(", ") || "1 AS unused"} FROM ${identifier(sourceName(source))}`;
}
