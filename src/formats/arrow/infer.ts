import { setImmediate } from "node:timers/promises";
import type { Data } from "apache-arrow";
import { conform, type ArrowPart } from "../../arrow/conform.js";
import { arrowTypeText, typeFromArrow } from "../../arrow/schema.js";
import type { DataType, Fields } from "../../schema/data-type.js";
import { noPlaceFor, nullableOnlyAt } from "../common/inferred.js";

/** The file's own types, nullable where it holds a null. */
export async function inferArrow(part: ArrowPart, signal?: AbortSignal): Promise<Fields> {
  const fields = part.schema.fields.map(({ name, type: found }) => {
    const type = typeFromArrow(found);
    if (!type) throw noPlaceFor(part.label, name, `the Arrow type ${arrowTypeText(found)}`);
    return { name, type };
  });
  const withNulls = fields.map(() => new Set<string>());
  for (const { columns } of conform(part, fields, "all")) {
    fields.forEach(({ name, type }, index) => findNulls(columns[index], type, name, 0, withNulls[index]));
    await setImmediate();
    signal?.throwIfAborted();
  }
  return fields.map(({ name, type }, index) => ({ name, type: nullableOnlyAt(type, name, withNulls[index]) }));
}

/** A field of a struct is null too wherever the struct is: `inherited` counts those slots. */
function findNulls(data: Data | undefined, type: DataType, path: string, inherited: number, found?: Set<string>): void {
  if (!data) return;
  const { nullCount, children } = data;
  if (nullCount > inherited) found?.add(path);
  if (type.kind === "list") findNulls(children[0], type.item, `${path}[]`, 0, found);
  if (type.kind === "map") findNulls(children[0]?.children[1], type.value, `${path}[]`, 0, found);
  if (type.kind !== "struct") return;
  type.fields.forEach((field, index) =>
    findNulls(children[index], field.type, `${path}.${field.name}`, nullCount, found),
  );
}
