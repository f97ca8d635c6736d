import type { Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import { fileMemo } from "../../../places/memo.js";
import { messageOf, type InputFile } from "../../../places/paths.js";
import { fieldNamed, namesOf } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { fromPlain } from "../../common/duckdb/from-text.js";
import {
  dataErrorOf,
  exactPath,
  queryFile,
  selectList,
  text,
  unionOf,
  usedFields,
  type Part,
} from "../../common/duckdb/sql.js";
import { matchColumns } from "../../common/match-columns.js";
import { partitionsOf, partitionValue } from "../partitions.js";
import { boundSql, boundsOf } from "./bounds.js";
import { conform, type Check } from "./conform.js";
import { readCall, storedColumns } from "./footer.js";

/**
 * The checks run before the query, not in it, where they would keep filters from skipping row groups. Most need no
 * reading at all, since the footer counts each column's nulls.
 */
export async function scanParquet(files: readonly InputFile[], request: ScanRequest): Promise<Scan> {
  const { source, usage, plan, session } = request;
  const [{ fields }, bounds] = [source, boundsOf(plan, source)];
  const parts: (Part & { file: InputFile })[] = [];
  for (const file of files) {
    const stored = await storedColumns(file, session);
    const names = stored.map(({ name }) => name);
    // A column that the file stores wins over a folder of that name.
    const offered = [...names, ...[...partitionsOf(file).keys()].filter((name) => !names.includes(name))];
    const positions = matchColumns(namesOf(fields), offered, { source: file.name });
    const columns = usedFields(fields, usage).map(({ index, name, type, usage }) => {
      const found = stored[positions[index] ?? -1];
      if (found)
        return { index, ...conform(found.type, type, usage, { source: file.name, column: name, sql: found.sqlName }) };
      const value = partitionValue(file, { name, type });
      return { index, sql: fromPlain(value === null ? "NULL" : text(value), type), checks: [] };
    });
    const path = await exactPath(file.path, session);
    await runChecks(
      file,
      readCall(text(path), stored.length),
      columns.flatMap(({ checks }) => checks),
      session,
    );
    // DuckDB gives every file of a scan the first one's types and order, so only files that are alike may share one.
    const shape = JSON.stringify(
      stored.map(({ name, type }) => [name, type]),
      (key, value: unknown) => (["complete", "endless", "misleading"].includes(key) ? undefined : value),
    );
    const values = selectList(columns.map(({ sql, index }) => `${sql} AS c${index}`));
    const tests = bounds.flatMap((bound) => {
      const [found, declared] = [stored[names.indexOf(bound.column)], fieldNamed(fields, bound.column)];
      const isConverted = found?.type.kind === "timestamp" || found?.type.kind !== declared?.type.kind;
      return (found && isConverted && boundSql(bound, found)) || [];
    });
    const where = tests.length > 0 ? ` WHERE ${tests.join(" AND ")}` : "";
    const select = (paths: string) => `SELECT ${values} FROM ${readCall(paths, stored.length)}${where}`;
    parts.push({ file, path, shape, select });
  }
  return {
    sql: unionOf(parts),
    async explain(error) {
      // Errors that a plan raises on purpose, or by its own arithmetic, say nothing about the file.
      if (/pavise|^(?:Out of Range|Out of Memory|Binder|Parser) Error/i.test(messageOf(error).slice(0, 40)))
        return undefined;
      return dataErrorOf(async () => {
        for (const { file, path, select } of parts) {
          await queryFile(file, `SELECT max(hash(COLUMNS(*))) FROM (${select(text(path))})`, session);
        }
      });
    },
  };
}

const passed = fileMemo<true>();

async function runChecks(file: InputFile, from: string, checks: readonly Check[], session: Session): Promise<void> {
  if (checks.length === 0) return;
  await passed(file, checks, async () => {
    const values = `${checks.map(({ found }, index) => `${found} AS v${index}`).join(", ")} FROM ${from}`;
    const failing = `coalesce(${checks.map((_, index) => `v${index}`).join(", ")}) IS NOT NULL LIMIT 1`;
    // Numbering the rows takes a single thread, so that waits until there is a row to name.
    if ((await queryFile(file, `SELECT 1 FROM (SELECT ${values}) WHERE ${failing}`, session)).length === 0) return true;
    const numbered = `SELECT * FROM (SELECT row_number() OVER () - 1 AS nth, ${values}) WHERE ${failing}`;
    const [row = {}] = await queryFile(file, numbered, session);
    for (const [index, { column, expected }] of checks.entries()) {
      const found = row[`v${index}`];
      if (typeof found !== "string") continue;
      const details = { source: file.name, row: Number(row.nth), column, expected, value: checkedValue(found) };
      throw new DataError(`expected ${expected}, found ${found}`, details);
    }
    return true;
  });
}

const checkedValue = (found: string) => (found === "null" ? null : /^\d+$/.test(found) ? BigInt(found) : found);
