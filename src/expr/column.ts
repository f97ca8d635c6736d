import { fieldNamed, isScalar, namesOf, nonNullName, typeText } from "../schema/data-type.js";
import { SchemaError, type Problem } from "../schema/errors.js";
import { hasExtra, tooMany } from "../schema/extra-arguments.js";
import { nearestNames } from "../schema/nearest.js";
import { ownFields } from "../schema/others.js";
import { noSuchColumn } from "../schema/path.js";
import { fieldOf, invalid, pathOf } from "./build.js";
import { exprKey, exprOf } from "./expression.js";
import { families, familiesWith } from "./families.js";
import { unlessRefused } from "./functions/arguments.js";
import type { Expr } from "./node.js";
import { oursFor } from "./peer-names.js";
import { sortMethods } from "./sort-order.js";
import { callWithColumns } from "./truthiness/callback.js";
import type { Origin } from "./truthiness/trail.js";
import { markUsed, watch } from "./truthiness/watch.js";

/** Names that `await`, `JSON.stringify` and test runners probe on any object. */
export const probes: ReadonlySet<string> = new Set(["then", "toJSON", "asymmetricMatch", "$$typeof", "nodeType"]);

/**
 * The object that users hold for a node. This is where expressions meet their static types: a function states its
 * result type, and `C` takes that on.
 */
export function column<C>(expr: Expr, origin: Origin = { by: "calling" }): C {
  if (expr.kind !== "invalid") watch(expr, origin, column);
  return unwatchedColumn(expr);
}

/** A column that the user's code did not ask for, such as a callback's parameter. */
export function unwatchedColumn<C>(expr: Expr): C {
  return (expr.kind === "invalid" ? mistake(expr) : new Proxy(new Handle(expr), handler)) as C;
}

class Handle {
  readonly [exprKey]: Expr;

  constructor(expr: Expr) {
    this[exprKey] = expr;
  }

  [Symbol.toPrimitive](): never {
    const message = "A column has no JavaScript value: use its methods, such as .plus() and .gt(), not + and >";
    throw new SchemaError("an expression", [{ message, column: pathOf(this[exprKey]) }]);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Column<${typeText(this[exprKey].type)}>`;
  }
}

const handler: ProxyHandler<Handle> = {
  get(handle, key) {
    markUsed(handle[exprKey]);
    return typeof key === "symbol" ? Reflect.get(handle, key) : member(handle[exprKey], key);
  },
};

function member(self: Expr, name: string): unknown {
  const { type } = self;
  if (type.kind === "struct" && fieldNamed(type.fields, name))
    return column(fieldOf(self, name), { by: "reading", name });
  if (isScalar(type) && (name === "asc" || name === "desc")) return sortMethods(self)[name];
  const family = familiesWith(name).find(({ on }) => on(type));
  const method = family?.methods[name];
  if (!method) return probes.has(name) ? undefined : mistake(invalid(noSuchMember(self, name), [self]));
  const most = family.takes?.[name] ?? method.length - 1;
  const argumentAt = (arg: unknown, index: number) => (index === family.callbackAt?.[name] ? onNodes(arg) : arg);
  const call = (...args: unknown[]): unknown => {
    if (hasExtra(call, args, most)) {
      return column(
        invalid({ message: tooMany(`${name} of ${nonNullName(type)}`, most), column: pathOf(self) }, [self]),
      );
    }
    const result = unlessRefused([self], () => method(self, ...args.slice(0, most).map(argumentAt)));
    return column(result, { by: "calling", name });
  };
  return call;
}

/** The user's function of columns as a function of nodes. Any other value is left for the method to refuse. */
const onNodes = (callback: unknown): unknown =>
  typeof callback === "function" ? (nodes: Expr[]) => callWithColumns(callback, nodes.map(unwatchedColumn)) : callback;

function noSuchMember(self: Expr, name: string): Problem {
  const { type } = self;
  const path = pathOf(self);
  const methods = families.flatMap((family) => (family.on(type) ? Object.keys(family.methods) : []));
  if (type.kind === "struct") {
    const missing = path === undefined ? name : `${path}.${name}`;
    const nearest = nearestNames(name, [...namesOf(ownFields(type.fields)), ...methods]);
    return { message: noSuchColumn(missing), column: missing, nearest };
  }
  const subject = path === undefined ? "This column" : `'${path}'`;
  const message = `${subject} is ${nonNullName(type)}, which has no method '${name}'`;
  const ours = oursFor(name).filter((method) => methods.includes(method));
  return {
    message,
    column: path,
    found: typeText(type),
    nearest: ours.length > 0 ? ours : nearestNames(name, methods),
  };
}

/** A column that accepts every property and call, so that the callback ends and the step reports every problem. */
function mistake(expr: Expr): unknown {
  const self: unknown = new Proxy(() => undefined, {
    get: (_, key) => {
      if (key === exprKey) return expr;
      if (key === Symbol.toPrimitive) return () => "a mistaken column";
      return typeof key === "symbol" || probes.has(key) ? undefined : self;
    },
    apply: (_, __, args: unknown[]) => mistake(invalid(undefined, [expr, ...args.flatMap((arg) => exprOf(arg) ?? [])])),
  });
  return self;
}
