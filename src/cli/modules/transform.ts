import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { createJiti, type Jiti, type TransformOptions, type TransformResult } from "jiti";
import { transform as sucrase } from "sucrase";

/** What Sucrase would drop, or leave as it is although it cannot run. A match in a comment only costs time. */
const needsBabel = /\b(?:require\s*[(.]|(?:namespace|module|using|accessor)\s+[\w$]+\s*[{=.:;])|\bimport\s*[.(]|^\s*@/m;

let babel: Jiti | undefined;

/**
 * Turns a module into the body of a function, with every line in its place. Jiti's own Babel is seven times slower
 * than Sucrase, and CI has no cache, so it gets only the modules that need it, and those with a syntax error.
 */
export function transform(options: TransformOptions): TransformResult {
  const source = withOwnPlace(options);
  const code = options.async && !needsBabel.test(source) ? quickly({ ...options, source }) : undefined;
  return { code: code ?? (babel ??= createJiti(import.meta.url, { fsCache: false })).transform(options) };
}

/** `import.meta.url` and its two siblings, where every quote before them on their line is closed. */
const ownPlace = /\bimport\.meta\.(url|dirname|filename)\b(?<=^(?:[^"'`\\\n]|"[^"\\\n]*"|'[^'\\\n]*'|`[^`\\\n]*`)*)/gm;

/** Many pipelines find their data so, and would need Babel for that alone. */
function withOwnPlace({ source, filename }: TransformOptions): string {
  if (filename === undefined) return source;
  return source.replace(ownPlace, (_, part: string) =>
    JSON.stringify(part === "url" ? pathToFileURL(filename).href : part === "dirname" ? dirname(filename) : filename),
  );
}

function quickly({ source, ts, filename = "" }: TransformOptions): string | undefined {
  if (filename.endsWith("x")) return undefined;
  try {
    const transforms = ts ? (["typescript", "imports"] as const) : (["imports"] as const);
    const { code } = sucrase(source, { transforms: [...transforms], disableESTransforms: true });
    // The source had no `require`, so each is an import. Awaited, it may be an ES module or wait at its top level.
    const body = withSourceNames(code, filename).replaceAll(/\brequire\(/g, "await require.import(");
    // Throws where Sucrase has let through what cannot run, such as an export named by a string.
    compileFunction(`return async () => {${body}\n};`);
    return body;
  } catch {
    return undefined;
  }
}

/** `./x.js` may stand for `x.ts`. Jiti finds that only after dozens of failed tries, which took half of a check. */
function withSourceNames(code: string, filename: string): string {
  const exists = (path: string) => existsSync(resolve(dirname(filename), path));
  return code.replaceAll(/(?<=\brequire\(')(\.\.?\/[^'\\]*\.[cm]?)js(?='\))/g, (path, stem: string) =>
    !exists(path) && exists(`${stem}ts`) ? `${stem}ts` : path,
  );
}
