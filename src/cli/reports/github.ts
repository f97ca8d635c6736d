import { printable } from "../../schema/printable.js";
import { fails, messageOf, samplesOf, summaryOf, type CheckError, type Report } from "../check/report.js";
import { pathFrom, startFolder } from "../paths.js";

/** Workflow commands, which GitHub Actions shows as annotations on the pull request's lines. */
export function github(report: Report): string {
  const lines = [
    ...report.errors.map((error) => command("error", "pavise: could not check", error, error.message.split("\n"))),
    ...report.findings.map((finding) => {
      const message = [`${finding.export}: ${messageOf(finding)}`, ...samplesOf(finding)];
      return command(fails(report, finding) ? "error" : "notice", `pavise: ${finding.rule}`, finding, message);
    }),
    ...report.notes.map((note) => command("notice", "pavise", {}, [note])),
    summaryOf(report),
  ];
  return `${lines.join("\n")}\n`;
}

function command(level: string, title: string, { file, line }: Omit<CheckError, "message">, lines: readonly string[]) {
  // GitHub looks for the file from the root of the checkout, wherever the step runs.
  const path = file && pathFrom(process.env["GITHUB_WORKSPACE"] || startFolder, file);
  const properties = Object.entries({ file: path, line, title }).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`],
  );
  const message = lines.map((text) => printable(text).replaceAll("%", "%25")).join("%0A");
  return `::${level} ${properties.join(",")}::${message}`;
}
