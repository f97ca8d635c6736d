import type { Table } from "apache-arrow";
import stringWidth from "string-width";
import { textTooLong } from "../arrow/text.js";
import { columnValues, floorDivide, type ScalarReader } from "../arrow/to-values.js";
import { isNumeric, type DataType, type Fields } from "../schema/data-type.js";
import { printable } from "../schema/printable.js";
import { hexOf, zip } from "../schema/utilities.js";
import { fieldValue, isDate, isRecord } from "../schema/value.js";

/** The first rows of a table, aligned for a terminal. */
export function tableText(table: Table, fields: Fields, rows: number, cellWidth: number): string {
  const shown = Math.min(rows, table.numRows);
  const { batches } = table.slice(0, shown);
  const columns = fields.map(({ name, type }, index) => {
    const chunks = batches.flatMap(({ data }) => data.children[index] ?? []);
    const values = chunks.flatMap((data) => columnValues(data, type, name, exactInstants));
    const cells = values.map((value) => {
      try {
        return cellText(value, type, longestShown(cellWidth));
      } catch (error) {
        throw error instanceof RangeError ? textTooLong(name) : error;
      }
    });
    const texts = [printable(name), ...cells].map((cell) => cut(cell, cellWidth));
    return aligned(texts, isNumeric(type));
  });
  const rule = (left: string, middle: string, right: string) =>
    left + columns.map(({ width }) => "─".repeat(width + 2)).join(middle) + right;
  const line = (row: number) => `│ ${columns.map(({ cells }) => cells[row]).join(" │ ")} │`;
  const body = Array.from({ length: shown }, (_, row) => line(row + 1));
  const total = `${shown} ${shown === 1 ? "row" : "rows"}`;
  const footer = shown < table.numRows ? `first ${total}; there are more` : total;
  return [rule("┌", "┬", "┐"), line(0), rule("├", "┼", "┤"), ...body, rule("└", "┴", "┘"), footer].join("\n");
}

function aligned(texts: readonly string[], right: boolean): { width: number; cells: string[] } {
  const widths = texts.map((text) => stringWidth(text));
  const width = widths.reduce((a, b) => Math.max(a, b));
  const cells = zip(texts, widths).map(([text, used]) => {
    const padding = " ".repeat(width - used);
    return right ? padding + text : text + padding;
  });
  return { width, cells };
}

const graphemes = new Intl.Segmenter();

/** A cell may hold megabytes, so only this many characters, bytes or items are read. One glyph may take many. */
const longestShown = (width: number) => 32 * width;

function cut(text: string, width: number): string {
  const start = text.slice(0, longestShown(width));
  if (start.length === text.length && stringWidth(text) <= width) return text;
  let [kept, used] = ["", 0];
  for (const { segment } of graphemes.segment(start)) {
    if ((used += stringWidth(segment)) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** A string has quotes only if it is "null", is empty, starts with a quote, or has outer spaces or control characters. */
function cellText(value: unknown, type: DataType, most: number): string {
  const text = type.kind === "string" && typeof value === "string" ? value : "";
  const start = text.slice(0, most + 1);
  const bare = !/^(null|)$|^[\s"]/.test(start) && !/\s/.test(text.slice(-1)) && printable(start) === start;
  return bare ? start : printable(nestedText(value, type, most).slice(0, most + 1));
}

function nestedText(value: unknown, type: DataType, most: number): string {
  const inner = (part: unknown, partType: DataType) => nestedText(part, partType, most);
  if (type.kind === "list" && Array.isArray(value)) {
    const items = value.slice(0, most).map((item) => inner(item, type.item));
    return `[${items.join(", ")}]`;
  }
  if (type.kind === "map" && value instanceof Map) {
    const entries = [...value].slice(0, most);
    return `{${entries.map(([key, item]) => `${inner(key, type.key)} => ${inner(item, type.value)}`).join(", ")}}`;
  }
  if (type.kind === "struct" && isRecord(value)) {
    return `{${type.fields.map(({ name, type }) => `${name}: ${inner(fieldValue(value, name), type)}`).join(", ")}}`;
  }
  if (value instanceof Uint8Array) return `0x${hexOf(value.subarray(0, most))}`;
  if (isDate(value)) return value.toISOString().replace(/T.*/, "");
  if (type.kind === "float32" && typeof value === "number") return shortestFloat32(value);
  return type.kind === "string" && typeof value === "string" ? JSON.stringify(value.slice(0, most)) : String(value);
}

/** The fewest digits that give the same float32: "0.1", where `String` gives "0.10000000149011612". */
function shortestFloat32(value: number): string {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** A `Date` would lose the microseconds. */
const exactInstants: ScalarReader = ({ values, length }, type) =>
  type.kind === "timestamp" ? Array.from({ length }, (_, index) => instantText(values[index])) : undefined;

function instantText(microseconds: bigint): string {
  const milliseconds = floorDivide(microseconds, 1000n);
  const rest = microseconds - milliseconds * 1000n;
  const text = new Date(Number(milliseconds)).toJSON() ?? "";
  return rest === 0n ? text.replace(".000Z", "Z") : text.replace("Z", `${String(rest).padStart(3, "0")}Z`);
}
