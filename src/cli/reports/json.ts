import { exportCount, isBreaking, messageOf, statusOf, type Evidence, type Report } from "../check/report.js";
import { pathFrom, startFolder } from "../paths.js";
import { jsonText } from "../text.js";

/** Keys may be added; none is removed or changes its meaning while `version` is 1. Every key is always there. */
export const json = (report: Report): string =>
  jsonText({
    version: 1,
    status: statusOf(report),
    checked: { modules: report.checked.size, exports: exportCount(report) },
    findings: report.findings.map((finding) => ({
      rule: finding.rule,
      breaking: isBreaking(finding),
      module: finding.module,
      export: finding.export,
      source: finding.source ?? null,
      path: finding.path ?? null,
      old: finding.old ?? null,
      new: finding.now ?? null,
      file: pathFrom(startFolder, finding.file),
      line: finding.line ?? null,
      message: messageOf(finding),
      data: finding.data ? evidenceJson(finding.data) : null,
    })),
    errors: report.errors.map(({ message, file, line }) => ({
      message,
      file: file === undefined ? null : pathFrom(startFolder, file),
      line: line ?? null,
    })),
    notes: report.notes,
  });

const evidenceJson = ({ count, rows, samples, nearest }: Evidence) => ({
  count: count ?? null,
  rows: rows ?? null,
  samples: samples.map(({ line, row, reason }) => ({ line: line ?? null, row: row ?? null, reason })),
  nearest,
});
