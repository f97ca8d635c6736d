import { counted } from "../text.js";
import { rules, type Change } from "./rules.js";

export interface Finding extends Change {
  /** As the lock names it. */
  readonly module: string;
  readonly export: string;
  /** Absolute: each format has its own base. */
  readonly file: string;
  /** None in a module that was deleted. */
  readonly line: number | undefined;
  readonly data?: Evidence;
}

/** What `--data` found in a file. */
export interface Evidence {
  /** How many values do not fit. */
  readonly count: number | undefined;
  readonly rows: number | undefined;
  readonly samples: readonly { line?: number | undefined; row?: number | undefined; reason: string }[];
  /** Columns of the file whose names are close to a missing one. */
  readonly nearest: readonly string[];
}

/** Why something could not be checked. */
export interface CheckError {
  readonly message: string;
  readonly file?: string;
  readonly line?: number | undefined;
}

export interface Report {
  /** With "update" no finding fails, with "strict" every one does. */
  readonly mode: "normal" | "strict" | "update";
  /** The names of each module's exports, old and new. */
  readonly checked: ReadonlyMap<string, readonly string[]>;
  readonly findings: readonly Finding[];
  readonly errors: readonly CheckError[];
  readonly notes: readonly string[];
}

export const isBreaking = ({ rule }: Change): boolean => rules[rule].breaking;

export const fails = ({ mode }: Report, finding: Finding): boolean =>
  mode === "strict" || (mode === "normal" && isBreaking(finding));

export function statusOf(report: Report): "passed" | "failed" | "error" {
  if (report.errors.length > 0) return "error";
  return report.findings.some((finding) => fails(report, finding)) ? "failed" : "passed";
}

export const exportCount = ({ checked }: Report): number => [...checked.values()].flat().length;

/** It holds none of the user's text, so no format has to escape it. */
export function summaryOf(report: Report): string {
  const { checked, findings, errors } = report;
  const drifts = findings.filter(({ data }) => data).length;
  const breaks = findings.filter(isBreaking).length;
  const counts = [
    [errors.length, "error"],
    [breaks - drifts, "breaking change"],
    [findings.length - breaks, "compatible change"],
    [drifts, "data problem"],
  ] as const;
  const found = counts.flatMap(([count, noun]) => (count > 0 ? [counted(count, noun)] : [])).join(", ");
  const scope = `${counted(exportCount(report), "export")} of ${counted(checked.size, "module")}`;
  if (errors.length > 0) return `The check is incomplete: ${found}.`;
  return `Checked ${scope}: ${found || "no changes"}.`;
}

/** How a format shows the user's text within a sentence. */
export interface Quoting {
  readonly name: (text: string) => string;
  readonly value: (text: string) => string;
}

const plain: Quoting = { name: (text) => `'${text}'`, value: (text) => text };

export function messageOf({ rule, source, path = "", old, now, data }: Finding, { name, value } = plain): string {
  const input = source === undefined ? "the input" : name(source);
  const sentence = rules[rule].message({
    input,
    path: name(path),
    old: value(old ?? "nothing"),
    now: value(now ?? "nothing"),
  });
  if (data?.nearest.length) return `${sentence}; it has ${data.nearest.map(name).join(" and ")}`;
  if (data?.count === undefined) return sentence;
  return `${sentence}: ${counted(data.count, "value")}${data.rows === undefined ? "" : ` in ${counted(data.rows, "row")}`}`;
}

export const samplesOf = ({ data }: Finding): string[] =>
  (data?.samples ?? []).map(({ line, row, reason }) => {
    if (line !== undefined) return `line ${line}: ${reason}`;
    return row === undefined ? reason : `row ${row}: ${reason}`;
  });
