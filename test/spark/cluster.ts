import { connectSpark, readTable } from "pavise/spark";
import { nullable, schema } from "pavise";
import { afterAll } from "vitest";
import { Channel } from "../../src/engine/spark/channel.js";
import { parseConnectionString } from "../../src/engine/spark/connection-string.js";
import { sqlRelation } from "../../src/engine/spark/messages.js";
import { Session } from "../../src/engine/spark/session.js";
import { Workspace, uniqueName } from "../../src/engine/spark/workspace.js";

export { failureOf } from "../spark-client/failure.js";

const given = process.env["PAVISE_SPARK_URL"];
if (!given) throw new Error("These tests need a server: run them with npm run test:spark");

/** The server's process, if it was started for this run alone. Only then may a test harm it. */
export const ownServer = Number(process.env["PAVISE_SPARK_PID"]) || undefined;

/** The server is set up for tiny queries. These tests undo that, to run as on a cluster with Spark's defaults. */
export const config = {
  "spark.sql.adaptive.enabled": true,
  "spark.sql.codegen.wholeStage": true,
  "spark.sql.codegen.factoryMode": "FALLBACK",
};

// A second client of the engine's session lets a test prepare and inspect it with SQL.
const connection = parseConnectionString(given);
const channel = new Channel(connection, { ca: undefined, timeout: 60_000 });
const session = await Session.open(channel, {
  userId: "pavise",
  client: "test",
  sharedSessionId: undefined,
  settings: [],
  required: new Map(),
});
const inspector = new Workspace(session, new AbortController().signal, undefined);

export const url = `${given}${given.includes(";") ? "" : "/"};session_id=${session.header.sessionId}`;
export const engine = await connectSpark(url, { config, timeout: 60_000 });
export const on = { engine };

export const run = (sql: string) => inspector.texts(sqlRelation(sql));

/** The views that the engine has made in its session. */
export const uploads = async () => (await run("SHOW VIEWS LIKE 'pavise_view_*'")).map(([, name]) => name);

/** The name of a new, empty database that goes when the file's tests end. */
export async function newDatabase() {
  const name = uniqueName("test");
  await run(`CREATE DATABASE ${name}`);
  inspector.defer(sqlRelation(`DROP DATABASE ${name} CASCADE`));
  return name;
}

/** The numbers below `rows`, made by `tasks` tasks, each with its executor's process id. `pause` is SQL for milliseconds. */
export async function work({ rows, tasks, pause = "0" }: { rows: number; tasks: number; pause?: string }) {
  const name = uniqueName("work");
  const slept = `reflect('java.lang.Thread', 'sleep', CAST(${pause} AS BIGINT))`;
  const pid = `IF(${slept} = 'null', CAST(reflect('java.lang.ProcessHandle', 'current') AS INT), 0)`;
  await run(
    `CREATE TEMP VIEW ${name} AS SELECT CAST(id AS INT) AS n, ${pid} AS pid FROM range(0, ${rows}, 1, ${tasks})`,
  );
  // A non-null column is searched for nulls first, which would do the work twice.
  return readTable(name, schema({ n: "int32", pid: nullable("int32") }));
}

afterAll(async () => {
  await engine.close();
  await inspector.dispose();
  await session.release();
  channel.close();
});
