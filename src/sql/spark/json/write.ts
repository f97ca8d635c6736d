import { isFloat, type DataType } from "../../../schema/data-type.js";
import type { JsonSyntax } from "../../functions/to-json.js";
import { casts } from "../casts.js";
import { base64 } from "../functions/strings.js";
import { syntax } from "../syntax.js";

/** Unlike a cast, a file has no plus before a long year, and a fraction has six digits or none. */
function asText(value: string, type: DataType): string {
  const unsigned = (time: string) => `ltrim('+', ${time})`;
  if (type.kind === "binary") return base64(value);
  if (type.kind === "date") return unsigned(casts.dateToText(value));
  if (type.kind !== "timestamp") return isFloat(type) ? casts.floatToText(value, type) : `CAST(${value} AS STRING)`;
  return unsigned(`replace(date_format(${value}, ${syntax.text("yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'")}), '.000000', '')`);
}

export const jsonSyntax: JsonSyntax = {
  // `to_json` takes no scalar, so the value goes into a list, whose brackets are then cut off.
  write: (value) => syntax.let("written", `to_json(array(${value}))`, "substr(written, 2, length(written) - 2)"),
  asText,
  withCommas: (texts) => `array_join(${texts}, ',')`,
};
