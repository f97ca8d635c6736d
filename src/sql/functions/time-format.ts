import { piecesOf, type FormatSettings, type Piece } from "../../expr/functions/times/format.js";
import type { PartName } from "../../expr/functions/times/parts.js";
import { unlessNull } from "../convert.js";
import type { CallContext } from "../function-table.js";
import { floorMod, microsIn, onWall, partOf, type Clock } from "./clock.js";

// Engines' own formats differ in their tokens, in years beyond 1 to 9999 and in offsets, so none is used.

export const monthNames = "January February March April May June July August September October November December".split(
  " ",
);
export const dayNames = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** Short names for a token such as MMM, full ones for MMMM. */
export const namesFor = (token: string, names: readonly string[]): string[] =>
  names.map((name) => (token.length === 3 ? name.slice(0, 3) : name));

const asText = (sql: string) => `CAST(${sql} AS STRING)`;
const padded = (sql: string, width: number) => (width === 1 ? asText(sql) : `lpad(${asText(sql)}, ${width}, '0')`);

function offsetText(clock: Clock, micros: string, colon: string): string {
  const field = (unit: number) => `${clock.divide(`abs(${micros})`, unit)} % 60`;
  const [hours, minutes, seconds] = [field(microsIn.hour), field(microsIn.minute), field(microsIn.second)];
  // Before standard time, offsets had seconds.
  const rest = `CASE WHEN ${seconds} = 0 THEN '' ELSE '${colon}' || ${padded(seconds, 2)} END`;
  const digits = `${padded(hours, 2)} || '${colon}' || ${padded(minutes, 2)} || ${rest}`;
  return `CASE WHEN ${micros} = 0 THEN 'Z' ELSE CASE WHEN ${micros} < 0 THEN '-' ELSE '+' END || ${digits} END`;
}

function tokenText(clock: Clock, { token, field }: Exclude<Piece, string>, wall: string, instant: string): string {
  const part = (name: PartName) => partOf(clock, name, wall);
  const named = (name: PartName, names: readonly string[]) => {
    const branches = namesFor(token, names).map((text, index) => `WHEN ${index + 1} THEN '${text}'`);
    return `CASE ${part(name)} ${branches.join(" ")} END`;
  };
  const year = part("year");
  switch (field) {
    case "year":
      if (token === "yy") return padded(floorMod(year, 100), 2);
      return `CASE WHEN abs(${year}) > 999 THEN ${asText(year)} WHEN ${year} < 0 THEN '-' || ${padded(`-${year}`, 4)} ELSE ${padded(year, 4)} END`;
    case "month":
      return token.startsWith("MMM") ? named("month", monthNames) : padded(part("month"), token.length);
    case "weekday":
      return named("dayOfWeek", dayNames);
    case "hour":
      return padded(token.startsWith("h") ? `(${part("hour")} + 11) % 12 + 1` : part("hour"), token.length);
    case "half":
      return `CASE WHEN ${part("hour")} < 12 THEN 'AM' ELSE 'PM' END`;
    case "offset":
      return offsetText(clock, `${clock.micros(wall)} - ${clock.micros(instant)}`, token === "XXX" ? ":" : "");
    case "fraction":
      return `substr(${padded(part("microsecond"), 6)}, 1, ${token.length})`;
    default:
      return padded(part(field), token.length);
  }
}

export function formatTime(call: CallContext<FormatSettings>, time: string): string {
  const pieces = piecesOf(call.settings.format, call.argType(0).kind);
  const text = onWall(call, time, (wall) => {
    const parts = pieces.map((piece) =>
      typeof piece === "string" ? call.dialect.text(piece) : tokenText(call.dialect.clock, piece, wall, time),
    );
    return `concat(${parts.join(", ") || "''"})`;
  });
  return unlessNull(time, text);
}
