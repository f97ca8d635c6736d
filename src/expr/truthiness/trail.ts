import type { AnyNode } from "acorn";
import type { Position } from "../../schema/call-site.js";
import { certain, Flow, resultOf, type Use, type Value } from "./flow.js";
import { isFunction, nameOf, type SyntaxTree } from "./syntax-tree.js";

export interface SourceFile {
  readonly lines: readonly string[];
  /** The file as JavaScript, and the offset in it of `position`; undefined if it does not parse. */
  locate(position: Position): { tree: SyntaxTree; offset: number } | undefined;
}

export let sourceFile: (path: string) => SourceFile | undefined = () => undefined;

/** The source of a helper function has to be read from its file. This layer cannot use Node, so it is given a reader. */
export function readSourcesWith(reader: typeof sourceFile): void {
  sourceFile = reader;
}

/** How a column came about: by reading the property `name`, or by calling the method `name` or a free function. */
export interface Origin {
  readonly by: "reading" | "calling";
  readonly name?: string;
}

export interface LocatedUse extends Use {
  readonly position: Position;
  /** Where the operator is: on the expression that made the column, elsewhere in that function, or in a caller. */
  readonly reach: "expression" | "function" | "caller";
}

/** Where a column goes in the source, from the place that made it up through the functions that return it. */
export interface Trail {
  readonly uses: readonly LocatedUse[];
  readonly vanishes: boolean;
}

/** Undefined if a file on the way cannot be read, or is not the code that runs. */
export function trailOf(callers: readonly (Position | undefined)[], origin: Origin): Trail | undefined {
  if (!callers[0]) return undefined;
  const uses: LocatedUse[] = [];
  let vanishes = false;
  let value: Value | undefined = certain;
  for (const [depth, position] of callers.entries()) {
    if (!value) break;
    if (!position) continue;
    const { tree, offset = 0 } = sourceFile(position.file)?.locate(position) ?? {};
    const node = tree && expressionAt(tree, offset, depth === 0 ? origin : { by: "calling" });
    if (!node) return undefined;
    const flow = new Flow(tree, false);
    if (node.type === "CallExpression") {
      const isBuiltIn = depth > 0 && !callers[depth - 1];
      // An array tests what its predicate returns.
      if (isBuiltIn && /^(some|every|filter|find)$/.test(nameOf(node.callee) ?? "")) vanishes = true;
      else flow.follow(node, isBuiltIn ? resultOf(node, value) : value);
    } else {
      const read: Value = nameOf(node) === undefined ? { isColumn: "ifPresent", path: [] } : certain;
      if (node.type === "Property") flow.assign(node.value, read);
      else flow.follow(node, read);
    }
    for (const use of flow.uses) {
      const reach = depth > 0 ? "caller" : use.operand === node ? "expression" : "function";
      uses.push({ ...use, reach, position: { ...position, ...use.operand.loc?.start } });
    }
    vanishes ||= flow.vanishes;
    value = flow.returns.get(tree.around(node, isFunction));
  }
  return { uses, vanishes };
}

function expressionAt(tree: SyntaxTree, offset: number, { by, name }: Origin): AnyNode | undefined {
  const kinds = by === "reading" ? ["MemberExpression", "Property"] : ["CallExpression"];
  const inner = tree.nodeAt(offset);
  const node = kinds.includes(inner.type) ? inner : tree.around(inner, ({ type }) => kinds.includes(type));
  if (!kinds.includes(node.type)) return undefined;
  const named = node.type === "CallExpression" ? node.callee : node;
  // A stack points at the name, or at the bracket after it.
  const isThere = offset <= named.end + 1 && (name === undefined || (nameOf(named) ?? name) === name);
  return isThere ? node : undefined;
}
