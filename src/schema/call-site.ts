import { cached } from "./utilities.js";

export interface Location {
  readonly file: string;
  readonly line: number;
}

/** Where the user's code called the library. Reading a stack is slow, so that waits until someone asks. */
export type CallSite = () => Location | undefined;

const stackFrame = /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;

export function callSite(): CallSite {
  const holder = new Error();
  return () => {
    const found = framesOf(holder).find(isUserCode);
    return found && { file: found.file, line: found.line };
  };
}

export interface Position extends Location {
  /** Counted from 1. */
  readonly column: number;
}

export interface Stack {
  /** The user's functions that are running, from the innermost. A built-in one, such as `map`, has no position. */
  readonly callers: readonly (Position | undefined)[];
  /** The same for each run of one step in a loop, and different for another step. */
  readonly step: string;
}

const stacks = new Map<string, Stack>();

/** The `depth` frames that led to `entry`. Equal stacks give one object, since source maps make reading one slow. */
export function stackAbove(entry: CallableFunction, depth: number): Stack {
  return cached(stacks, captured(entry, depth, rawText).stack ?? "", () => {
    const frames = framesOf(captured(entry, depth));
    const start = frames.findIndex((frame) => !frame || isUserCode(frame));
    const end = frames.findIndex((frame, index) => index > start && frame && !isUserCode(frame));
    const step = frames.findIndex((frame, index) => end >= 0 && index > end && isUserCode(frame));
    const callers = start < 0 ? [] : frames.slice(start, end < 0 ? undefined : end);
    // In a bundle, all frames are in the library's file.
    const ofStep = !frames.some(isUserCode) ? frames : step < 0 ? callers.slice(1, 2) : frames.slice(end, step + 1);
    return { callers, step: JSON.stringify(ofStep) };
  });
}

/** A stack as positions in the running code, which is quick because no source map is applied. */
function rawText(_: unknown, sites: NodeJS.CallSite[]): string {
  let text = "";
  for (const site of sites) text += `${site.getFileName()}:${site.getPosition()}\n`;
  return text;
}

/** `Reflect.set` does nothing where `Error` is frozen, and outside V8 there may be no stack. */
function captured(entry: CallableFunction, depth: number, format?: typeof rawText): { stack?: string | undefined } {
  const holder: { stack?: string } = {};
  const [limit, usual] = [Error.stackTraceLimit, Reflect.get(Error, "prepareStackTrace")];
  Reflect.set(Error, "stackTraceLimit", depth);
  Reflect.set(Error, "prepareStackTrace", format ?? usual);
  try {
    Error.captureStackTrace?.(holder, entry);
    return { stack: typeof holder.stack === "string" ? holder.stack : undefined };
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
    Reflect.set(Error, "prepareStackTrace", usual);
  }
}

function framesOf({ stack = "" }: { stack?: string | undefined }): (Position | undefined)[] {
  const lines = stack.split("\n").filter((text) => /^\s*at /.test(text));
  return lines.map((text) => {
    const [, address, line, column] = stackFrame.exec(text) ?? [];
    return address === undefined ? undefined : { file: filePath(address), line: Number(line), column: Number(column) };
  });
}

// A bundle may have neither `import.meta` nor `__filename`, so the library learns its own place from a stack.

/** The file that holds this code at run time, as a path or a URL. */
export const ownFile = (): string => captured(captured, 1, (_, [site]) => site?.getFileName() ?? "").stack ?? "";

let libraryFolder: string | undefined;

function isUserCode(frame: Position | undefined): boolean {
  // Unlike `ownFile`, this follows source maps, as the frames do.
  libraryFolder ??= framesOf(captured(captured, 1))[0]?.file.replace(/(?:schema\/call-site\.\w+|[^/]*)$/, "") ?? "";
  return frame !== undefined && !frame.file.startsWith("node:") && !frame.file.startsWith(libraryFolder);
}

function filePath(address: string): string {
  if (!address.startsWith("file://")) return address.replaceAll("\\", "/");
  return decodeURIComponent(new URL(address).pathname).replace(/^\/(?=[A-Za-z]:)/, "");
}
