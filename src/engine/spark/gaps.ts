import { nodesOf } from "../../expr/node.js";
import type { Frame } from "../../plan/frame.js";
import { exprsOf, inputsFirst, type Plan } from "../../plan/node.js";
import type { Source } from "../../plan/source.js";
import { sourcesRead, udfsIn } from "../../plan/usage.js";
import { EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import type { Gap, Reader, SparkSource, SparkTarget, Writer } from "./adapter.js";

export const readLocally = "call collect() on the file's dataset to read it here; Spark then gets its rows";
export const writeLocally = "call collect({ engine }) and write its result locally";
const udfGap = {
  what: "a JavaScript udf",
  workaround: "call collect({ engine }) before this step, then go on locally",
};

/** For a file that turns out to need the local reader. */
export const localReaderHint = "To read it with the embedded engine, call collect() on the file's dataset";

/** The adapter of each source that is not in memory. It throws for the first step that Spark cannot run. */
export async function readersOf(frame: Frame): Promise<Map<Source, Reader>> {
  const readers = new Map<Source, Reader>();
  for (const { source } of sourcesRead(frame.plan)) {
    if (source.kind === "arrow") continue;
    const { name, spark }: SparkSource = source.format;
    const reader = (await spark?.()) ?? { what: `a read of this ${name}`, workaround: readLocally };
    const isThisRead = (node: Plan) => node === source;
    if ("workaround" in reader) throw refusal(reader, stepThatAdded(frame, isThisRead));
    readers.set(source, reader);
  }
  const [udf] = udfsIn(frame.plan);
  if (!udf) return readers;
  const callsIt = (node: Plan) => nodesOf(exprsOf(node)).some((expr) => expr.kind === "udf" && expr.run === udf.run);
  throw refusal(udfGap, stepThatAdded(frame, callsIt));
}

export async function writerOf({ verb, spark }: SparkTarget): Promise<Writer> {
  const writer = (await spark?.()) ?? { what: verb, workaround: writeLocally };
  if ("workaround" in writer) throw refusal(writer, verb);
  return writer;
}

/** The earliest step whose plan has such a node, as in `filter at main.ts:3`. */
function stepThatAdded({ step }: Frame, isCulprit: (node: Plan) => boolean): string {
  const hasCulprit = ({ plan }: Frame) => inputsFirst(plan).some(isCulprit);
  for (let input; (input = step.inputs.find(hasCulprit));) step = input.step;
  const location = step.site();
  return location ? `${step.verb} at ${location.file}:${location.line}` : step.verb;
}

const refusal = ({ what, workaround }: Gap, step: string) =>
  new EngineError(`Spark cannot run ${what}: ${workaround}\n  in ${printable(step)}`);
