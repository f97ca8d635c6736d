import { attempt, cached } from "../../../schema/utilities.js";
import { valueText } from "../../../schema/value.js";
import type { Expr } from "../../node.js";
import { optionsOf, Refusal } from "../arguments.js";

export interface ZoneOptions {
  /** A name such as "Europe/Paris" or an offset such as "+05:30". The default is UTC, never the process's zone. */
  readonly timeZone?: string | undefined;
}

/** The name of a region, a fixed offset in seconds, or undefined for UTC. */
export type Zone = string | number | undefined;

const regions = new Map<string, string>();

export function zoneOf(options: unknown): Zone {
  const { timeZone } = optionsOf(options, "timeZone");
  if (timeZone === undefined || timeZone === "UTC") return undefined;
  const name = typeof timeZone === "string" ? timeZone : "";
  const [, sign, hours, minutes] = /^([+-])(0\d|1[0-7]):([0-5]\d)$/.exec(name) ?? [];
  if (sign) return Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60) || undefined;
  const region = regionNamed(name);
  if (region !== undefined) return region === "UTC" ? undefined : region;
  throw new Refusal(`${valueText(timeZone)} is no time zone: use a name such as "Europe/Paris", "UTC" or "+05:30"`);
}

/** The zone in which a method reads `self`. */
export function zoneFor(self: Expr, options: unknown): Zone {
  if (self.type.kind !== "date" || options === undefined) return zoneOf(options);
  throw new Refusal("A date has no time zone: leave the options out, or use toTimestamp({ timeZone }) first");
}

/** Abbreviations are left out: to one library BST is in Britain, and to another in Bangladesh. */
function regionNamed(name: string): string | undefined {
  if (!name.includes("/") || /^SystemV/i.test(name)) return undefined;
  const resolve = () => new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
  return attempt(() => cached(regions, name, resolve));
}
