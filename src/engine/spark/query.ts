import { nodesIn, type Expr } from "../../expr/node.js";
import { exprsOf, type Plan } from "../../plan/node.js";
import type { Source } from "../../plan/source.js";
import { inputsFirst, rawSqlIn, sourcesRead, type Read } from "../../plan/usage.js";
import { EngineError } from "../../schema/errors.js";
import { compile } from "../../sql/compile.js";
import { checkClaim, probeSql } from "../../sql/probe.js";
import { sparkDialect } from "../../sql/spark/dialect.js";
import { sqlRelation } from "./messages.js";
import { scanCsv } from "../../formats/csv/spark.js";
import { scanJson } from "../../formats/json/spark/adapter.js";
import { scanParquet, scanTable } from "../../formats/common/spark/typed.js";
import { upload } from "./upload.js";
import type { Workspace } from "./workspace.js";

/** Makes the plan's sources known to the server, and gives the SQL that runs the plan over them. */
export async function prepareQuery(workspace: Workspace, plan: Plan): Promise<string> {
  for (const node of rawSqlIn(plan)) {
    const [[found = "", claimed = ""] = []] = await workspace.texts(sqlRelation(probeSql(node, sparkDialect)));
    checkClaim(node, found, claimed);
  }
  const fineTimes = inputsFirst(plan)
    .flatMap(exprsOf)
    .some((root) => [...nodesIn(root)].some(makesMicroseconds));
  const scans = new Map<Source, string>();
  for (const read of sourcesRead(plan)) scans.set(read.source, await scan(workspace, read, fineTimes));
  return compile(plan, sparkDialect, {
    scan: ({ source }) => scans.get(source) ?? unexpected("a source that was not prepared"),
    udf: () => unexpected("a udf"),
  });
}

/** A literal is a `Date`, so an instant between two milliseconds can only come from text, a count or the user's SQL. */
const makesMicroseconds = (expr: Expr) =>
  expr.kind === "sql" ||
  (expr.kind === "call" &&
    expr.type.kind === "timestamp" &&
    (expr.settings?.["unit"] === "microsecond" || expr.args.some(({ type }) => type.kind === "string")));

function scan(workspace: Workspace, { source, usage }: Read, fineTimes: boolean): Promise<string> {
  if (source.kind === "arrow") return upload(workspace, source, usage);
  if (source.kind === "catalog") return scanTable(workspace, source, usage, fineTimes);
  switch (source.format.name) {
    case "parquet":
      return scanParquet(workspace, source, usage, fineTimes);
    case "csv":
      return scanCsv(workspace, source, source.format.options, usage);
    case "json":
      return scanJson(workspace, source, usage);
    case "arrow":
      return unexpected("an Arrow file");
  }
}

function unexpected(what: string): never {
  throw new EngineError(`Spark cannot run ${what}`);
}
