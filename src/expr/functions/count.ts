import { refuseExtra } from "../../schema/extra-arguments.js";
import { rowCount } from "../build.js";
import type { NumberColumn } from "../column-types.js";
import { column } from "../column.js";

/** The number of rows. */
export function count(): NumberColumn<"int64", "total"> {
  refuseExtra("count", count, arguments, { repair: "to count the values of a column, use c.price.count()" });
  return column(rowCount());
}
