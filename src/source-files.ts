import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "acorn";
import { SyntaxTree } from "./expr/truthiness/syntax-tree.js";
import type { SourceFile } from "./expr/truthiness/trail.js";
import { ownFile } from "./schema/call-site.js";
import { attempt } from "./schema/utilities.js";

/** A larger file is a bundle, and would take seconds to parse. */
const maxBytes = 500_000;

const files = new Map<string, SourceFile | undefined>();

/** A module that a stack trace names. If it is gone or does not parse, the checks of callbacks do without it. */
export function readSourceFile(path: string): SourceFile | undefined {
  if (!files.has(path)) files.set(path, /\.[cm]?[jt]sx?$/.test(path) ? attempt(() => read(path)) : undefined);
  return files.get(path);
}

function read(path: string): SourceFile | undefined {
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > maxBytes) return undefined;
  const text = readFileSync(path, "utf8");
  let locate: SourceFile["locate"] | undefined;
  return {
    lines: text.split("\n"),
    locate: (position) => (locate ??= attempt(() => locator(path, text)) ?? (() => undefined))(position),
  };
}

const marker = "/*pavise*/";

function locator(path: string, text: string): SourceFile["locate"] {
  const code = /\.[cm]?js$/.test(path) ? text : withoutTypes(path, text);
  const options = { ecmaVersion: "latest", locations: true, allowReturnOutsideFunction: true } as const;
  const program = attempt(() => parse(code, { ...options, sourceType: "module" })) ?? parse(code, options);
  const tree = new SyntaxTree(program, code);
  return ({ line, column }) => {
    const [from, to] = [startOfLine(text, line), startOfLine(code, line)];
    if (code.startsWith(text.slice(from, from + column), to)) return { tree, offset: to + column - 1 };
    // Sucrase keeps lines in their places, but not columns, and its source maps go wrong after a template.
    const marked = text.slice(0, from + column - 1) + marker + text.slice(from + column - 1);
    const offset = attempt(() => withoutTypes(path, marked).indexOf(marker, to)) ?? -1;
    return offset < 0 ? undefined : { tree, offset };
  };
}

const startOfLine = (text: string, line: number): number =>
  text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0);

function withoutTypes(path: string, text: string): string {
  // It takes 50 ms to load, and most programs never need it.
  const { transform }: typeof import("sucrase") = createRequire(ownFile())("sucrase");
  const transforms = path.endsWith("x") ? (["typescript", "jsx"] as const) : (["typescript"] as const);
  return transform(text, { transforms: [...transforms], disableESTransforms: true, production: true }).code;
}
