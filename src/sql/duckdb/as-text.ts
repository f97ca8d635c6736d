import type { DataType } from "../../schema/data-type.js";
import { floatDigits } from "./casts.js";

/** SQL for a scalar as text that any reader parses back to the same value. */
export function asText(sql: string, type: DataType): string {
  const cast = `CAST(${sql} AS VARCHAR)`;
  switch (type.kind) {
    case "binary":
      return `to_base64(${sql})`;
    case "float32":
    case "float64":
      return `CASE WHEN isnan(${sql}) THEN 'NaN' WHEN isinf(${sql}) THEN replace(${cast}, 'inf', 'Infinity') ELSE ${floatDigits(sql, type)} END`;
    case "decimal":
      // DuckDB writes .5 where the type has no digit before the point.
      return type.precision === type.scale ? `replace(${cast}, '.', '0.')` : cast;
    case "date":
      return iso(sql, "");
    case "timestamp":
      return `CASE WHEN epoch_us(${sql}) % 1000000 = 0 THEN ${iso(sql, "T%H:%M:%SZ")} ELSE ${iso(sql, "T%H:%M:%S.%fZ")} END`;
    default:
      return cast;
  }
}

/** DuckDB does not pad a year before 0. */
const iso = (sql: string, time: string) =>
  `CASE WHEN ${sql} >= DATE '0001-01-01' THEN strftime(${sql}, '%Y-%m-%d${time}')
    ELSE CASE WHEN year(${sql}) < 0 THEN '-' ELSE '' END || printf('%04d', abs(year(${sql}))) || strftime(${sql}, '-%m-%d${time}') END`;
