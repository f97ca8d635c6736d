import type { Named } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import { bind, type Scope } from "../expr/scope.js";
import { SchemaError, type Problem } from "../schema/errors.js";
import { withoutPrefixes } from "../schema/others.js";
import { missingPath, segmentsOf } from "../schema/path.js";
import { resolveSelectors } from "../schema/selector.js";
import { valueText } from "../schema/value.js";

const notAName = (value: unknown) => `Expected the name of a column, found ${valueText(value)}`;

/** Checks the arguments of a call against the columns of `scope`. It gathers problems, so that one error lists them all. */
export class Checker {
  private readonly problems: Problem[] = [];

  constructor(
    readonly verb: string,
    readonly scope: Scope,
  ) {}

  refuse(...problems: (Problem | string | undefined)[]): void {
    for (const problem of problems) {
      if (problem !== undefined) this.problems.push(typeof problem === "string" ? { message: problem } : problem);
    }
  }

  /** Throws these problems and those so far, for a mistake after which nothing more can be checked. */
  stop(...problems: (Problem | string)[]): never {
    this.refuse(...problems);
    const texts = this.problems.map((problem) => ({ ...problem, message: withoutPrefixes(problem.message) }));
    throw new SchemaError(this.verb, [...new Map(texts.map((one) => [`${one.side}:${one.message}`, one])).values()]);
  }

  /** Throws if there are problems so far. After it every expression is valid, so its type can be relied on. */
  stopIfRefused(): void {
    if (this.problems.length > 0) this.stop();
  }

  bind(expr: Expr, scopes: readonly Scope[] = [this.scope]): Expr {
    return bind(expr, scopes, this.problems);
  }

  /** The names on the way to an attribute; undefined, and a problem, if there is none. */
  segments(path: unknown): string[] | undefined {
    const { fields } = this.scope.input;
    const segments = typeof path === "string" ? segmentsOf(fields, path) : undefined;
    if (!segments) this.refuse(typeof path === "string" ? missingPath(fields, path) : notAName(path));
    return segments;
  }

  /** The attribute at a path, named by its last segment; undefined, and a problem, if there is none. */
  attribute(path: unknown): Named | undefined {
    const segments = this.segments(path);
    return segments && { name: segments.reduce((_, last) => last), expr: this.scope.at(segments) };
  }

  /** A list of paths, with the names that each selector in it stands for. */
  resolved(items: readonly unknown[], nameOf?: (item: unknown) => unknown): unknown[] {
    return resolveSelectors(this.scope.input.fields, items, (problem) => this.refuse(problem), nameOf);
  }

  name(name: unknown): string {
    return typeof name === "string" ? name : this.stop(notAName(name));
  }
}
