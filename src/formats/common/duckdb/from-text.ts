import type { Session } from "../../../engine/duckdb/session.js";
import { primitive, type DataType } from "../../../schema/data-type.js";
import { plainCell, type Convention, type PlainCell } from "../text/plain-cell.js";
import { typeName } from "./sql.js";

// In SQL these conversions would take milliseconds for each column just to plan. So one function does them all.

interface Readers {
  readonly name: string;
  readonly numbers: Map<string, number>;
  readonly all: PlainCell[];
}

const readersOf = new WeakMap<Session, Readers>();

/** SQL for the value of `cell` in any spelling. It is null if the cell does not fit. */
export function spelledValue(cell: string, type: DataType, convention: Convention, session: Session): string {
  const { name, numbers, all } = readersOf.get(session) ?? addReaders(session);
  const key = JSON.stringify([type, convention]);
  if (!numbers.has(key)) numbers.set(key, all.push(plainCell(type, convention)) - 1);
  return fromPlain(`${name}(${cell}, ${numbers.get(key)})`, type);
}

/** SQL for the value that `plain` spells, as `plainCell` does. */
export function fromPlain(plain: string, type: DataType): string {
  if (type.kind === "date") return `(DATE '1970-01-01' + CAST(${plain} AS INTEGER))`;
  return type.kind === "timestamp" ? `make_timestamp(CAST(${plain} AS BIGINT))` : `CAST(${plain} AS ${typeName(type)})`;
}

function addReaders(session: Session): Readers {
  const all: PlainCell[] = [];
  const parameter = (type: DataType) => ({ kind: "literal", type, args: [], value: null }) as const;
  const name = session.addUdf({
    kind: "udf",
    type: primitive("string", true),
    args: [parameter(primitive("string", true)), parameter(primitive("int32"))],
    run: (cell, number) => (typeof cell === "string" ? (all[Number(number)]?.(cell) ?? null) : null),
  });
  const readers = { name, numbers: new Map<string, number>(), all };
  readersOf.set(session, readers);
  return readers;
}
