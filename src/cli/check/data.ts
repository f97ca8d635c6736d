import type { FileDrift } from "../../formats/common/tally.js";
import { driftOf } from "../../formats/drift.js";
import { isUrl } from "../../places/paths.js";
import { framesOf } from "../../plan/frame.js";
import type { FileSource } from "../../plan/source.js";
import { fieldNamed, typeText } from "../../schema/data-type.js";
import type { Module } from "../modules/load.js";
import { pathFrom } from "../paths.js";
import type { SetStatus } from "../terminal.js";
import { counted } from "../text.js";
import { stepOrExport } from "./locate.js";
import type { Evidence, Finding } from "./report.js";
import type { Change } from "./rules.js";
import { inputsRead, placesOf, placeText, portablePath } from "./sources.js";

/** Opens each declared source once, and reports its drift under the first export that reads it. */
export async function checkData(modules: readonly Module[], folder: string, setStatus: SetStatus) {
  const findings: Finding[] = [];
  const notes = new Set<string>();
  const seen = new Set<string>();
  let files = 0;
  for (const { source, place } of modules.flatMap((module) => inputsOf(module, folder))) {
    const name = placeText(placesOf(source, folder));
    if (source.kind === "catalog" || source.paths.some(isUrl)) {
      notes.add(`The data of '${name}' was not checked: it is not in local files.`);
      continue;
    }
    const declaration = JSON.stringify([source.paths, source.format, source.fields]);
    if (seen.has(declaration)) continue;
    seen.add(declaration);
    setStatus(`Reading ${name}`);
    for (const drift of await driftOf(source)) {
      if (drift.unreadable === undefined) files++;
      const file = portablePath(drift.file, folder);
      for (const change of changesIn(drift, source)) findings.push({ ...change, ...place, source: file });
    }
  }
  return { findings, notes: [...notes, `Read ${counted(files, "data file")}.`] };
}

function inputsOf({ file, exports }: Module, folder: string) {
  return [...exports].flatMap(([name, exported]) => {
    if (exported.kind !== "dataset") return [];
    const frames = framesOf([exported.frame]);
    return inputsRead(exported.frame).map(({ source }) => {
      const step = frames.find(({ plan }) => plan === source);
      return { source, place: { module: pathFrom(folder, file), export: name, ...stepOrExport(step, file, name) } };
    });
  });
}

function changesIn({ rows, unreadable, missing, misfits }: FileDrift, { fields }: FileSource) {
  const none: Evidence = { count: undefined, rows, samples: [], nearest: [] };
  const changes: (Change & { data: Evidence })[] = [];
  if (unreadable !== undefined) changes.push({ rule: "data-unreadable", now: unreadable, data: none });
  for (const { column, nearest } of missing) {
    const declared = fieldNamed(fields, column)?.type;
    const old = declared && typeText(declared);
    changes.push({ rule: "data-column-missing", path: column, old, data: { ...none, nearest } });
  }
  for (const { column, expected, count, samples } of misfits) {
    changes.push({ rule: "data-misfit", path: column, old: expected, data: { ...none, count, samples } });
  }
  return changes;
}
