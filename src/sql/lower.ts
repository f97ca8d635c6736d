import {
  childrenOf,
  type Aggregate,
  type Call,
  type ColumnRef,
  type Expr,
  type Udf,
  type Window,
} from "../expr/node.js";
import { postOrder } from "../schema/utilities.js";
import { castTo, convert, fieldAt, unlessNull } from "./convert.js";
import type { Dialect } from "./dialect.js";
import { fill, isRepeatable, plain, type Fragment } from "./fragment.js";
import type { CallContext, Context } from "./function-table.js";
import { checkedRawSql } from "./probe.js";
import type { Query } from "./query.js";
import { InnerScope, type Scope } from "./scope.js";
import { knownPart, partsOf, positionOf } from "./struct-parts.js";
import { functionOf, isConditional, isVolatile, mayFail, mayMakeNulls } from "./traits.js";

/** What the leaves of a step's expressions stand for. */
export interface Leaves {
  readonly query: Query;
  readonly column: (column: ColumnRef) => Fragment;
  readonly udf: (udf: Udf) => string;
  readonly window: (window: Window) => Fragment;
}

/** Longer SQL is given a name, since an engine's parser recurses as deep as the SQL nests. */
const maxNestedLength = 2000;

/** Turns the expressions of one step into SQL. A node that is used twice is computed once. */
export class Lowering {
  readonly #leaves: Leaves;
  readonly #shared = new Set<Expr>();

  constructor(leaves: Leaves, roots: readonly Expr[]) {
    this.#leaves = leaves;
    const seen = new Set<Expr>();
    const visit = (expr: Expr) => void (seen.has(expr) ? this.#shared : seen).add(expr);
    roots.forEach(visit);
    for (const expr of seen) childrenOf(expr).forEach(visit);
  }

  /** Expressions that `scope` always computes. */
  all(exprs: readonly Expr[], scope: Scope): Fragment[] {
    // Shared nodes go first, so that a branch finds them named. Going from the leaves up keeps the stack shallow.
    const nodes = unconditional(this.#leaves.query.dialect, exprs, scope);
    for (const node of nodes) if (this.#shared.has(node)) this.one(node, scope);
    for (const node of nodes) this.one(node, scope);
    return exprs.map((expr) => this.one(expr, scope));
  }

  /** An expression that is computed only where it stands. */
  inner(expr: Expr, parent?: Scope): Fragment {
    const scope = new InnerScope(this.#leaves.query, parent);
    this.all([expr], scope);
    return scope.around(this.one(expr, scope));
  }

  one(expr: Expr, scope: Scope): Fragment {
    const known = scope.recall(expr);
    if (known) return known;
    const value = this.#lower(expr, scope);
    const costly = this.#shared.has(expr) ? !isRepeatable(value) : value.sql.length > maxNestedLength;
    const nameable = expr.args.length > 0 || expr.kind === "udf" || expr.kind === "sql";
    return scope.remember(expr, costly && nameable && expr.kind !== "lambda" ? scope.bind(value) : value);
  }

  #lower(expr: Expr, scope: Scope): Fragment {
    const { query, column, window } = this.#leaves;
    const { dialect } = query;
    if (expr.kind === "column") return column(expr);
    if (expr.kind === "window") return window(expr);
    if (expr.kind === "variable") return { ...plain(variableName(expr)), isConstant: true };
    if (expr.kind === "literal") {
      const sql = dialect.literal(expr.value, expr.type);
      return { ...plain(sql), isConstant: true, mayFoldToNull: expr.value === null };
    }
    // A lambda is lowered to its body: the call that takes it adds the parameters.
    if (expr.kind === "lambda") return this.inner(expr.args[0], scope);
    const args = expr.args.map((arg, index) =>
      isConditional(dialect, expr, index) ? this.inner(arg, scope) : this.one(arg, scope),
    );
    const known = knownPart(expr, args[0]);
    if (known) return known;
    const losesType = dialect.foldsNulls && args.some((arg) => arg.mayFoldToNull);
    const typed = (sql: string) => (losesType ? castTo(dialect, sql, expr.type) : sql);
    const value = fill(
      args,
      (placeholders) => typed(this.#sql(expr, placeholders, args)),
      (arg, index) =>
        isConditional(dialect, expr, index) || expr.args[index]?.kind === "lambda" ? arg : scope.bind(arg),
    );
    return {
      ...value,
      isVolatile: value.isVolatile || isVolatile(dialect, expr),
      fields: expr.kind === "struct" ? partsOf(expr, args) : undefined,
      mayFoldToNull: value.mayFoldToNull || (value.isConstant && expr.type.nullable),
      hasOwnNulls: value.hasOwnNulls || mayMakeNulls(dialect, expr),
      mayFail: value.mayFail || mayFail(dialect, expr),
    };
  }

  #sql(expr: Expr, args: readonly string[], lowered: readonly Fragment[]): string {
    const { dialect } = this.#leaves.query;
    const [first = ""] = args;
    switch (expr.kind) {
      case "field":
        return fieldAt(first, positionOf(expr));
      case "struct": {
        const fields = expr.type.fields.map(({ type }, index) =>
          convert(dialect, args[index] ?? "", expr.args[index]?.type ?? type, type),
        );
        return expr.nullWith ? unlessNull(args.at(-1) ?? "", dialect.struct(fields)) : dialect.struct(fields);
      }
      case "retype":
        return convert(dialect, first, expr.args[0].type, expr.type);
      case "udf":
        return `${this.#leaves.udf(expr)}(${args.join(", ")})`;
      case "sql":
        return checkedRawSql(dialect, expr, args);
      case "call":
        return this.#call(expr, args, lowered);
      default:
        throw new TypeError(`A plan cannot hold an ${expr.kind} expression here`);
    }
  }

  #call(node: Call, args: readonly string[], lowered: readonly Fragment[]): string {
    const { query } = this.#leaves;
    const lambda = (index: number) => {
      const arg = node.args[index];
      return { parameters: arg?.kind === "lambda" ? arg.parameters.map(variableName) : [], body: args[index] ?? "" };
    };
    const context: CallContext = {
      ...contextOf(query, node),
      lambda,
      mayFail: (index) => lowered[index]?.mayFail ?? false,
    };
    const whole = args.map((arg, index) =>
      node.args[index]?.kind === "lambda" ? query.dialect.lambda(lambda(index).parameters, arg) : arg,
    );
    return functionOf(query.dialect, node)(context, ...whole);
  }
}

export function contextOf<Node extends Call | Aggregate>(query: Query, node: Node): Context<Node> {
  return {
    node,
    settings: node.settings,
    dialect: query.dialect,
    type: node.type,
    argType: (index) => (node.args[index] ?? node).type,
    let: (value, body) => {
      // An aggregate cannot stand inside a lambda, and engines compute equal aggregates once anyway.
      if (node.kind === "aggregate") return body(`(${value})`);
      const name = query.name();
      return query.dialect.let(name, value, body(name));
    },
  };
}

const variableName = ({ id }: { readonly id: number }): string => `v${id}`;

/** The nodes that are computed whenever `roots` are and that `scope` does not know yet, each after its arguments. */
function unconditional(dialect: Dialect, roots: readonly Expr[], scope: Scope): Expr[] {
  const isNew = (expr: Expr) => !scope.recall(expr);
  return postOrder(roots.filter(isNew), (node) =>
    node.kind === "window" ? [] : node.args.filter((arg, index) => isNew(arg) && !isConditional(dialect, node, index)),
  );
}
