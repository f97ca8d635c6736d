import { printable } from "../../schema/printable.js";
import { isBreaking, messageOf, samplesOf, statusOf, summaryOf, type Report } from "../check/report.js";
import { paintFor } from "../terminal.js";
import { placeOf } from "./place.js";

export function text(report: Report): string {
  if (report.checked.size === 0) return "";
  const paint = paintFor(process.stdout);
  const findings = report.findings.flatMap((finding) => {
    const severity = isBreaking(finding) ? paint("red", "breaking") : paint("green", "compatible");
    const message = `${paint("bold", printable(finding.export))}: ${printable(messageOf(finding))}`;
    return [
      `${printable(placeOf(finding))}: ${severity}: ${message} ${paint("dim", `[${finding.rule}]`)}`,
      ...samplesOf(finding).map((sample) => `    ${printable(sample)}`),
    ];
  });
  const summary = paint(statusOf(report) === "passed" ? "green" : "red", summaryOf(report));
  const lines = [...findings, ...(findings.length > 0 ? [""] : []), summary, ...report.notes.map(printable)];
  return `${lines.join("\n")}\n`;
}
