import { setImmediate } from "node:timers/promises";
import type { Data } from "apache-arrow";
import { conform } from "../../arrow/conform.js";
import { arrowTypeText, typeFromArrow } from "../../arrow/schema.js";
import type { Task } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import type { DataType, Fields } from "../../schema/data-type.js";
import { nullableOnlyAt, unsupportedType } from "../common/inferred.js";
import { arrowPart, plainArrow } from "./read.js";

/** The file's own types, nullable where it holds a null. */
export async function inferArrow(file: InputFile, task: Task): Promise<Fields> {
  const part = arrowPart(await plainArrow(file, task));
  const fields = part.schema.fields.map(({ name, type: found }) => {
    const type = typeFromArrow(found);
    if (!type) throw unsupportedType(file.name, name, `the Arrow type ${arrowTypeText(found)}`);
    return { name, type, withNulls: new Set<string>() };
  });
  for (const { columns } of conform(part, fields, "all")) {
    fields.forEach(({ name, type, withNulls }, index) => findNulls(columns[index], type, name, 0, withNulls));
    await setImmediate();
    task.signal?.throwIfAborted();
  }
  return fields.map(({ name, type, withNulls }) => ({ name, type: nullableOnlyAt(type, name, withNulls) }));
}

/** Collects the paths that hold a null. A field is null wherever its struct is: `inherited` counts those slots. */
function findNulls(data: Data | undefined, type: DataType, path: string, inherited: number, found: Set<string>): void {
  if (!data) return;
  const { nullCount, children } = data;
  if (nullCount > inherited) found.add(path);
  if (type.kind === "list") findNulls(children[0], type.item, `${path}[]`, 0, found);
  if (type.kind === "map") findNulls(children[0]?.children[1], type.value, `${path}[]`, 0, found);
  if (type.kind !== "struct") return;
  type.fields.forEach(({ name, type }, index) => findNulls(children[index], type, `${path}.${name}`, nullCount, found));
}
