import type { AnyNode, CallExpression, MemberExpression } from "acorn";
import { cached } from "../../schema/utilities.js";
import { familiesWith } from "../families.js";
import { isFunction, nameOf, type AnyFunction, type SyntaxTree } from "./syntax-tree.js";
import { checksPresence, isTestedBy, operatorOf, type Operator } from "./tests.js";

/** What is known of a value that is a column or holds one. */
export interface Value {
  /** `"ifPresent"` is for `c[key]`, which a program may well test for undefined. */
  readonly isColumn: "yes" | "ifPresent" | "maybe";
  /** The keys that lead to the column: `["0", "big"]` in `[{ big: column }]`. "*" is any key. */
  readonly path: readonly string[];
  /** Set on `flag && x` in `flag && x ? y.and(x) : y`. */
  readonly checksPresence?: boolean;
}

export const certain: Value = { isColumn: "yes", path: [] };
const maybe = (...path: string[]): Value => ({ isColumn: "maybe", path });

/** A place where one of JavaScript's operators meets the column. */
export interface Use {
  readonly operator: Operator;
  readonly operand: AnyNode;
  readonly isCertain: boolean;
  readonly checksPresence: boolean;
  /** Whether the operator would drop it: the left side of `&&`, but the right side of `||`. */
  readonly drops: boolean;
}

/** The usual free functions. None of them tests a column. */
export const columnFunctions =
  /^(col|lit|and|or|count|when|otherwise|coalesce|least|greatest|concat|array|struct|udf)$/;
const givesAnItem = /^(at|get|find|findLast|pop|shift|reduce|reduceRight)$/;
const maxPathLength = 4;

/** Follows a column forwards through variables, arrays, objects and local functions, to the operators that it meets. */
export class Flow {
  readonly uses: Use[] = [];
  /** Whether the column is thrown away, or given to a function whose source is not at hand. */
  vanishes = false;
  /** For each function that returns the column, where it is in the returned value. */
  readonly returns = new Map<AnyNode, Value>();
  private readonly calls = new Map<AnyNode, CallExpression>();
  private readonly seen = new Map<AnyNode, Set<string>>();

  /** With `derived`, the flow goes on from `c` to `c.a` and to `c.a.gt(1)`. */
  constructor(
    private readonly tree: SyntaxTree,
    private readonly derived: boolean,
  ) {}

  /** `node` is an expression that gives `value`. */
  follow(node: AnyNode, value: Value): void {
    const parent = this.tree.parentOf(node);
    const { path } = value;
    if (!parent || path.length > maxPathLength || !this.isNew(node, value)) return;
    if (path.length === 0) this.record(parent, node, value);
    if (isTestedBy(parent, node) && operatorOf(parent) !== "||" && operatorOf(parent) !== "??") return;
    switch (parent.type) {
      case "LogicalExpression":
        return this.follow(parent, {
          ...maybe(...path),
          checksPresence: parent.operator === "&&" && checksPresence(this.tree, node),
        });
      case "ConditionalExpression":
      case "ChainExpression":
        return this.follow(parent, maybe(...path));
      case "SequenceExpression":
        return parent.expressions.at(-1) === node ? this.follow(parent, value) : this.discard(value);
      case "ExpressionStatement":
        return this.discard(value);
      case "ArrayExpression": {
        const isShifted = parent.elements.some((element) => element?.type === "SpreadElement");
        const key = isShifted ? "*" : String(parent.elements.findIndex((element) => element === node));
        return this.follow(parent, maybe(key, ...path));
      }
      case "Property":
        return this.follow(this.tree.parentOf(parent) ?? parent, maybe(nameOf(parent) ?? "*", ...path));
      case "SpreadElement": {
        const whole = this.tree.parentOf(parent);
        if (whole?.type === "ObjectExpression") return this.follow(whole, maybe(...path));
        return this.follow(parent, maybe(...path.slice(1)));
      }
      case "MemberExpression":
        return parent.object === node ? this.member(parent, value) : undefined;
      case "CallExpression":
        return parent.callee === node ? this.follow(parent, value) : this.argument(parent, node, value);
      case "VariableDeclarator":
        return this.assign(parent.id, value);
      case "AssignmentExpression":
        if (parent.right !== node) return;
        this.assign(parent.left, maybe(...path));
        return this.follow(parent, maybe(...path));
      case "ForOfStatement": {
        const target = parent.left.type === "VariableDeclaration" ? parent.left.declarations[0]?.id : parent.left;
        return this.assign(target, maybe(...path.slice(1)));
      }
      case "ArrowFunctionExpression":
        return this.return(parent, value);
      case "ReturnStatement": {
        const from = this.tree.around(parent, isFunction);
        const isOnly = this.tree.textOf(from).split(/\breturn\b/).length === 2;
        const isAlways = isOnly && this.tree.around(parent, ({ type }) => type !== "BlockStatement") === from;
        return this.return(from, isAlways ? value : maybe(...path));
      }
      default:
        return;
    }
  }

  /** `target` is a name, a pattern or a property that takes `value`. */
  assign(target: AnyNode | null | undefined, value: Value | undefined): void {
    if (!target || !value) return;
    if (target.type === "Identifier") {
      const { reads, writes } = this.tree.variableOf(target);
      for (const read of reads) this.follow(read, writes.length === 1 ? value : maybe(...value.path));
    } else if (target.type === "AssignmentPattern") {
      this.assign(target.left, maybe(...value.path));
    } else if (target.type === "MemberExpression") {
      this.assign(target.object, maybe(nameOf(target) ?? "*", ...value.path));
    } else if (target.type === "RestElement") {
      this.assign(target.argument, maybe("*", ...value.path));
    } else if (target.type === "ArrayPattern") {
      for (const [index, item] of target.elements.entries()) {
        this.assign(item, this.at(value, item?.type === "RestElement" ? undefined : String(index)));
      }
    } else if (target.type === "ObjectPattern") {
      for (const part of target.properties) {
        if (part.type === "Property") this.assign(part.value, this.at(value, nameOf(part)));
        else this.assign(part.argument, maybe(...value.path));
      }
    }
  }

