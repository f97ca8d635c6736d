import { DataError } from "../../../schema/errors.js";
import { limits } from "../../common/limits.js";
import type { Stored } from "./footer.js";

/** DuckDB's time to read a Parquet column doubles with each level of lists or maps, and it cannot be interrupted. */
const mostListLevels = 16;

/** Throws for a column that is nested too deeply to be read. */
export function checkNesting(type: Stored, source: string, column: string, levels = 0, listLevels = 0): void {
  if (levels > limits.nesting || listLevels > mostListLevels) {
    const limit = levels > limits.nesting ? `${limits.nesting} levels` : `${mostListLevels} levels of lists and maps`;
    throw new DataError(`nesting is past the limit of ${limit}`, { source, column });
  }
  const lists = type.kind === "list" ? [type.item] : type.kind === "map" ? [type.key, type.value] : [];
  for (const inner of lists) checkNesting(inner, source, column, levels + 1, listLevels + 1);
  if (type.kind !== "struct") return;
  for (const field of type.fields) checkNesting(field.type, source, column, levels + 1, listLevels);
}
