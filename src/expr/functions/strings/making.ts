import { column } from "../../column.js";
import type { Operand } from "../../operand.js";
import { textArgument, type TextProblem } from "../arguments.js";
import { strict, type Strict } from "../result.js";

/** Strings joined end to end; null if any is. */
export function concat<Parts extends readonly unknown[]>(
  ...parts: { [I in keyof Parts]: Operand<Parts[I], TextProblem<Parts[I]>> }
): Strict<"string", never, never, Parts[number]> {
  return column(parts.length === 0 ? textArgument("") : strict("concat", "string", parts.map(textArgument)));
}
