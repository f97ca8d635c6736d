import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { decimalOf, orNull, primitive, type DataType } from "../../../schema/data-type.js";
import { withoutSpaces } from "../../../schema/spellings.js";
import { cached } from "../../../schema/utilities.js";
import { text } from "../../common/duckdb/sql.js";
import { requireSameColumns, type Inferred } from "../../common/inferred.js";
import { layoutOf } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { collectKinds, kindsIn, type CellKind, type KindBits } from "./cell-kinds.js";
import { isAmbiguous, misfitSql, misfitsWhere } from "./columns.js";
import { withNotations } from "./notation.js";
import { openTable, queryTable, readCall, type TextTable } from "./table.js";

/** A column, and the types that it may still have, narrowest first. With none it is text. */
interface Guess {
  readonly name: string;
  readonly kinds: readonly CellKind[];
  readonly types: DataType[];
}

/** Narrowest first, each with the kinds of cells that it may hold. */
const candidates: readonly (readonly [DataType, readonly CellKind[]])[] = [
  [primitive("boolean"), ["boolean"]],
  [primitive("int32"), ["int32", "whole"]],
  [primitive("int64"), ["int32", "whole", "long"]],
  [decimalOf(38, 0), ["int32", "whole", "long"]],
  [primitive("float64"), ["int32", "whole", "float", "fraction"]],
  [primitive("date"), ["date"]],
  [primitive("timestamp"), ["date", "timestamp"]],
];

/** Cells of these kinds are sure to fit. */
const proven: readonly CellKind[] = ["empty", "missing", "boolean", "int32", "float"];

/** The kinds of the cells give each column its candidates, and the reader's own check picks one. So the files load. */
export async function inferCsv(files: readonly InputFile[], session: Session, options: CsvOptions): Promise<Inferred> {
  const tables: TextTable[] = [];
  const seen = new Map<string, KindBits>();
  const bitsOf = (name: string) => cached(seen, name, () => new Map());
  for (const file of files) {
    const table = await openTable(await layoutOf(file, { fields: [], options }, session.signal), session);
    tables.push(table);
    const names = namesIn(table);
    requireSameColumns(file.name, names, namesIn(tables[0] ?? table));
    await collectKinds(table, names.map(bitsOf));
  }
  const guesses = [...seen].map(([name, bits]) => guessFor(name, kindsIn(bits)));
  for (let settled = false; !settled;) {
    settled = true;
    for (const table of tables) settled = (await tryTypes(table, guesses)) && settled;
  }
  // Spreadsheets leave columns with neither a name nor a value after the last real one.
  const isFiller = ({ name, kinds }: Guess) => /^column\d+$/.test(name) && kinds.join() === "empty";
  const last = options.header === false ? guesses.length : guesses.findLastIndex((guess) => !isFiller(guess));
  const fields = guesses
    .slice(0, Math.max(last, 0) + 1)
    .map(({ name, kinds, types }) => ({ name, type: types[0] ?? primitive("string", kinds.includes("empty")) }));
  return { fields };
}

/** Without outer spaces, unless only those tell two names apart. */
function namesIn({ layout: { names } }: TextTable): readonly string[] {
  const trimmed = names.map(withoutSpaces);
  return new Set(trimmed).size === names.length ? trimmed : names;
}

function guessFor(name: string, kinds: readonly CellKind[]): Guess {
  const values = kinds.filter((kind) => kind !== "empty" && kind !== "missing");
  const fitting = candidates.filter(([, held]) => values.length > 0 && values.every((kind) => held.includes(kind)));
  return { name, kinds, types: fitting.map(([type]) => orNull(type, values.length < kinds.length)) };
}

/** Drops each guess's first type if a cell of the table does not fit it. True if none was dropped. */
async function tryTypes(table: TextTable, guesses: readonly Guess[]): Promise<boolean> {
  const names = namesIn(table);
  const typed = guesses.flatMap((guess) => {
    const [type] = guess.types;
    return type ? [{ ...guess, type, position: names.indexOf(guess.name) }] : [];
  });
  const unproven = typed.filter(({ kinds }) => kinds.some((kind) => !proven.includes(kind)));
  if (unproven.length === 0) return true;
  const columns = await withNotations(table, typed, unproven);
  const misfits = columns.map(
    (column, index) => `min(CASE WHEN ${misfitSql(table, column)} THEN t${column.position} END) AS m${index}`,
  );
  const [row = {}] = await queryTable(table, `SELECT ${misfits.join(", ")} FROM ${readCall(table)}`);
  let settled = true;
  for (const [index, column] of columns.entries()) {
    const cell = row[`m${index}`];
    if (typeof cell !== "string") continue;
    // An ambiguous cell is an error, not a reason to fall back to text: an option settles it.
    const isCell = `t${column.position} = ${text(cell)}`;
    const [error] = isAmbiguous(column, cell) ? await misfitsWhere(table, column, isCell, 1) : [];
    if (error) throw error;
    column.types.shift();
    settled = false;
  }
  return settled;
}
