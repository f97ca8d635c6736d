import * as buffer from "node:buffer";
import { DuckDBInstance, type DuckDBConnection } from "@duckdb/node-api";
import { useUtf8Checks } from "../../arrow/utf8.js";
import { attempt } from "../../schema/utilities.js";
import { closedError, type Control } from "../engine.js";
import { ArrowScans } from "./arrow-scan.js";
import { threadsWithin, type DuckDBOptions } from "./options.js";
import { Session } from "./session.js";
import { makeSpillFolder, removeSpillFolder } from "./spill.js";
import { UdfPool } from "./udf.js";

useUtf8Checks(buffer);

const fixedSettings = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  allow_community_extensions: "false",
  preserve_insertion_order: "true",
  max_expression_depth: "100000",
  // Below this many left rows an as-of join compares all pairs, and it goes by an estimate that can be far too low.
  asof_loop_join_threshold: "0",
  // A damaged file can cause an internal error. The database holds no data, so it stays fit for other actions.
  disable_database_invalidation: "true",
};

/** One DuckDB in memory, and what its actions share. */
export class Database {
  readonly scans: ArrowScans;
  readonly udfs: UdfPool;
  private readonly sessions = new Set<Session>();
  private readonly connecting = new Set<Promise<unknown>>();
  private closed = false;

  static async open({ memoryLimit, threads, spillDirectory }: DuckDBOptions): Promise<Database> {
    // Without a writable temporary folder the engine still runs, but cannot spill.
    const folder = spillDirectory === undefined ? attempt(makeSpillFolder) : makeSpillFolder(spillDirectory);
    try {
      const instance = await DuckDBInstance.create(":memory:", {
        ...fixedSettings,
        temp_directory: folder ?? "",
        ...(memoryLimit !== undefined && {
          memory_limit: typeof memoryLimit === "number" ? `${memoryLimit}B` : memoryLimit,
        }),
        ...(threads !== undefined && { threads: String(threads) }),
      });
      const connection = await instance.connect();
      if (memoryLimit !== undefined && threads === undefined) {
        await connection.run(`SET GLOBAL threads = least(current_setting('threads'), ${threadsWithin(memoryLimit)})`);
      }
      const settings = await connection.runAndReadAll(
        "SET GLOBAL TimeZone = 'UTC'; SET GLOBAL Calendar = 'gregorian'; SELECT current_setting('threads')",
      );
      return new Database(instance, connection, folder, Number(settings.value(0, 0)));
    } catch (error) {
      if (folder !== undefined) removeSpillFolder(folder);
      throw error;
    }
  }

  /** `connection` only registers functions. That blocks the main thread, so it must never wait for a query. */
  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
    readonly spillFolder: string | undefined,
    threads: number,
  ) {
    this.scans = new ArrowScans(connection, threads);
    this.udfs = new UdfPool(connection);
  }

  /** The caller closes it. */
  async session(control: Control): Promise<Session> {
    if (this.closed) throw closedError("duckdb");
    const connecting = this.instance.connect();
    this.connecting.add(connecting);
    const connection = await connecting.finally(() => this.connecting.delete(connecting));
    if (this.closed) {
      connection.closeSync();
      throw closedError("duckdb");
    }
    const session = new Session(this, connection, control);
    this.sessions.add(session);
    session.defer(() => void this.sessions.delete(session));
    return session;
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const session of this.sessions) session.fail(closedError("duckdb"));
    await Promise.allSettled([...this.connecting, ...[...this.sessions].map((session) => session.close())]);
    this.connection.closeSync();
    this.instance.closeSync();
    if (this.spillFolder !== undefined) removeSpillFolder(this.spillFolder);
  }
}
