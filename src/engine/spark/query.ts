import type { Plan } from "../../plan/node.js";
import type { Source } from "../../plan/source.js";
import { rawSqlIn, sourcesRead } from "../../plan/usage.js";
import { EngineError } from "../../schema/errors.js";
import { compile } from "../../sql/compile.js";
import { checkClaim, probeSql } from "../../sql/probe.js";
import { sparkDialect } from "../../sql/spark/dialect.js";
import type { Reader } from "./adapter.js";
import { sqlRelation } from "./messages.js";
import { upload } from "./upload.js";
import type { Workspace } from "./workspace.js";

/** Makes the plan's sources known to the server, and gives the SQL that runs the plan over them. */
export async function prepareQuery(
  workspace: Workspace,
  plan: Plan,
  readers: ReadonlyMap<Source, Reader>,
): Promise<string> {
  for (const node of rawSqlIn(plan)) {
    const [[found = "", claimed = ""] = []] = await workspace.texts(sqlRelation(probeSql(node, sparkDialect)));
    checkClaim(node, found, claimed);
  }
  const scans = new Map<Source, string | undefined>();
  for (const { source, usage } of sourcesRead(plan)) {
    const scan =
      source.kind === "arrow"
        ? upload(workspace, source, usage)
        : readers.get(source)?.scan({ source, usage, plan, workspace });
    scans.set(source, await scan);
  }
  return compile(plan, sparkDialect, {
    scan: ({ source }) => scans.get(source) ?? unexpected("a source that was not prepared"),
    udf: () => unexpected("a udf"),
  });
}

function unexpected(what: string): never {
  throw new EngineError(`Spark cannot run ${what}`);
}
