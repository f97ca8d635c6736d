import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createJiti, type Jiti } from "jiti";
import { definitionOf, type OperatorDefinition } from "../../ops/operator/operator.js";
import { frameOf, type Frame } from "../../plan/frame.js";
import type { Location } from "../../schema/call-site.js";
import type { Fields } from "../../schema/data-type.js";
import { dataType } from "../../schema/declare.js";
import { cached } from "../../schema/utilities.js";
import type { CheckError } from "../check/report.js";
import { thrownText } from "../failure.js";
import { folderWith, isInstalled, pathFrom, startFolder } from "../paths.js";
import type { SetStatus } from "../terminal.js";
import { sortedBy } from "../text.js";
import { transform } from "./transform.js";

/** The `frame` of an operator is its result for the input that it declares. */
export type Exported =
  | { readonly kind: "dataset"; readonly frame: Frame }
  | { readonly kind: "schema"; readonly fields: Fields }
  | { readonly kind: "operator"; readonly frame: Frame; readonly definition: OperatorDefinition };

export interface Module {
  readonly file: string;
  /** By name, sorted. */
  readonly exports: ReadonlyMap<string, Exported>;
}

/** Runs the modules one after another. One that throws does not stop the rest. */
export async function loadModules(files: readonly string[], setStatus: SetStatus) {
  const modules: Module[] = [];
  const errors = new Map<string, CheckError>();
  for (const [index, file] of files.entries()) {
    setStatus(`Loading module ${index + 1} of ${files.length}: ${pathFrom(startFolder, file)}`);
    try {
      modules.push({ file, exports: await exportsOf(file) });
    } catch (thrown) {
      const error = loadError(thrown, file);
      errors.set(JSON.stringify(error), error);
    }
  }
  return { modules, errors: [...errors.values()] };
}

const loaders = new Map<string | undefined, Jiti>();

/** One for each tsconfig.json, whose `paths` it follows. They share the process's module cache. */
function loaderFor(file: string): Jiti {
  const project = folderWith(dirname(file), ["tsconfig.json"]);
  const tsconfigPaths = project !== undefined && join(project, "tsconfig.json");
  const options = { transform, tsconfigPaths, fsCache: false, moduleCache: true, tryNative: false, jsx: true };
  return cached(loaders, project, () => createJiti(file, options));
}

async function exportsOf(file: string): Promise<Map<string, Exported>> {
  const loader = loaderFor(file);
  const namespace = await loader.import<object>(file);
  // The namespace of a CommonJS module has only the names that Node could guess from its text.
  const own: unknown = loader.cache[file]?.exports ?? namespace;
  const entries = classify(own) ? [["default", own] as const] : Object.entries(Object(own));
  const found = entries.flatMap(([name, value]) => {
    const exported = classify(value);
    return exported ? [[name, exported] as const] : [];
  });
  return new Map(sortedBy(found, ([name]) => name));
}

function classify(value: unknown): Exported | undefined {
  const [frame, definition] = [frameOf(value), definitionOf(value)];
  if (frame) return { kind: "dataset", frame };
  if (definition) return { kind: "operator", frame: definition.output, definition };
  if (typeof value !== "object" || value === null || !(dataType in value)) return undefined;
  return "fields" in value && Array.isArray(value.fields) ? { kind: "schema", fields: value.fields } : undefined;
}

function loadError(thrown: unknown, module: string): CheckError {
  const { location, stack }: { location?: Partial<Location>; stack?: unknown } = Object(thrown);
  const text = thrownText(thrown);
  const [, reason, file, line] = /^(ParseError: [^]*?)\s*\n (.+):(\d+):\d+$/.exec(text) ?? [];
  if (reason && file) return { message: reason, file, line: Number(line) };
  if (typeof location?.file === "string") {
    const message = text.replace(` at ${location.file}:${location.line}`, "");
    return { message, file: location.file, line: location.line };
  }
  const message = text.replace(/\nRequire stack:[^]*/, "");
  return { message, ...(userFrame(String(stack)) ?? { file: module, line: undefined }) };
}

const ownFolder = fileURLToPath(new URL("../..", import.meta.url));

function userFrame(stack: string): Location | undefined {
  for (const [, address = "", line] of stack.matchAll(/^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/gm)) {
    const file = address.startsWith("file:") ? fileURLToPath(address) : address;
    if (isAbsolute(file) && !isInstalled(file) && !file.startsWith(ownFolder)) return { file, line: Number(line) };
  }
  return undefined;
}
