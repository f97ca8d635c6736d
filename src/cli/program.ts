import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { formats } from "../formats/registry.js";
import type { CheckOptions } from "./check/command.js";
import type { DiagramOptions } from "./diagram/command.js";
import { exitCodes, thrownText } from "./failure.js";
import type { FileOptions } from "./files/inspect.js";
import { reporters } from "./reports/index.js";
import { printError } from "./terminal.js";

/** Runs a command line and gives its exit code. Each command loads its own code only when it runs. */
export async function run(argv: readonly string[]): Promise<number> {
  let exitCode: number = exitCodes.passed;
  const { version }: { version: string } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("pavise")
    .description("Guards what pipelines deliver, draws them, and looks into data files.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", examples('check "src/pipelines/*.ts" --update', "check", "infer orders.csv"));

  program
    .command("check")
    .summary("compare exported datasets, schemas and operators with the lock")
    .description("Compares the datasets, schemas and operators that modules export with pavise.lock.json.")
    .argument("[modules...]", "files, folders or globs (default: the modules in the lock)")
    .addOption(new Option("--update", "accept the changes and write the lock").conflicts(["against", "strict", "data"]))
    .option("--strict", "fail on compatible changes too")
    .option("--against <ref>", "take the lock from a git revision")
    .option("--data", "also check the source files against their declared schemas")
    .addOption(choice("--format <format>", "the form of the report", Object.keys(reporters)).default("text"))
    .option("--lock <file>", "the lock (default: the package's pavise.lock.json)")
    .addHelpText("after", "\nExit codes:\n  0  nothing breaks\n  1  a breaking change\n  2  could not check")
    .addHelpText(
      "after",
      examples('check "src/pipelines/*.ts" --update', "check --strict", "check --against origin/main --format github"),
    )
    .action(async (patterns: string[], options: CheckOptions) => {
      exitCode = await (await import("./check/command.js")).check(patterns, options);
    });

  program
    .command("diagram")
    .description("Draws exported datasets and operators as a Mermaid flowchart.")
    .summary("draw pipelines as a Mermaid flowchart")
    .argument("<modules...>", "files, folders or globs")
    .option("--export <name>", "draw only this export (repeatable)", repeated)
    .addHelpText("after", examples("diagram src/orders.ts > orders.mmd", "diagram src/orders.ts --export revenue"))
    .action(async (patterns: string[], options: DiagramOptions) => {
      await (await import("./diagram/command.js")).diagram(patterns, options);
    });

  fileCommand(program, "infer", (command) => command.option("--name <name>", "the name of the exports"))
    .summary("print a TypeScript module with a data file's schema")
    .description("Prints a TypeScript module with the schema of a data file and the models it conforms to.")
    .addHelpText("after", examples("infer orders.csv > src/orders.ts", "infer map.json --records features"))
    .action(async (path: string, { name, ...options }: FileOptions & { name?: string }) => {
      await (await import("./files/commands.js")).infer(path, name, options);
    });

  fileCommand(program, "show", (command) => command.option("--rows <count>", "how many rows", wholeNumber, 20))
    .summary("print a data file's schema and first rows")
    .description("Prints the schema and the first rows of a data file.")
    .addHelpText("after", examples("show flights.parquet --rows 5", "show export.csv --date-order dmy"))
    .action(async (path: string, { rows, ...options }: FileOptions & { rows: number }) => {
      await (await import("./files/commands.js")).show(path, rows, options);
    });

  try {
    await program.parseAsync(argv);
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? exitCodes.passed : exitCodes.error;
    printError(thrownText(error));
    return exitCodes.error;
  }
}

/** The flags are the readers' options. */
function fileCommand(program: Command, name: string, addOwnOptions: (command: Command) => Command): Command {
  return addOwnOptions(program.command(name).argument("<file>", "a data file, a folder or a glob"))
    .optionsGroup("Reading (found from the file where not given):")
    .addOption(choice("--file-format <format>", "the kind of file", Object.keys(formats)))
    .option("--encoding <name>", "CSV, JSON: such as windows-1252")
    .option("--delimiter <character>", "CSV: what separates cells; \\t is a tab", (text) => text.replace("\\t", "\t"))
    .option("--no-header", "CSV: the first row is data")
    .option("--skip-lines <count>", "CSV: lines above the header", wholeNumber)
    .option("--null-values <text>", "CSV: a cell that means null (repeatable)", repeated)
    .addOption(choice("--decimal-mark <mark>", "CSV: the mark before a fraction", [".", ","]))
    .addOption(choice("--date-order <order>", "CSV, JSON: how to read 01/02/03", ["dmy", "mdy", "ymd"]))
    .option("--inspect-all", "CSV: look for oddities in all of a large file")
    .option("--records <path>", "JSON: where the array of records is");
}

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  pavise ${line}`).join("\n")}`;

const choice = (flags: string, help: string, choices: string[]) => new Option(flags, help).choices(choices);

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 0.");
  return Number(text);
}
