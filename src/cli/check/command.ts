import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { exitCodes, Failure, thrownText } from "../failure.js";
import { attributesOf, modelName } from "../lock/attributes.js";
import { lockAt, LockFile } from "../lock/file.js";
import type { Contract, Contracts, Lock } from "../lock/lock.js";
import { lockText } from "../lock/write.js";
import { findModules } from "../modules/find.js";
import { loadModules, type Exported, type Module } from "../modules/load.js";
import { pathFrom } from "../paths.js";
import { printReport, type ReportFormat } from "../reports/index.js";
import { reserveOutput, withProgress, type SetStatus } from "../terminal.js";
import { counted, sortedBy } from "../text.js";
import { changesOf } from "./compare.js";
import { locate } from "./locate.js";
import { fails, statusOf, type Finding, type Report } from "./report.js";
import { sourceContracts } from "./sources.js";

export interface CheckOptions {
  readonly format: ReportFormat;
  readonly update?: boolean;
  readonly strict?: boolean;
  readonly data?: boolean;
  readonly against?: string;
  readonly lock?: string;
}

export async function check(patterns: readonly string[], options: CheckOptions): Promise<number> {
  reserveOutput();
  const mode = options.update ? "update" : options.strict ? "strict" : "normal";
  const outcome = await withProgress((setStatus) => run(patterns, options, setStatus)).catch((error: unknown) => ({
    checked: new Map(),
    findings: [],
    errors: [{ message: thrownText(error) }],
    notes: [],
  }));
  const report: Report = { mode, ...outcome };
  // An update does not change the lock of another revision, nor repair data.
  const canAccept = options.against === undefined && report.findings.some((one) => !one.data && fails(report, one));
  const hints =
    canAccept && statusOf(report) === "failed" ? ["If the changes are meant, accept them with --update."] : [];
  printReport({ ...report, notes: [...report.notes, ...hints] }, options.format);
  return exitCodes[statusOf(report)];
}

async function run(
  patterns: readonly string[],
  options: CheckOptions,
  setStatus: SetStatus,
): Promise<Omit<Report, "mode">> {
  const lockFile = new LockFile(options.lock);
  const { folder } = lockFile;
  const stored = options.against === undefined ? lockFile.read() : lockAt(options.against, lockFile);
  if (!stored && !(options.update && patterns.length > 0)) {
    throw new Failure(`There is no ${lockFile.name}: make it with pavise check --update <modules>`);
  }
  const lock: Lock = stored ?? new Map();
  const { files, gone, skipped } = await scopeOf(patterns, lock, lockFile, options);
  const { modules, errors } = await loadModules(files, setStatus);

  const loaded = new Map(modules.map((module) => [pathFrom(folder, module.file), module]));
  const current = new Map<string, Contracts>(gone.map((name) => [name, new Map()]));
  for (const [name, module] of loaded) current.set(name, contractsOf(module, folder));
  const { checked, findings } = compareModules(lock, current, loaded, folder);
  if (checked.size === 0 && errors.length === 0) {
    throw new Failure("Nothing to check: no module exports a dataset, a schema or an operator");
  }

  const notes = skipped > 0 ? [`Left out: ${counted(skipped, "locked module")} that the patterns do not name.`] : [];
  if (options.data) {
    const data = await (await import("./data.js")).checkData(modules, folder, setStatus);
    return { checked, findings: [...findings, ...data.findings], errors, notes: [...notes, ...data.notes] };
  }
  if (options.update && errors.length === 0) {
    const next = new Map([...new Map([...lock, ...current])].filter(([, contracts]) => contracts.size > 0));
    const isSame = stored && lockText(stored) === lockText(next);
    if (!isSame) await lockFile.write(next);
    notes.push(isSame ? `${lockFile.name} is up to date.` : `Wrote ${lockFile.name}.`);
  }
  return { checked, findings, errors, notes };
}

/** Which modules to load. A deleted one always counts, since a shell that expands `*.ts` would leave it out. */
async function scopeOf(patterns: readonly string[], lock: Lock, lockFile: LockFile, { against }: CheckOptions) {
  const fileOf = (name: string) => resolve(lockFile.folder, name);
  const exists = (name: string) => existsSync(fileOf(name));
  const gone = [...lock.keys()].filter((name) => !exists(name));
  if (patterns.length === 0) {
    const lockedNow = against === undefined ? [] : (lockFile.read()?.keys() ?? []);
    return { files: [...new Set([...lock.keys(), ...lockedNow])].filter(exists).map(fileOf), gone, skipped: 0 };
  }
  const files = await findModules(patterns, gone.map(fileOf));
  const named = new Set(files);
  return { files, gone, skipped: [...lock.keys()].filter((name) => exists(name) && !named.has(fileOf(name))).length };
}

function compareModules(lock: Lock, current: Lock, loaded: ReadonlyMap<string, Module>, folder: string) {
  const checked = new Map<string, string[]>();
  const findings: Finding[] = [];
  for (const [module, now] of sortedBy(current, ([name]) => name)) {
    const [old, exported] = [lock.get(module), loaded.get(module)];
    const names = [...new Set([...(old?.keys() ?? []), ...now.keys()])].sort();
    if (names.length > 0) checked.set(module, names);
    for (const name of names) {
      for (const change of changesOf(old?.get(name), now.get(name))) {
        const place = exported
          ? locate(exported, name, change, folder)
          : { file: resolve(folder, module), line: undefined };
        findings.push({ ...change, ...place, module, export: name });
      }
    }
  }
  return { checked, findings };
}

/** `folder` is the lock's. */
const contractsOf = ({ exports }: Module, folder: string): Contracts =>
  new Map([...exports].map(([name, exported]) => [name, contractOf(exported, folder)]));

function contractOf(exported: Exported, folder: string): Contract {
  if (exported.kind === "schema") return { kind: "schema", attributes: attributesOf(exported.fields) };
  const { frame } = exported;
  const result = { model: modelName(frame.model), attributes: attributesOf(frame.plan.fields) };
  if (exported.kind === "dataset") return { kind: "dataset", ...result, sources: sourceContracts(frame, folder) };
  const { model, needs } = exported.definition;
  return { kind: "operator", ...result, inputModel: modelName(model), needs: attributesOf(needs) };
}
