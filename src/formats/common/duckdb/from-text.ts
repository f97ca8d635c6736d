import type { Session } from "../../../engine/duckdb/session.js";
import { primitive, type DataType } from "../../../schema/data-type.js";
import type { Notation } from "../../../schema/spellings.js";
import { canonicalizer, type Canonicalizer } from "../text/canonical.js";
import { cast } from "./sql.js";

// Written in SQL, these conversions would take milliseconds for each column just to plan. So each session has one
// JavaScript function for them all, whose second argument is the index of the conversion.

interface Conversions {
  readonly udfName: string;
  readonly all: Canonicalizer[];
  /** By type and notation, as JSON. */
  readonly indexes: Map<string, number>;
}

const conversionsOf = new WeakMap<Session, Conversions>();

/** SQL for the value of the text `cell`, in any accepted spelling. It is null if the cell does not fit. */
export function fromText(cell: string, type: DataType, notation: Notation, session: Session): string {
  const { udfName, all, indexes } = conversionsOf.get(session) ?? addUdf(session);
  const key = JSON.stringify([type, notation]);
  if (!indexes.has(key)) indexes.set(key, all.push(canonicalizer(type, notation)) - 1);
  return fromCanonical(`${udfName}(${cell}, ${indexes.get(key)})`, type);
}

/** SQL for the value of the text that a `Canonicalizer` gave. */
export function fromCanonical(sql: string, type: DataType): string {
  if (type.kind === "date") return `(DATE '1970-01-01' + CAST(${sql} AS INTEGER))`;
  return type.kind === "timestamp" ? `make_timestamp(CAST(${sql} AS BIGINT))` : cast(sql, type);
}

function addUdf(session: Session): Conversions {
  const all: Canonicalizer[] = [];
  const parameter = (type: DataType) => ({ kind: "literal", type, args: [], value: null }) as const;
  const udfName = session.addUdf({
    kind: "udf",
    type: primitive("string", true),
    args: [parameter(primitive("string", true)), parameter(primitive("int32"))],
    run: (cell, index) => (typeof cell === "string" ? (all[Number(index)]?.(cell) ?? null) : null),
  });
  const conversions = { udfName, all, indexes: new Map<string, number>() };
  conversionsOf.set(session, conversions);
  return conversions;
}
