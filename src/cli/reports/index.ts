import type { Report } from "../check/report.js";
import { printError, print } from "../terminal.js";
import { github } from "./github.js";
import { json } from "./json.js";
import { junit } from "./junit.js";
import { markdown } from "./markdown.js";
import { errorText } from "./place.js";
import { text } from "./text.js";

export const reporters = { text, json, github, junit, markdown } satisfies Record<string, (report: Report) => string>;

export type ReportFormat = keyof typeof reporters;

export function printReport(report: Report, format: ReportFormat): void {
  // A report often goes to a file, so errors are also told on standard error. GitHub's log shows both streams.
  if (format !== "github") for (const error of report.errors) printError(errorText(error));
  print(reporters[format](report));
}