  private isNew(node: AnyNode, { isColumn, path }: Value): boolean {
    const seen = cached(this.seen, node, () => new Set());
    return seen.size < seen.add([isColumn, ...path].join()).size;
  }

  private record(parent: AnyNode, operand: AnyNode, value: Value): void {
    const operator = operatorOf(parent);
    if (!operator) return;
    if (isTestedBy(parent, operand)) {
      const presence = value.checksPresence || checksPresence(this.tree, operand);
      const drops = !presence && operator !== "||";
      this.uses.push({ operator, operand, isCertain: value.isColumn === "yes", checksPresence: presence, drops });
    } else if (operator === "||" && "left" in parent) {
      // In `(flag && a) || b` the plain `flag` chooses between the two, so `b` is not dropped by mistake.
      const drops = parent.left.type !== "ChainExpression" && (operatorOf(parent.left) ?? "||") === "||";
      this.uses.push({ operator, operand, isCertain: false, checksPresence: false, drops });
    }
  }

  private discard({ isColumn }: Value): void {
    this.vanishes ||= isColumn === "yes";
  }

  /** The property `key` of `value`, if that can be the column. An undefined `key` is a computed one. */
  private at({ isColumn, path: [first, ...rest] }: Value, key: string | undefined): Value | undefined {
    if (first !== undefined) {
      return key === undefined || key === first || (first === "*" && key !== "length") ? maybe(...rest) : undefined;
    }
    if (!this.derived) return undefined;
    return isColumn === "maybe" ? maybe() : { isColumn: key === undefined ? "ifPresent" : "yes", path: [] };
  }

  private member(member: MemberExpression, value: Value): void {
    const call = this.tree.parentOf(member);
    const name = nameOf(member);
    if (value.path.length === 0 || call?.type !== "CallExpression" || call.callee !== member) {
      const found = this.at(value, name);
      return found && this.follow(member, found);
    }
    // A method of an array, a set or a map.
    const item = value.path.slice(1);
    const callback = call.arguments[0] && this.functionAt(call.arguments[0]);
    if (callback) this.calls.set(callback, call);
    for (const parameter of callback?.params.slice(0, name?.startsWith("reduce") ? 2 : 1) ?? []) {
      this.assign(parameter, maybe(...item));
    }
    if (name?.startsWith("reduce") && !callback) this.vanishes = true;
    if (givesAnItem.test(name ?? "")) this.follow(call, maybe(...item));
    else if (/^(filter|slice|concat|flat|values|reverse|toReversed)$/.test(name ?? ""))
      this.follow(call, maybe("*", ...item));
  }

  private argument(call: CallExpression, node: AnyNode, { path }: Value): void {
    const { callee } = call;
    const name = this.tree.originalNameOf(callee) ?? "";
    const local = this.functionAt(callee);
    if (local) {
      this.calls.set(local, call);
      const position = call.arguments.findIndex((one) => one === node);
      const index = Math.min(position, local.params.length - 1);
      const parameters = local.params.slice(index, node.type === "SpreadElement" ? undefined : index + 1);
      for (const parameter of parameters) this.assign(parameter, maybe(...path));
    } else if (callee.type === "MemberExpression" && /^(push|unshift|set|add)$/.test(name)) {
      this.assign(callee.object, maybe("*", ...path));
    } else if (/^Object\.(keys|values|entries)$/.test(this.tree.textOf(callee))) {
      if (name !== "keys") this.follow(call, maybe("*", ...(name === "entries" ? ["1"] : []), ...path.slice(1)));
    } else {
      const isKnown = columnFunctions.test(name) || (path.length === 0 && this.isColumnMethod(callee));
      this.vanishes ||= !isKnown;
      if (this.derived || !isKnown) this.follow(call, maybe());
    }
  }

  /** An import, as in `helpers.max(c)`, is no column. */
  private isColumnMethod(callee: AnyNode): boolean {
    if (callee.type !== "MemberExpression" || familiesWith(nameOf(callee) ?? "").length === 0) return false;
    return callee.object.type !== "Identifier" || this.tree.variableOf(callee.object).writes.length > 0;
  }

  private return(from: AnyNode, value: Value): void {
    this.returns.set(from, value);
    const parent = this.tree.parentOf(from);
    const call = parent?.type === "CallExpression" ? parent : this.calls.get(from);
    if (!call) return;
    if (nameOf(call.callee)?.startsWith("reduce") && isFunction(from))
      this.assign(from.params[0], maybe(...value.path));
    this.follow(call, resultOf(call, value));
  }

  /** The function that `node` is, or that it names. */
  private functionAt(node: AnyNode): AnyFunction | undefined {
    if (node.type !== "Identifier") return isFunction(node) ? node : undefined;
    const [name, second] = this.tree.variableOf(node).writes;
    const parent = name && !second ? this.tree.parentOf(name) : undefined;
    if (parent?.type === "VariableDeclarator") return parent.init && isFunction(parent.init) ? parent.init : undefined;
    return isFunction(parent) && parent.id === name ? parent : undefined;
  }
}

/** What `call` gives if its callback returns `value`: an array of them for `map` and `from`, or else the value. */
export const resultOf = (call: CallExpression, { path }: Value): Value =>
  /^(map|from)$/.test(nameOf(call.callee) ?? "") ? maybe("*", ...path) : maybe(...path);
