import type { Data } from "apache-arrow";
import { orNull, typeText, type DataType } from "../../schema/data-type.js";
import { DataError, type DataErrorDetails } from "../../schema/errors.js";
import { valueText } from "../../schema/value.js";
import { columnFor } from "./columns.js";
import type { Misfit } from "./misfits.js";
import { Tokens } from "./tokens.js";

/** Making an error takes longer than parsing a text, so those that nobody sees are all this one. */
const unseen = new DataError("The text does not fit");

type Failure = (reason: string, details?: DataErrorDetails) => DataError;

class TextTokens extends Tokens {
  protected override readonly input = "text";

  constructor(override readonly error: Failure) {
    super("parseJson", () => undefined);
  }
}

/**
 * Makes a function from JSON texts and nulls to a nullable column of `type`. A text that does not fit is a `DataError`
 * about `column`, or null if `lenient`.
 */
export function jsonParser(type: DataType, column: string | undefined, lenient: boolean) {
  let current = "";
  const failure: Failure = (reason, details = { column, value: current, expected: typeText(type) }) => {
    if (lenient) return unseen;

    return new DataError(`${reason} (in ${valueText(current)})`, { ...details, source: "parseJson" });
  };
  const report = ({ reason, column: path, expected, value }: Misfit) => {
    throw failure(reason, { column: path || undefined, expected, value });
  };
  const tokens = new TextTokens(failure);
  const values = columnFor({ tokens, report }, type, column ?? "");

  function add(text: string): void {
    const { length } = values;
    try {
      tokens.startValue((current = text));
      values.read();
      tokens.endValue();
    } catch (error) {
      if (error !== unseen) throw error;
      values.truncate(length);
      values.addNull();
    }
  }

  return (texts: ArrayLike<unknown>): Data => {
    for (let row = 0; row < texts.length; row++) {
      const text = texts[row];
      if (typeof text === "string") add(text);
      else values.addNull();
    }
    return values.take(orNull(type));
  };
}
