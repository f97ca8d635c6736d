import { printable } from "../../schema/printable.js";
import { isBreaking, messageOf, samplesOf, statusOf, summaryOf, type Finding, type Report } from "../check/report.js";
import { errorText, placeOf } from "./place.js";

const headings = { passed: "passed", failed: "failed", error: "could not check" } as const;

/** For a job summary or a comment. The user's text is only ever in code spans, where it cannot link or mention. */
export function markdown(report: Report): string {
  const errors = report.errors.map((error) => `- ${code(errorText(error).replace(/\n\s*/g, " "))}`);
  const notes = report.notes.map((note) => `- ${code(note)}`);
  const blocks = [
    `## pavise check: ${headings[statusOf(report)]}`,
    summaryOf(report),
    ...section("Errors", errors),
    ...section("Breaking", report.findings.filter(isBreaking).flatMap(item)),
    ...section("Compatible", report.findings.filter((finding) => !isBreaking(finding)).flatMap(item)),
    ...section("Notes", notes),
  ];
  return `${blocks.join("\n\n")}\n`;
}

const section = (title: string, lines: readonly string[]) =>
  lines.length > 0 ? [`### ${title}`, lines.join("\n")] : [];

function item(finding: Finding): string[] {
  const message = messageOf(finding, { name: code, value: code });
  return [
    `- **${finding.rule}** in ${code(finding.export)} at ${code(placeOf(finding))}: ${message}`,
    ...samplesOf(finding).map((sample) => `  - ${code(sample)}`),
  ];
}

function code(raw: string): string {
  const text = printable(raw) || " ";
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, gap] = ["`".repeat(longest + 1), /^[` ]|[` ]$/.test(text) ? " " : ""];
  return fence + gap + text + gap + fence;
}
