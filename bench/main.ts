import { Command, InvalidArgumentError, Option } from "commander";
import { arrowSection, filesSection, growthSection, rowsSection } from "./data/sections.js";
import { lookupsSection } from "./data/lookups.js";
import { workloadNames } from "./data/workloads.js";
import { checkerSection, editorSection } from "./checker/sections.js";
import { checkSection } from "./limits/check.js";
import { latencySection, leakSection, spillSection } from "./limits/sections.js";
import { machineSection } from "./support/machine.js";
import { missed } from "./support/report.js";
import type { Settings } from "./support/settings.js";

const sections: Record<string, (settings: Settings) => void | Promise<void>> = {
  checker: checkerSection,
  editor: editorSection,
  files: filesSection,
  lookups: lookupsSection,
  arrow: arrowSection,
  rows: rowsSection,
  growth: growthSection,
  latency: latencySection,
  spill: spillSection,
  leak: leakSection,
  check: checkSection,
};

function sizes(text: string): number[] {
  const counts = text.split(",").map(Number);
  if (counts.every((count) => Number.isSafeInteger(count) && count >= 10_000)) return counts;
  throw new InvalidArgumentError("Give whole numbers from 10000 up, such as 1e6,1e7.");
}

const listOption = (flags: string, help: string, all: readonly string[]) =>
  new Option(flags, help).choices(all).default(all, "all");

const command = new Command("npm run bench --")
  .description("Measures Pavise beside its peers and prints Markdown. It fails if answers differ, not if one is slow.")
  .argument("[sections...]", `some of ${Object.keys(sections).join(", ")} (default: all)`)
  .option("--rows <counts>", "the sizes of the data", sizes, [1e6, 1e7])
  .addOption(listOption("--strings <lengths...>", "the lengths of text", ["short", "long"]))
  .addOption(listOption("--workloads <names...>", "the pipelines", workloadNames))
  .option("--cpu", "time pipelines by processor time, which a busy machine disturbs less", false)
  .parse();

const unknown = command.args.find((name) => !Object.hasOwn(sections, name));
if (unknown) command.error(`There is no section '${unknown}'. Choose from ${Object.keys(sections).join(", ")}.`);

const settings = command.opts<Settings>();
machineSection(settings);
for (const name of command.args.length > 0 ? command.args : Object.keys(sections)) {
  const start = performance.now();
  try {
    await sections[name]!(settings);
  } catch (error) {
    console.log(`**The section '${name}' failed:** ${error instanceof Error ? error.message : String(error)}\n`);
    process.exitCode = 1;
  }
  console.error(`${name} took ${Math.round((performance.now() - start) / 1000)} s`);
}
console.log(`Figures that miss their target: ${missed.count}.`);
