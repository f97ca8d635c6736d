import { nodesIn } from "../../expr/node.js";
import type { WriteTarget } from "../../formats/common/write-target.js";
import type { Frame, Step } from "../../plan/frame.js";
import { exprsOf, type Plan } from "../../plan/node.js";
import type { Source } from "../../plan/source.js";
import { inputsFirst, sourcesRead, udfsIn } from "../../plan/usage.js";
import { EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";

const goOnLocally = "call `collect({ engine })` before this step, then go on locally";
const readLocally = "call `collect()` on the file's dataset to read it here; Spark then gets its rows";
const writeLocally = "use `writeParquet`, or call `collect({ engine })` and write its result locally";

/** What the embedded engine does and Spark does not. A test holds the table in docs/spark.md to this one. */
export const gaps = {
  udf: { what: "a JavaScript `udf`", wayOut: goOnLocally },
  readArrow: { what: "`readArrow`", wayOut: readLocally },
  csvOption: {
    what: "a `readCsv` option other than `delimiter`, `nullValues`, `decimalMark` and `dateOrder`",
    wayOut: readLocally,
  },
  jsonOption: { what: "an option of `readJson`", wayOut: readLocally },
  writer: { what: "`writeCsv`, `writeJson` or `writeArrow`", wayOut: writeLocally },
} as const;

/** For a file that turns out to need the local reader. */
export const localReaderHint = "To read it with the embedded engine, call collect() on the file's dataset";

const clusterCsvOptions = ["delimiter", "nullValues", "decimalMark", "dateOrder"];

/** Throws for the first thing that Spark cannot run. It sends nothing. */
export function refuseGaps(frame: Frame, target?: WriteTarget): void {
  for (const { source } of sourcesRead(frame.plan)) {
    const [gap, option] = gapOf(source) ?? [];
    if (gap)
      throw refusal(
        gap,
        placeOf(stepThatAdded(frame, (node) => node === source)) + (option ? ` (option '${option}')` : ""),
      );
  }
  const [udf] = udfsIn(frame.plan);
  if (udf) {
    const callsIt = (node: Plan) =>
      exprsOf(node).some((root) => [...nodesIn(root)].some((expr) => expr.kind === "udf" && expr.run === udf.run));
    throw refusal("udf", placeOf(stepThatAdded(frame, callsIt)));
  }
  if (target && target.format !== "parquet" && target.format !== "table") {
    throw refusal("writer", { csv: "writeCsv", json: "writeJson", arrow: "writeArrow" }[target.format]);
  }
}

function gapOf(source: Source): [gap: keyof typeof gaps, option?: string] | undefined {
  if (source.kind !== "file" || source.format.name === "parquet") return undefined;
  if (source.format.name === "arrow") return ["readArrow"];
  const csv = source.format.name === "csv";
  const given = Object.entries(source.format.options).flatMap(([name, value]) => (value === undefined ? [] : name));
  const local = given.find((name) => !(csv && clusterCsvOptions.includes(name)));
  return local === undefined ? undefined : [csv ? "csvOption" : "jsonOption", local];
}

function stepThatAdded(frame: Frame, isCulprit: (node: Plan) => boolean): Step {
  for (let { step } = frame; ;) {
    const earlier = step.inputs.find(({ plan }) => inputsFirst(plan).some(isCulprit));
    if (!earlier) return step;
    step = earlier.step;
  }
}

function placeOf({ verb, site }: Step): string {
  const location = site();
  return location ? `${verb} at ${location.file}:${location.line}` : verb;
}

function refusal(gap: keyof typeof gaps, place: string): EngineError {
  const { what, wayOut } = gaps[gap];
  return new EngineError(`Spark cannot run ${what}: ${wayOut}`.replaceAll("`", "") + `\n  in ${printable(place)}`);
}
