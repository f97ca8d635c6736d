import type { AnyNode, Function as FunctionNode, Identifier } from "acorn";
import { simple } from "acorn-walk";
import { cached } from "../../schema/utilities.js";

export type AnyFunction = Extract<AnyNode, FunctionNode>;

export interface Variable {
  /** Its declarations and assignments. */
  readonly writes: Identifier[];
  readonly reads: Identifier[];
}

export const isFunction = (node: AnyNode | undefined): node is AnyFunction => node !== undefined && "params" in node;

const isNode = (value: unknown): value is AnyNode => typeof (value as Partial<AnyNode> | null)?.start === "number";

export const childrenOf = (node: AnyNode): AnyNode[] => Object.values(node).flat().filter(isNode);

const blocks = /^(BlockStatement|For(In|Of)?Statement|CatchClause|SwitchStatement)$/;

/** JavaScript as acorn parses it, with the parent of each node and the uses of each variable. */
export class SyntaxTree {
  private readonly parents = new Map<AnyNode, AnyNode>();
  private readonly scopes = new Map<AnyNode, Map<string, Variable>>();
  private readonly importedNames = new Map<string, string | undefined>();

  constructor(
    readonly root: AnyNode,
    private readonly source: string,
  ) {
    const nodes = [root];
    for (const node of nodes) {
      if (node.type === "ImportSpecifier") this.importedNames.set(node.local.name, nameOf(node.imported));
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        nodes.push(child);
      }
    }
    const [writes, reads]: [Identifier[], Identifier[]] = [[], []];
    simple(root, {
      Pattern: (node) => node.type === "Identifier" && writes.push(node),
      Expression: (node) => node.type === "Identifier" && reads.push(node),
    });
    for (const name of writes) this.declare(name);
    for (const name of writes) {
      this.variableOf(name).writes.push(name);
      const parent = this.parentOf(name);
      if (parent?.type === "AssignmentExpression" && parent.operator !== "=") reads.push(name);
    }
    for (const name of reads) this.variableOf(name).reads.push(name);
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.parents.get(node);
  }

  textOf(node: AnyNode): string {
    return this.source.slice(node.start, node.end);
  }

  /** The nearest node around `node` that passes `test`, or else the root. */
  around(node: AnyNode, test: (outer: AnyNode) => boolean): AnyNode {
    let outer = this.parentOf(node);
    while (outer && !test(outer)) outer = this.parentOf(outer);
    return outer ?? this.root;
  }

  /** The innermost node that covers `offset`. */
  nodeAt(offset: number, within = this.root): AnyNode {
    const inner = childrenOf(within).find(({ start, end }) => start <= offset && offset < end);
    return inner ? this.nodeAt(offset, inner) : within;
  }

  variableOf(name: Identifier): Variable {
    const scope = this.around(name, (outer) => this.scopes.get(outer)?.has(name.name) === true);
    return this.variableIn(scope, name);
  }

  /** `nameOf`, but `and` for the `t` of a minifier's `import { and as t }`. */
  originalNameOf(node: AnyNode): string | undefined {
    const isImport = node.type === "Identifier" && this.variableOf(node).writes.length === 0;
    return (isImport ? this.importedNames.get(node.name) : undefined) ?? nameOf(node);
  }

  private declare(name: Identifier): void {
    const owner = this.around(name, ({ type }) => !/Pattern$|^(Property|RestElement|VariableDeclarator)$/.test(type));
    if (owner.type === "AssignmentExpression") return;
    const isParameter = isFunction(owner) && (owner.id !== name || owner.type === "FunctionExpression");
    const isHoisted = owner.type === "VariableDeclaration" && owner.kind === "var";
    const isScope = (outer: AnyNode) => isFunction(outer) || (!isHoisted && blocks.test(outer.type));
    this.variableIn(isParameter || owner.type === "CatchClause" ? owner : this.around(owner, isScope), name);
  }

  private variableIn(scope: AnyNode, { name }: Identifier): Variable {
    const variables = cached(this.scopes, scope, () => new Map());
    return cached(variables, name, () => ({ writes: [], reads: [] }));
  }
}

/** `b` for `b`, `a.b`, `a["b"]`, `{ b: … }` and a bundler's `(0, a.b)`; undefined for a computed name. */
export function nameOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  if (node?.type === "SequenceExpression") return nameOf(node.expressions.at(-1));
  if (node?.type !== "MemberExpression" && node?.type !== "Property") return undefined;
  const key = node.type === "Property" ? node.key : node.property;
  if (key.type === "Literal") return String(key.value);
  return node.computed ? undefined : nameOf(key);
}
