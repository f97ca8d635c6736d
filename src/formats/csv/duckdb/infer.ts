import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { orNull, primitive, type DataType, type Fields } from "../../../schema/data-type.js";
import { text } from "../../common/duckdb/sql.js";
import { requireSameColumns } from "../../common/inferred.js";
import { withoutSpaces } from "../../common/text/spellings.js";
import { linesOf } from "../data-rows.js";
import { layoutOf } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { columnSorts, sortsOf, type Sighting, type Sort } from "./cell-kinds.js";
import { isInDoubt, misfitError, misfitSql, type CsvColumn } from "./columns.js";
import { conventionsOf } from "./conventions.js";
import { openTable, queryTable, readCall, type TextTable } from "./table.js";

/** A column, and the types that it may still have, narrowest first. With none it is text. */
interface Guess {
  readonly name: string;
  readonly sorts: ReadonlySet<Sort>;
  types: readonly DataType[];
}

const wholeNumbers: readonly Sort[] = ["int32", "whole", "long"];

const ladder: readonly (readonly [DataType, readonly Sort[]])[] = [
  [primitive("boolean"), ["boolean"]],
  [primitive("int32"), ["int32", "whole"]],
  [primitive("int64"), wholeNumbers],
  [{ kind: "decimal", precision: 38, scale: 0, nullable: false }, wholeNumbers],
  [primitive("float64"), ["int32", "whole", "float", "fraction"]],
  [primitive("date"), ["date"]],
  [primitive("timestamp"), ["date", "timestamp"]],
];

const proven: readonly Sort[] = ["empty", "missing", "boolean", "int32", "float"];

/** What the cells look like narrows the choice, and the reader's own check makes it. So the files always load. */
export async function inferCsv(files: readonly InputFile[], options: CsvOptions, session: Session): Promise<Fields> {
  const tables: TextTable[] = [];
  const sightings = new Map<string, Sighting[]>();
  for (const file of files) {
    const table = await openTable(await layoutOf(file, [], options, session.signal), session);
    tables.push(table);
    const names = namesIn(table);
    requireSameColumns(file.name, names, namesIn(tables[0] ?? table));
    for (const [place, seen] of (await sortsOf(table, options, session)).entries()) {
      const name = names[place] ?? "";
      sightings.set(name, [...(sightings.get(name) ?? []), ...seen]);
    }
  }
  const guesses = [...sightings].map(([name, seen]): Guess => {
    const sorts = columnSorts(seen);
    return { name, sorts, types: typesFor(sorts) };
  });
  for (let settled = false; !settled;) {
    settled = true;
    for (const table of tables) settled = (await tryTypes(table, guesses, options, session)) && settled;
  }
  // Spreadsheets leave columns with neither a name nor a value after the last real one.
  const isFiller = ({ name, sorts }: Guess) => /^column\d+$/.test(name) && [...sorts].join() === "empty";
  const last = options.header === false ? guesses.length : guesses.findLastIndex((guess) => !isFiller(guess));
  return guesses
    .slice(0, Math.max(last, 0) + 1)
    .map(({ name, sorts, types }) => ({ name, type: types[0] ?? primitive("string", sorts.has("empty")) }));
}

/** Without outer spaces, unless only those tell two names apart. */
function namesIn({ layout: { names } }: TextTable): readonly string[] {
  const trimmed = names.map(withoutSpaces);
  return new Set(trimmed).size === names.length ? trimmed : names;
}

function typesFor(sorts: ReadonlySet<Sort>): DataType[] {
  const values = [...sorts].filter((sort) => sort !== "empty" && sort !== "missing");
  const holding = ladder.filter(([, allowed]) => values.length > 0 && values.every((sort) => allowed.includes(sort)));
  return holding.map(([type]) => orNull(type, values.length < sorts.size));
}

/** Drops each first choice that a cell of the table does not fit. True if there was none. */
async function tryTypes(table: TextTable, guesses: readonly Guess[], options: CsvOptions, session: Session) {
  const names = namesIn(table);
  const placed = guesses.flatMap((guess) => {
    const [{ name, sorts }, [type]] = [guess, guess.types];
    const used = [...sorts].some((sort) => !proven.includes(sort));
    return type ? [{ guess, name, type, position: names.indexOf(name), used }] : [];
  });
  const conventionOf = await conventionsOf(table, placed, options, session);
  const columns = placed.flatMap((column) => (column.used ? [{ ...column, convention: conventionOf(column) }] : []));
  if (columns.length === 0) return true;
  const firsts = columns.map(
    (column, index) =>
      `min(CASE WHEN ${misfitSql(column, options, session)} THEN t${column.position} END) AS m${index}`,
  );
  const [row = {}] = await queryTable(table, `SELECT ${firsts.join(", ")} FROM ${readCall(table)}`, session);
  let settled = true;
  for (const [index, column] of columns.entries()) {
    const cell = row[`m${index}`];
    if (typeof cell !== "string") continue;
    if (isInDoubt(column, cell)) throw await doubt(table, column, cell, session);
    column.guess.types = column.guess.types.slice(1);
    settled = false;
  }
  return settled;
}

async function doubt(table: TextTable, column: CsvColumn, cell: string, session: Session) {
  const numbered = `SELECT row_number() OVER () - 1 AS nth, t${column.position} AS cell FROM ${readCall(table)}`;
  const [row] = await queryTable(table, `SELECT nth FROM (${numbered}) WHERE cell = ${text(cell)} LIMIT 1`, session);
  const [line] = (await linesOf(table.layout, [Number(row?.nth)], session.signal)).values();
  return misfitError(table.layout.file.name, line, column, cell);
}
