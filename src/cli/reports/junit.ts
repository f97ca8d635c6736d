import { printable } from "../../schema/printable.js";
import { fails, messageOf, samplesOf, type CheckError, type Finding, type Report } from "../check/report.js";
import { errorText, placeOf } from "./place.js";

/** A suite for each module and a test for each export, so that a dashboard keeps their history. */
export function junit(report: Report): string {
  const suites = [...report.checked].map(([module, names]) => {
    const own = report.findings.filter((finding) => finding.module === module);
    const findingsOf = (name: string) => own.filter((finding) => finding.export === name);
    return { name: module, cases: names.map((name) => exportCase(report, module, name, findingsOf(name))) };
  });
  if (report.errors.length > 0) suites.push({ name: "pavise", cases: report.errors.map(errorCase) });
  const body = suites.flatMap(({ name, cases }) => {
    const children = cases.flatMap(({ lines }) => lines);
    return element("testsuite", { name, ...totals(cases) }, children);
  });
  const all = element("testsuites", { name: "pavise check", ...totals(suites.flatMap(({ cases }) => cases)) }, body);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${all.join("\n")}\n`;
}

interface Case {
  readonly outcome: "passed" | "failure" | "error";
  readonly lines: readonly string[];
}

function totals(cases: readonly Case[]) {
  const count = (wanted: Case["outcome"]) => cases.filter(({ outcome }) => outcome === wanted).length;
  return { tests: cases.length, failures: count("failure"), errors: count("error") };
}

function exportCase(report: Report, classname: string, name: string, findings: readonly Finding[]): Case {
  const failing = findings.filter((finding) => fails(report, finding));
  const passing = findings.filter((finding) => !fails(report, finding));
  const details = (some: readonly Finding[]) =>
    some.flatMap((one) => [`${placeOf(one)}: ${messageOf(one)} [${one.rule}]`, ...samplesOf(one)]);
  const [first] = failing;
  const children = [
    ...(first ? [textElement("failure", { type: first.rule, message: messageOf(first) }, details(failing))] : []),
    ...(passing.length > 0 ? [textElement("system-out", {}, details(passing))] : []),
  ];
  return { outcome: first ? "failure" : "passed", lines: element("testcase", { classname, name }, children) };
}

function errorCase(error: CheckError): Case {
  const child = textElement("error", { message: error.message.split("\n")[0] ?? "" }, errorText(error).split("\n"));
  const name = error.file === undefined ? "check" : placeOf(error);
  return { outcome: "error", lines: element("testcase", { classname: "pavise", name }, [child]) };
}

type Properties = Readonly<Record<string, string | number>>;

const opening = (tag: string, properties: Properties) =>
  [`<${tag}`, ...Object.entries(properties).map(([key, value]) => `${key}="${escaped(String(value))}"`)].join(" ");

const element = (tag: string, properties: Properties, children: readonly string[]): string[] =>
  children.length === 0
    ? [`${opening(tag, properties)}/>`]
    : [`${opening(tag, properties)}>`, ...children.map((line) => `  ${line}`), `</${tag}>`];

const textElement = (tag: string, properties: Properties, lines: readonly string[]) =>
  `${opening(tag, properties)}>${lines.map(escaped).join("\n")}</${tag}>`;

const entities: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML has no way at all to hold control characters, U+FFFE or U+FFFF, so those are spelt out. */
const escaped = (text: string) =>
  printable(text).replace(/[&<>"\ufffe\uffff]/g, (one) => entities[one] ?? `\\u${one.charCodeAt(0).toString(16)}`);
