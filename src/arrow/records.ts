import { namesOf, type Field, type Fields } from "../schema/data-type.js";
import { fieldValue, isRecord } from "../schema/value.js";

// A loop that names each property in its source is several times faster than one that looks names up. So the loops
// between rows and columns are generated for each list of names. A name enters their source only as a JSON string.

export type RowObject = Record<string, unknown>;
type Columns = readonly ArrayLike<unknown>[];
export type FieldValues = { readonly field: Field; readonly values: readonly unknown[] };
type Split = (records: readonly unknown[], fields: Fields) => FieldValues[];
type Join = (columns: Columns, length: number) => RowObject[];

/** Below this many rows, compiling a loop costs more than it saves. */
const fewRows = 64;

/** `isRecord`, several times faster for plain objects. */
export const isRowObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && (value.constructor === Object || isRecord(value));

/** One array of values for each field. Each of `records` is a record, or null, which gives undefined. */
export function fieldsOfRecords(records: readonly unknown[], fields: Fields): FieldValues[] {
  const split = records.length < fewRows ? undefined : compiled<Split>(splitSource(namesOf(fields)));
  if (split) return split(records, fields);
  return fields.map((field) => ({
    field,
    values: Array.from(records, (record) => (isRecord(record) ? fieldValue(record, field.name) : undefined)),
  }));
}

/** Plain objects in which every name, also `__proto__`, is an own property. */
export function recordsOfFields(columns: Columns, fields: Fields, length: number): RowObject[] {
  const names = namesOf(fields);
  const join = length < fewRows ? undefined : compiled<Join>(joinSource(names));
  if (join) return join(columns, length);
  return Array.from({ length }, (_, row) => Object.fromEntries(names.map((name, i) => [name, columns[i]![row]])));
}

function splitSource(names: readonly string[]): string {
  const reads = names.map((name, i) => {
    const key = JSON.stringify(name);
    return `${name in Object.prototype ? `if (Object.hasOwn(record, ${key})) ` : ""}c${i}[row] = record[${key}];`;
  });
  return `(records, fields) => {
    ${names.map((_, i) => `const c${i} = Array(records.length);`).join(" ")}
    for (let row = 0; row < records.length; row++) {
      const record = records[row];
      if (record !== null && record !== undefined) { ${reads.join(" ")} }
    }
    return [${names.map((_, i) => `{ field: fields[${i}], values: c${i} }`).join()}];
  }`;
}

function joinSource(names: readonly string[]): string {
  const key = (name: string) => (name === "__proto__" ? '["__proto__"]' : JSON.stringify(name));
  return `([${names.map((_, i) => `c${i}`).join()}], length) => {
    const records = Array(length);
    for (let row = 0; row < length; row++) records[row] = { ${names.map((name, i) => `${key(name)}: c${i}[row]`).join()} };
    return records;
  }`;
}

const loops = new Map<string, unknown>();
const keptLoops = 256;

/** Undefined where the process forbids making code from strings. */
function compiled<Loop extends Split | Join>(source: string): Loop | undefined {
  if (!loops.has(source)) {
    if (loops.size === keptLoops) loops.clear();
    try {
      // oxlint-disable-next-line typescript/no-implied-eval
      loops.set(source, new Function(`return ${source}`)());
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      loops.set(source, undefined);
    }
  }
  return loops.get(source) as Loop | undefined;
}
