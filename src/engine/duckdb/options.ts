import { isRecord, valueText } from "../../schema/value.js";
import { checkByRules, type OptionRules } from "../options.js";

export interface DuckDBOptions {
  /** Bytes, or text such as "2GB". Beyond it, sorts, joins and groupings spill to disk. By default 80% of memory. */
  readonly memoryLimit?: number | string | undefined;
  /** By default one for each core, but no more than one for each 200 MB of `memoryLimit`. */
  readonly threads?: number | undefined;
  /** The engine spills into a folder of its own in here. By default the system's temporary folder. */
  readonly spillDirectory?: string | undefined;
}

const sizePattern = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(i)?)?B$/i;

const isCount = (value: unknown) => typeof value === "number" && Number.isSafeInteger(value) && value > 0;
const isSize = (value: unknown) => typeof value === "string" && sizePattern.test(value);

const rules: OptionRules = {
  memoryLimit: ['a number of bytes, or a size such as "2GB"', (value) => isCount(value) || isSize(value)],
  threads: ["a whole number above 0", isCount],
  spillDirectory: ["a path", (value) => typeof value === "string" && value !== ""],
};

export function checkOptions(options: unknown): void {
  if (!isRecord(options)) throw new TypeError(`duckdb takes an object of options, not ${valueText(options)}`);
  checkByRules("duckdb", options, rules);
}

/** Each thread holds buffers that cannot spill. With 125 MB each, a large sort fails for lack of memory. */
const bytesPerThread = 200e6;

/** The most threads with which DuckDB can still spill under `memoryLimit`. */
export const threadsWithin = (memoryLimit: number | string): number =>
  Math.max(1, Math.floor(sizeInBytes(memoryLimit) / bytesPerThread));

function sizeInBytes(size: number | string): number {
  if (typeof size === "number") return size;
  const [, amount, prefix, binary] = sizePattern.exec(size) ?? [];
  return Number(amount) * (binary ? 1024 : 1000) ** (prefix ? "KMGT".indexOf(prefix.toUpperCase()) + 1 : 0);
}
