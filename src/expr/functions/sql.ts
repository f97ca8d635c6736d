import { typeFromSpec, type Stated, type TypeSpec } from "../../schema/declare.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Final } from "../../schema/static.js";
import { invalid, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import type { Expression, LevelOf, PlainValue } from "../expression.js";
import { operand } from "../operand.js";

const usage = 'sql is a tag, as in sql("string")`upper(${c.name})`: it takes no text that was built at run time';
const quoted = "In sql, a quote or a comment is still open at a ${…} or at the end: values are quoted for you";
const withNul = "SQL text cannot hold a NUL character";

export type SqlTag<T> = <Values extends readonly (Expression | PlainValue)[]>(
  text: TemplateStringsArray,
  ...values: Values
) => Final<Column<T, LevelOf<Values[number]>>>;

/**
 * A template tag for one value of a row in the engine's own SQL. What is interpolated is a column or a literal, never
 * SQL. The engine's result type is checked against `type`, and a null where `type` has none is a `DataError`.
 */
export function sql<const Spec extends TypeSpec>(type: Spec): Final<SqlTag<Stated<Spec>>> {
  refuseExtra("sql", sql, arguments);
  const claimed = typeFromSpec("sql", type);
  return (text, ...values) => {
    const args = values.map(operand);
    if (!Array.isArray(text?.raw) || text.raw.length !== args.length + 1) return column(invalid(usage, args));
    // Backslashes are the SQL's, but for the two that a template needs. The space keeps E'…' from forming.
    const parts = text.raw.map((raw, index) => {
      const part = raw.replace(/\\(`|\$\{)/g, "$1");
      return index < args.length && /\w$/.test(part) ? `${part} ` : part;
    });
    if (parts.some((part) => part.includes("\0"))) return column(invalid(withNul, args));
    const open = parts.some((part, index) => leavesOpen(index < args.length ? part : `${part}\n`));
    return column(open ? invalid(quoted, args) : whenValid(args, () => ({ kind: "sql", type: claimed, parts, args })));
  };
}

const comments = String.raw`--[^\n\r]*[\n\r]|/\*(?:(?!/\*)[^])*?\*/`;

/** Whole quotes and comments, as DuckDB reads them and as Spark does. */
const closed = [
  new RegExp(String.raw`\b[eE]'(?:[^'\\]|\\[^]|'')*'(?!')|'[^']*'|"[^"]*"|(\$\w*\$)[^]*?\1|${comments}`, "g"),
  new RegExp(
    String.raw`\b[rR](?:'[^']*'|"[^"]*")|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\x60[^\x60]*\x60|${comments}`,
    "g",
  ),
];

/** Inside a quote, the quotes of a literal would end it, and the value would be read as SQL. */
const leavesOpen = (part: string): boolean =>
  closed.some((pattern) => /['"`]|--|\/\*|\$\w*\$/.test(part.replace(pattern, " ")));
