import { fieldNamed, namesOf, typeText, type Fields } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import { needsProblems } from "../schema/needs.js";
import { ownFields } from "../schema/others.js";
import { missingPath, segmentsOf } from "../schema/path.js";
import { fits } from "../schema/unify.js";
import { columnRef, fieldOf, invalid, makeStruct, retype } from "./build.js";
import { column, probes, unwatchedColumn } from "./column.js";
import { strayVariable } from "./functions/collections/lambda.js";
import { rewriter, type ColumnRef, type Expr, type Side } from "./node.js";

const scopeKey = Symbol.for("pavise.scope");

/** The columns that a step's expressions may name. A join has one for each side. */
export class Scope {
  /** `input` also tells these columns from those of another dataset with the same names. */
  constructor(
    readonly input: { readonly fields: Fields },
    readonly side?: Side,
  ) {}

  /** The `c` of a callback. */
  columns(): object {
    const { fields } = this.input;
    const own = (key: string | symbol) => typeof key === "string" && fieldNamed(fields, key) !== undefined;
    // One node for each name, so that a column counts as used if any reading of it is.
    const nodes = new Map<string, Expr>();
    let listed: string | symbol | undefined;
    const read = (name: string) => {
      const node = nodes.get(name) ?? this.at([name]);
      nodes.set(name, node);
      // `{ ...c }` and `Object.values(c)` read every column, wanted or not.
      return name === listed ? unwatchedColumn(node) : column(node, { by: "reading", name });
    };
    return new Proxy(
      {},
      {
        get: (_, key) => {
          if (key === scopeKey) return this;
          if (typeof key === "symbol") return undefined;
          if (own(key)) return read(key);
          return probes.has(key) ? undefined : column(this.missing(key));
        },
        has: (_, key) => own(key),
        ownKeys: () => namesOf(ownFields(fields)),
        getOwnPropertyDescriptor: (_, key) => {
          listed = key;
          return own(key) ? { enumerable: true, configurable: true } : undefined;
        },
      },
    );
  }

  /** The attribute at a path that a user wrote, `asValue` if text would do in its place. */
  find(path: string, asValue = false): Expr {
    const segments = segmentsOf(this.input.fields, path);
    return segments ? this.at(segments) : this.missing(path, asValue);
  }

  at([name = "", ...nested]: readonly string[]): Expr {
    const field = fieldNamed(this.input.fields, name);
    return field ? nested.reduce(fieldOf, { ...columnRef(field, this.side), scope: this.input }) : this.missing(name);
  }

  private missing(path: string, asValue = false): Expr {
    return invalid({ ...missingPath(this.input.fields, path, asValue), side: this.side });
  }
}

/** The scope behind a callback's `c`; undefined for any other value. */
export function scopeOf(value: unknown): Scope | undefined {
  return typeof value === "object" && value !== null ? (value as { [scopeKey]?: Scope })[scopeKey] : undefined;
}

/** A callback's `c` as one struct; undefined for any other value. */
export function wholeRowOf(value: unknown): Expr | undefined {
  const scope = scopeOf(value);
  return scope && makeStruct(ownFields(scope.input.fields).map(({ name }) => ({ name, expr: scope.at([name]) })));
}

/** Ties each `col()` in `expr` to a column of `scopes`, and adds every mistake in `expr` to `problems`. */
export function bind(expr: Expr, scopes: readonly Scope[], problems: Problem[]): Expr {
  const visit = rewriter((node) => {
    const result = node.kind === "column" ? bindColumn(node, scopes) : node;
    if (result.kind === "invalid") problems.push(...result.problems);
    return result;
  });
  const stray = strayVariable(expr);
  if (stray) problems.push(stray);
  return visit(expr);
}

function bindColumn(ref: ColumnRef, scopes: readonly Scope[]): Expr {
  const { name, side, type } = ref;
  if (ref.scope) {
    if (scopes.some((scope) => scope.input === ref.scope && scope.side === side)) return ref;
    const message = `'${name}' is a column of another dataset or step: take it from this callback's parameter, or join`;
    return invalid({ message, column: name });
  }
  const expected = typeText(type);
  const allowed = scopes.filter((scope) => side === undefined || scope.side === side);
  const [scope, second] = allowed.filter(({ input }) => segmentsOf(input.fields, name));
  if (allowed.length === 0) return invalid({ message: `'${name}' names a side, but this is no join`, column: name });
  if (!scope) {
    const fields = allowed.flatMap(({ input }) => input.fields);
    return invalid({ ...missingPath(fields, name), expected, side });
  }
  if (second) return invalid({ message: `'${name}' is on both sides: give col "left" or "right"`, column: name });
  const found = scope.find(name);
  if (fits(found.type, type)) return retype(found, type);
  const [problem] = needsProblems("col", [{ name, type }], [{ name, type: found.type }]);
  const message = problem?.message ?? `col needs '${name}' to be ${expected}, but it is ${typeText(found.type)}`;
  return invalid({ message, column: name, expected, found: typeText(found.type), side: scope.side });
}
