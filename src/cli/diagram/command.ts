import { didYouMean, nearestNames } from "../../schema/nearest.js";
import { Failure } from "../failure.js";
import { findModules } from "../modules/find.js";
import { loadModules } from "../modules/load.js";
import { pathFrom, startFolder } from "../paths.js";
import { errorText } from "../reports/place.js";
import { print, reserveOutput, printWarning, withProgress } from "../terminal.js";
import { chartOf, type Result } from "./chart.js";
import { isTooLarge, mermaid } from "./mermaid.js";

export interface DiagramOptions {
  readonly export?: readonly string[];
}

export async function diagram(patterns: readonly string[], { export: wanted }: DiagramOptions): Promise<void> {
  reserveOutput();
  const files = await findModules(patterns);
  const { modules, errors } = await withProgress((setStatus) => loadModules(files, setStatus));
  if (errors.length > 0) throw new Failure(errors.map(errorText).join("\n"));

  const results = modules.flatMap(({ file, exports }) =>
    [...exports].flatMap(([name, exported]): Result[] => {
      if (exported.kind === "schema") return [];
      return [{ name, frame: exported.frame, module: modules.length > 1 ? pathFrom(startFolder, file) : undefined }];
    }),
  );
  if (results.length === 0) throw new Failure("Nothing to draw: no module exports a dataset or an operator");
  const names = [...new Set(results.map(({ name }) => name))];
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(nearestNames(unknown, names).slice(0, 1));
    throw new Failure(`No dataset or operator is exported as '${unknown}'${hint}`);
  }

  const chart = chartOf(results.filter(({ name }) => wanted?.includes(name) ?? true));
  const text = mermaid(chart);
  print(text);
  if (isTooLarge(chart, text))
    printWarning("This is more than Mermaid draws by default: choose pipelines with --export");
}
