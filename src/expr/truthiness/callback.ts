import { parseExpressionAt } from "acorn";
import { SchemaError } from "../../schema/errors.js";
import { callBack } from "../../schema/extra-arguments.js";
import { attempt } from "../../schema/utilities.js";
import { certain, columnFunctions, Flow } from "./flow.js";
import { isFunction, SyntaxTree } from "./syntax-tree.js";
import { anyOperator, misuse } from "./tests.js";

// To JavaScript every column is a truthy object, so `a && b` is just `b`. Neither the compiler nor a proxy can see
// that happen. It shows only in the source, and in the condition `a` that is never used.

export interface Callback {
  readonly source: string;
  /** It has no operator and calls no helper, as `(c) => c.a.gt(1)`, so its columns need no watching. */
  readonly isPlain: boolean;
  /** The data flow of its columns; undefined for a bound function, which has no source text. */
  flow(): Flow | undefined;
}

/** The callbacks that are running, the outermost first. */
export let running: readonly Callback[] = [];

/** Calls a user's callback with columns, unless its source applies an operator such as `&&` or `!` to one. */
export function callWithColumns(callback: CallableFunction, columns: readonly unknown[]): unknown {
  const source = Function.prototype.toString.call(callback);
  const flow = () => cachedFlow(source, columns.length);
  const hasOperator = anyOperator.test(source);
  const uses = (hasOperator && flow()?.uses) || [];
  const operators = new Set(uses.flatMap(({ operator, isCertain }) => (isCertain ? [operator] : [])));
  const problems = [...operators].map((operator) => ({ message: misuse(operator) }));
  if (problems.length > 0) throw new SchemaError("a callback", problems);
  const outer = running;
  running = [...outer, { source, flow, isPlain: !hasOperator && !callsHelper(source) }];
  try {
    return callBack(callback, columns);
  } finally {
    running = outer;
  }
}

/** Whether it may call the user's own code: `big(c)` does, while `lit(1)` and `c.a.abs().gt(1)` do not. */
function callsHelper(source: string): boolean {
  const [head] = /^(?:[\w$]+|\([^()]*\))\s*=>/.exec(source) ?? [];
  if (head === undefined) return true;
  const parameters: string[] = head.match(/[\w$]+/g) ?? [];
  const text = source.slice(head.length).replaceAll(/\s+(?=\.)/g, "");
  const callees = text.match(/(?:\)|(?<![\w$.]))[\w$.]+(?=\s*[(`])|[\])](?=\s*\()|;/g) ?? [];
  const isKnown = (callee: string) => {
    const [root = "", method] = callee.split(".");
    return method === undefined ? columnFunctions.test(root) : root === ")" || parameters.includes(root);
  };
  return !callees.every(isKnown);
}

const flows = new Map<string, Flow | undefined>();
const maxFlows = 200;

function cachedFlow(source: string, columnCount: number): Flow | undefined {
  const key = `${columnCount} ${source}`;
  if (flows.size > maxFlows) flows.clear();
  if (!flows.has(key)) flows.set(key, flowOf(source, columnCount));
  return flows.get(key);
}

function flowOf(source: string, columnCount: number): Flow | undefined {
  // The source of a method parses only inside an object.
  const tree = attempt(() => parsed(source)) ?? attempt(() => parsed(`{${source}}`));
  if (!tree || !isFunction(tree.root)) return undefined;
  const flow = new Flow(tree, true);
  for (const parameter of tree.root.params.slice(0, columnCount)) flow.assign(parameter, certain);
  return flow;
}

function parsed(source: string): SyntaxTree | undefined {
  const options = { ecmaVersion: "latest", allowImportExportEverywhere: true, checkPrivateFields: false } as const;
  const node = parseExpressionAt(source, 0, options);
  const member = node.type === "ObjectExpression" ? node.properties[0] : undefined;
  const found = member?.type === "Property" ? member.value : node;
  return isFunction(found) ? new SyntaxTree(found, source) : undefined;
}
