import { join } from "node:path";
import { inFolder } from "../support/apart.js";
import { duckdb, readParquet, schema } from "../support/pavise.js";
import { heading, ms, ratio, rowCount, table } from "../support/report.js";
import type { Settings } from "../support/settings.js";
import { collectGarbage, now } from "../support/timing.js";
import { untilFirstBatch } from "./contenders.js";
import { arrowAnswer, digest } from "./digest.js";
import { connect, sqlAnswer } from "./sql.js";

const rounds = 9;

/** No two rows of a table have the same time, so that SQL which breaks no ties gives the same answer. */
const tableSql = (rows: number, step: number, columns: string) =>
  `SELECT CAST(hash(i, ${step}) % 1000 AS INTEGER) AS symbol, CAST(hash(hash(i, ${step})) % ${rows / 10} AS INTEGER) AS account,
    make_timestamp((i * ${step}) % ${rows} * 1000000) AS time, ${columns} FROM range(${rows}) AS numbers(i)`;

function workloads(tradesPath: string, quotesPath: string) {
  const keys = schema({ symbol: "int32", time: "timestamp" });
  const trades = readParquet(tradesPath, keys.extend({ account: "int32", id: "int64" }));
  const quotes = readParquet(quotesPath, keys.extend({ price: "float64", venue: "string" }));
  const [t, q] = [tradesPath, quotesPath].map((path) => `'${path.replaceAll("'", "''")}'`);
  const asOf = (on: string, right = q) => `SELECT id, price, venue FROM ${t} t ASOF LEFT JOIN ${right} q ON ${on}`;
  // A plain ASOF JOIN takes any of the rows that tie. This takes the last in the file, as Pavise does.
  const lastOfTies = (keys: string) =>
    `(SELECT ${keys}, arg_max_null(price, file_row_number) AS price, arg_max_null(venue, file_row_number) AS venue
      FROM read_parquet(${q}, file_row_number = true) GROUP BY ${keys})`;
  const bySymbol = trades.joinAsOf(quotes, "time", { by: "symbol" }).select("id", "price", "venue");
  const byTime = trades.joinAsOf(quotes.drop("symbol"), "time").select("id", "price", "venue");
  const [sameSymbol, earlier] = ["t.symbol = q.symbol AND t.time >= q.time", "t.time >= q.time"];
  const latest = (key: string) =>
    `SELECT id, symbol, account FROM ${t} QUALIFY row_number() OVER (PARTITION BY ${key} ORDER BY time DESC) = 1 ORDER BY time DESC`;
  const newestFirst = trades.orderBy((c) => c.time.desc());
  return [
    ["joinAsOf by 1,000 keys; SQL takes the last tie", bySymbol, asOf(sameSymbol, lastOfTies("symbol, time"))],
    ["joinAsOf by 1,000 keys; SQL takes any tie", bySymbol, asOf(sameSymbol)],
    ["joinAsOf without by; SQL takes the last tie", byTime, asOf(earlier, lastOfTies("time"))],
    ["joinAsOf without by; SQL takes any tie", byTime, asOf(earlier)],
    ["distinct, latest of 1,000 keys", newestFirst.distinct("symbol").drop("time"), latest("symbol")],
    ["distinct, latest of each ten rows", newestFirst.distinct("account").drop("time"), latest("account")],
    [
      "distinct, first in the file of each ten rows",
      trades.distinct("account").drop("time"),
      `SELECT id, symbol, account FROM read_parquet(${t}, file_row_number = true)
        QUALIFY row_number() OVER (PARTITION BY account ORDER BY file_row_number) = 1 ORDER BY file_row_number`,
    ],
  ] as const;
}

export async function lookupsSection({ rows: sizes, cpu }: Settings): Promise<void> {
  const rows = Math.min(...sizes);
  const [engine, connection] = [duckdb(), await connect()];
  const lines = await inFolder(async (folder) => {
    const paths = [join(folder, "trades.parquet"), join(folder, "quotes.parquet")] as const;
    await connection.run(`COPY (${tableSql(rows, 7919, "i AS id")}) TO $path`, { path: paths[0] });
    const prices = "CAST(i % 9973 AS DOUBLE) AS price, 'venue ' || i % 17 AS venue";
    await connection.run(`COPY (${tableSql(rows, 104_729, prices)}) TO $path`, { path: paths[1] });
    const found: string[][] = [];
    for (const [name, dataset, sql] of workloads(...paths)) {
      const best = { pavise: Infinity, sql: Infinity };
      for (let round = 0; round < rounds; round++) {
        await collectGarbage();
        let start = now(cpu);
        const stop = () => void (best.pavise = Math.min(best.pavise, now(cpu) - start));
        const ours = await dataset.toArrow({ engine: untilFirstBatch(engine, { stop }) });
        await collectGarbage();
        start = now(cpu);
        const theirs = await connection.run(sql);
        best.sql = Math.min(best.sql, now(cpu) - start);
        if (round === 0 && digest(arrowAnswer(ours), false) !== digest(sqlAnswer(theirs), false)) {
          throw new Error(`${name}: the answers differ`);
        }
      }
      found.push([name, ms(best.sql), ms(best.pavise), ratio(best.pavise / best.sql, 1.3)]);
    }
    return found;
  });
  await engine.close();
  heading(
    `As-of joins and first rows, ${rowCount(rows)} rows`,
    "Target: the query takes at most 1.3 times as long as SQL.",
  );
  table(["Workload", "SQL", "Pavise's query", "Ratio"], lines);
}
