import type { Expr } from "../expr/node.js";
import { enclosed, madeOf, nameFor, type Fragment } from "./fragment.js";
import type { Query } from "./query.js";
import { selectSql, tableOf, type Relation } from "./relation.js";

/** A part of an expression that is computed as a whole or not at all, and the values that are named in it. */
export abstract class Scope {
  protected readonly query: Query;
  readonly #parent: Scope | undefined;
  readonly #lowered = new Map<Expr, Fragment>();

  constructor(query: Query, parent?: Scope) {
    this.query = query;
    this.#parent = parent;
  }

  /** Has `value` computed once, and gives its name. */
  abstract bind(value: Fragment): Fragment;

  recall(expr: Expr): Fragment | undefined {
    return this.#lowered.get(expr) ?? this.#parent?.recall(expr);
  }

  remember(expr: Expr, value: Fragment): Fragment {
    this.#lowered.set(expr, value);
    return value;
  }
}

/** What is computed for every row. Its values become columns of SELECTs below the step's own. */
export class RowScope extends Scope {
  readonly #layers: string[][] = [];

  bind(value: Fragment): Fragment {
    const name = this.query.name();
    (this.#layers[value.layer] ??= []).push(`${value.sql} AS ${name}`);
    return { ...nameFor(name, value), layer: value.layer + 1 };
  }

  /** `input` with those columns added. */
  over(input: Relation): Relation {
    return this.#layers.reduce(
      (below, items) =>
        tableOf(this.query.table(selectSql(this.query, below, ["*", ...items])), below.columns, {
          order: below.order,
          inSourceOrder: below.inSourceOrder,
          droppedRows: below.droppedRows || below.where.length > 0,
          hoisted: below.hoisted + items.length,
        }),
      input,
    );
  }
}

/** A branch, a lambda's body or a join's condition. A column would be computed for rows that never get here. */
export class InnerScope extends Scope {
  readonly #bound: { readonly name: string; readonly value: Fragment }[] = [];

  bind(value: Fragment): Fragment {
    const name = this.query.name();
    this.#bound.push({ name, value });
    return { ...value, sql: name, isVolatile: false, fields: undefined };
  }

  around(result: Fragment): Fragment {
    return this.#bound.reduceRight(
      (body, { name, value }) => madeOf(enclosed(this.query.dialect.let(name, value.sql, body.sql)), [value, body]),
      result,
    );
  }
}
