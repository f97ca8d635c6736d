import type { Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import { fileMemo } from "../../../places/memo.js";
import type { InputFile } from "../../../places/paths.js";
import { usedFields } from "../../../plan/usage.js";
import { fieldNamed } from "../../../schema/data-type.js";
import { DataError, messageOf } from "../../../schema/errors.js";
import { selectList } from "../../../sql/query.js";
import { dataErrorOf, queryFile, text, unionOf, type FileSelect } from "../../common/duckdb/sql.js";
import { requireColumns } from "../../common/match-columns.js";
import { boundsOf, boundSql } from "./bounds.js";
import { columnsOf, conformColumn, type Check } from "./conform.js";
import { openParquet, readCall, type ParquetFile } from "./footer.js";

/**
 * The checks run before the query, not in it, where they would keep filters from skipping row groups. Most need no
 * reading at all, since the footer counts each column's nulls.
 */
export async function scanParquet(files: readonly InputFile[], request: ScanRequest): Promise<Scan> {
  const { source, usage, plan, session } = request;
  const bounds = boundsOf(plan, source);
  const parts: (FileSelect & { file: InputFile })[] = [];
  for (const input of files) {
    const file = await openParquet(input, session);
    const declared = requireColumns(source.fields, columnsOf(file), { source: file.name });
    const columns = usedFields(declared, usage).map((used) => ({ ...used, ...conformColumn(file, used, used.usage) }));
    const checks = columns.flatMap((column) => column.checks);
    if (checks.length > 0) await passed(file, checks, () => runChecks(file, checks, session));
    const values = selectList(columns.map(({ sql, index }) => `${sql} AS c${index}`));
    const tests = bounds.flatMap((bound) => {
      const found = file.columns.find(({ name }) => name === bound.column);
      const declaredKind = fieldNamed(source.fields, bound.column)?.type.kind;
      const isConverted = found?.type.kind === "timestamp" || found?.type.kind !== declaredKind;
      return (found && isConverted && boundSql(bound, found)) || [];
    });
    const where = tests.length > 0 ? ` WHERE ${tests.join(" AND ")}` : "";
    const select = (paths: string) => `SELECT ${values} FROM ${readCall(file, paths)}${where}`;
    parts.push({ file, path: file.exactPath, shape: shapeOf(file), select });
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

/** DuckDB gives every file of a scan the first one's types and order, so only files of one shape may share a scan. */
function shapeOf({ columns }: ParquetFile): string {
  const ofValues = ["neverNull", "hasInfinity", "misleadingStatistics"];
  const types = columns.map(({ name, type }) => [name, type]);
  return JSON.stringify(types, (key, value: unknown) => (ofValues.includes(key) ? undefined : value));
}

const passed = fileMemo<true>();

/** Throws for the first row that fails a check. */
async function runChecks(file: ParquetFile, checks: readonly Check[], session: Session): Promise<true> {
  const values = `${checks.map(({ found }, index) => `${found} AS v${index}`).join(", ")} FROM ${readCall(file)}`;
  const failing = `coalesce(${checks.map((_, index) => `v${index}`).join(", ")}) IS NOT NULL LIMIT 1`;
  // Numbering the rows forces a single thread, so that is done only once a row is known to fail.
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
}

const checkedValue = (found: string) => (found === "null" ? null : /^\d+$/.test(found) ? BigInt(found) : found);
