import { stackAbove, type Position, type Stack } from "../../schema/call-site.js";
import { SchemaError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import { cached } from "../../schema/utilities.js";
import { nodesOf, type Expr } from "../node.js";
import { running, type Callback } from "./callback.js";
import { anyOperator, misuse, type Operator } from "./tests.js";
import { sourceFile, trailOf, type Origin, type Trail } from "./trail.js";

/** A column, and where the user's code made it. */
interface Made {
  readonly expr: Expr;
  readonly origin: Origin;
  readonly stack: Stack;
  readonly callbacks: readonly Callback[];
}

const unused = new Map<Expr, Made>();
const used = new WeakSet<Expr>();
let isReportQueued = false;

/** Checks whether the user's code, which has called `entry`, applies a JavaScript operator to the column it gets. */
export function watch(expr: Expr, origin: Origin, entry: CallableFunction): void {
  if (running.at(-1)?.isPlain) return;
  const isCondition = expr.type.kind === "boolean";
  const made = { expr, origin, stack: stackAbove(entry, isCondition ? 14 : 3), callbacks: running };
  const { isSuspect, isReadable } = siteOf(made);
  if (isSuspect) checkUses(made);
  if (!isCondition) return;
  if (!isReadable) checkCallbacks(made);
  if (!used.has(expr)) unused.set(expr, made);
  if (!isReportQueued) void Promise.resolve().then(reportUnused);
  isReportQueued = true;
}

/** A method, a function or a verb has taken the column. */
export function markUsed(expr: Expr): void {
  if (expr.type.kind !== "boolean") return;
  used.add(expr);
  unused.delete(expr);
}

interface Site {
  readonly isReadable: boolean;
  /** Whether an operator stands near enough to be worth parsing the file at once. */
  readonly isSuspect: boolean;
  trail?: Trail | undefined;
}

const sites = new WeakMap<Stack, Site>();
const nearLines = 10;

function siteOf({ expr, stack }: Made): Site {
  return cached(sites, stack, () => {
    const near = stack.callers.map((at) =>
      at ? sourceFile(at.file)?.lines.slice(at.line - 1, at.line + nearLines) : [],
    );
    // `a || b` never makes `b`, so it leaves no unused condition to report later.
    const mayHideOne = expr.type.kind === "boolean" && near.flat().some((line) => line?.includes("||"));
    return { isReadable: near[0] !== undefined, isSuspect: mayHideOne || anyOperator.test(near[0]?.[0] ?? "") };
  });
}

function cachedTrail(made: Made): Trail | undefined {
  const site = siteOf(made);
  if (!("trail" in site)) site.trail = trailOf(made.stack.callers, made.origin);
  return site.trail;
}

/** The operators that are wrong whether or not the column is used afterwards. */
function checkUses(made: Made): void {
  const { expr, origin } = made;
  const trail = cachedTrail(made);
  if (!trail && expr.type.kind === "boolean") checkCallbacks(made);
  for (const { operator, isCertain, checksPresence, reach, position } of trail?.uses ?? []) {
    // A helper may give an optional column, and a program may ask if two variables hold the same one.
    const isAllowed =
      reach === "caller"
        ? operator !== "||" || expr.type.kind !== "boolean"
        : (checksPresence && !expr.type.nullable) || (reach === "function" && operator.includes("="));
    if (!isCertain || isAllowed) continue;
    if (reach !== "caller" && origin.by === "calling" && origin.name !== undefined && !checksPresence) {
      const { file, line } = position;
      throw new SchemaError("an expression", [{ message: misuse(operator) }], { file, line });
    }
    warn(made, operator, position);
  }
}

/** Without files, `big(c) || wide(c)` still shows in the callback's own source. */
function checkCallbacks(made: Made): void {
  const uses = made.callbacks.flatMap((callback) => callback.flow()?.uses ?? []).filter((use) => use.operator === "||");
  const isLeft = uses.some(({ operand, drops }) => !drops && operand.type === "CallExpression");
  if (isLeft && uses.some(({ drops }) => drops)) warn(made, "||");
}

function reportUnused(): void {
  const all = [...unused.values()];
  unused.clear();
  isReportQueued = false;
  for (const made of all) {
    const trail = cachedTrail(made);
    const isInStep = made.callbacks.length > 0;
    // One that is made outside a callback may yet be used by a later step.
    const use = trail?.uses.find(({ drops, operator }) => drops && (isInStep || /&&|\|\||\?:/.test(operator)));
    if (use) warn(made, use.operator, use.position);
    else if (isInStep && (trail ? trail.vanishes : mayBeDropped(made))) warn(made);
  }
}

/** Whether an operator may have dropped the condition, judging only by the callbacks' own source. */
function mayBeDropped({ expr, callbacks }: Made): boolean {
  const isOfParameter = nodesOf([expr]).some((node) => node.kind === "variable" || ("scope" in node && node.scope));
  const flows = callbacks.map((callback) => callback.flow());
  return !isOfParameter || flows.some((flow) => !flow || flow.vanishes || flow.uses.some(({ drops }) => drops));
}

const neverUsed =
  "A condition is made but never used. JavaScript's &&, || and ?: do not look at a column's values: " +
  "use .and(…), .or(…) or when(…).otherwise(…)";

const warned = new Set<string>();

function warn({ stack, callbacks }: Made, operator?: Operator, at: Position | undefined = stack.callers[0]): void {
  const source = callbacks.at(-1)?.source ?? "";
  const place = at ? `at ${at.file}:${at.line}` : `in ${source.replaceAll(/\s+/g, " ").slice(0, 100)}`;
  const key = [operator, place, at?.column, stack.step, source].join("\n");
  if (warned.has(key)) return;
  warned.add(key);
  const message = `${operator ? misuse(operator) : neverUsed}\n  ${printable(place)}`;
  const host: { process?: Partial<Pick<NodeJS.Process, "emitWarning">> } = globalThis;
  if (host.process?.emitWarning) host.process.emitWarning(message, "PaviseWarning", "PAVISE_JS_LOGIC");
  else console.warn("%s", `PaviseWarning: ${message}`);
}
