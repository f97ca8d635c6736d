import { isRecord } from "../../schema/value.js";
import type { OptionRule } from "../options.js";
import { engineError } from "./errors.js";

export interface SparkOptions {
  /** Certificates to trust for TLS, as PEM, in place of Node's own list. */
  readonly ca?: string | Uint8Array | undefined;
  /** Milliseconds to wait for a connection, and for a broken one to come back. 10,000 by default. */
  readonly timeout?: number | undefined;
  /** Spark's settings for this session, such as `{ "spark.sql.shuffle.partitions": 400 }`. */
  readonly config?: Readonly<Record<string, string | number | boolean>> | undefined;
}

const day = 86_400_000;
const isSetting = (value: unknown) => ["string", "number", "boolean"].includes(typeof value);
const isPem = (value: unknown) =>
  (typeof value === "string" || value instanceof Uint8Array) && Buffer.from(value).includes("-----BEGIN ");
const isTimeout = (value: unknown) => typeof value === "number" && value > 0 && value <= day;
const isConfig = (value: unknown) => isRecord(value) && Object.values(value).every(isSetting);

const rules = new Map<string, OptionRule>([
  ["ca", ["the content of a PEM file, not its path", isPem]],
  ["timeout", ["a positive number of milliseconds, a day at most", isTimeout]],
  ["config", ["an object of strings, numbers and booleans", isConfig]],
]);

// No error quotes a value, which may be a secret in the wrong place.
const refusal = (reason: string) => engineError(`connectSpark: ${reason}`);

export function checkOptions(options: unknown): void {
  const known = [...rules.keys()].join(", ");
  if (!isRecord(options)) throw refusal(`the options are an object such as { ${known} }`);
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) throw refusal(`'${name}' is not one of the options (${known}). A token goes in the connection string`);
    const [expected, test] = rule;
    if (value !== undefined && !test(value)) throw refusal(`${name} is ${expected}`);
  }
}
