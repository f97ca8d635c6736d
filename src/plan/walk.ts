import { nodesOf, type Expr } from "../expr/node.js";
import { cached, postOrder } from "../schema/utilities.js";
import { exprsOf, inputsOf, type Plan } from "./node.js";

export const inputsFirst = (plan: Plan): Plan[] => postOrder([plan], inputsOf);

/** Every expression of every node, at any depth, whether or not the result needs it. */
export const exprsIn = (plan: Plan): Expr[] => nodesOf(inputsFirst(plan).flatMap(exprsOf));

/** For each node, those that have it as an input. One that has it twice, as a self-join does, is listed twice. */
export function readersIn(plan: Plan): (node: Plan) => readonly Plan[] {
  const readers = new Map<Plan, Plan[]>();
  for (const node of inputsFirst(plan)) {
    for (const input of inputsOf(node)) cached(readers, input, () => []).push(node);
  }
  return (node) => readers.get(node) ?? [];
}
