import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { apart, inFolder } from "../support/apart.js";
import { heading, judged, megabytes, ms, ratio, rowCount, table, whole } from "../support/report.js";
import type { Settings } from "../support/settings.js";
import { median, quantile } from "../support/timing.js";
import type leak from "./leak.js";
import type small from "./small.js";
import type spill from "./spill.js";
import type { Spill } from "./spill.js";

const beside = (name: string) => new URL(name, import.meta.url);

interface Start {
  readonly importTime: number;
  readonly actionTime: number;
  readonly engineBefore: boolean;
  readonly engineAfter: boolean;
}

const start = (library: string): Start =>
  JSON.parse(execFileSync(process.execPath, [fileURLToPath(beside("start.js")), library], { encoding: "utf8" }));

export async function latencySection({ cpu }: Settings): Promise<void> {
  const { pavise, arquero } = await apart<typeof small>(beside("small.ts"), cpu);
  // In turns, so that a slow spell of the machine meets both.
  const [ours, theirs]: [Start[], Start[]] = [[], []];
  while (ours.length < 21) {
    ours.push(start(beside("../../dist/node/index.mjs").href));
    theirs.push(start("arquero"));
  }
  const importTime = (runs: Start[]) => median(runs.map((run) => run.importTime));
  const importRatio = importTime(ours) / importTime(theirs);
  if (!ours.every(({ engineAfter }) => engineAfter)) throw new Error("the probe does not see a loaded engine");
  const loaded = ours.some(({ engineBefore }) => engineBefore);
  heading("Small data and start-up");
  table(
    ["Measure", "Pavise", "arquero", "Target"],
    [
      ["Five steps on 100 rows, median", judged(ms(median(pavise)), median(pavise) <= 5), ms(median(arquero)), "5 ms"],
      ["The same, 95th percentile", ms(quantile(pavise, 0.95)), ms(quantile(arquero, 0.95))],
      ["Import", ms(importTime(ours)), ms(importTime(theirs))],
      ["The same, as a ratio", judged(importRatio.toFixed(2), importRatio <= 1.3), "", "1.3"],
      ["An engine is loaded before the first action", judged(loaded ? "yes" : "no", !loaded), "", "no"],
      ["First action, which starts the engine", ms(median(ours.map((run) => run.actionTime)))],
    ],
  );
}

export function spillSection(settings: Settings): Promise<void> {
  // With less, the file would not be several times the least memory that DuckDB can work in.
  const rows = Math.max(...settings.rows, 1e7);
  const memoryLimit = 25 * rows;
  return inFolder(async (folder) => {
    const run = (task: Spill["task"], by: Spill["by"]) =>
      apart<typeof spill>(beside("spill.ts"), { task, by, folder, rows, memoryLimit });
    await run("write", "SQL");
    const lines: string[][] = [];
    for (const task of ["sort", "join"] as const) {
      const [ours, theirs] = [await run(task, "Pavise"), await run(task, "SQL")];
      if (ours.answer !== theirs.answer) throw new Error(`${task}: Pavise gave ${ours.answer}, SQL ${theirs.answer}`);
      const spilled = judged(megabytes(ours.spilled), ours.spilled > 0);
      lines.push([task, "Pavise", ms(ours.time), ratio(ours.time / theirs.time), megabytes(ours.peak), spilled]);
      lines.push(["", "SQL", ms(theirs.time), "", megabytes(theirs.peak), megabytes(theirs.spilled)]);
    }
    const size = megabytes(statSync(join(folder, "large.parquet")).size);
    heading("Spilling", `A file of ${size} and ${rowCount(rows)} rows, under a limit of ${megabytes(memoryLimit)}.`);
    table(["Task", "By", "Time", "Ratio", "Peak memory of the process", "Peak on disk"], lines);
  });
}

export async function leakSection(): Promise<void> {
  const samples = await inFolder((folder) => apart<typeof leak>(beside("leak.ts"), folder));
  // Until the second sample, V8 is still compiling code and the allocators are filling their pools.
  const [first, last] = [samples[1]!, samples.at(-1)!];
  const each = (part: "heap" | "resident", most: number) => {
    const bytes = (last[part] - first[part]) / (last.actions - first.actions);
    return judged(`${whole(bytes)} bytes`, bytes <= most);
  };
  heading(
    "Ten thousand actions",
    "Target: an action adds at most 100 bytes of heap, 1,000 of memory, and no open file.",
  );
  table(
    ["After", "JavaScript heap", "Memory of the process", "Open files"],
    [
      ...samples.map(({ actions, heap, resident, files }) => [
        `${whole(actions)} actions`,
        `${(heap / 1e6).toFixed(1)} MB`,
        megabytes(resident),
        String(files),
      ]),
      [
        `Each action after ${whole(first.actions)}`,
        each("heap", 100),
        each("resident", 1000),
        judged(String(last.files - first.files), last.files <= first.files),
      ],
    ],
  );
}
