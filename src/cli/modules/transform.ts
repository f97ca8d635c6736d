import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { tokenizer, tokTypes } from "acorn";
import { createJiti, type Jiti, type TransformOptions, type TransformResult } from "jiti";
import { transform as sucrase, type Transform } from "sucrase";
import { attempt } from "../../schema/utilities.js";

let babel: Jiti | undefined;

/**
 * Turns a module into the body of a function, with every line in its place. Sucrase takes the plain modules, and jiti's
 * own Babel all others, so leaving this function out changes only the speed. With no cache, as in CI, a check of 100
 * modules takes 0.9 s this way and 1.9 s with Babel alone, which leaves no margin below the limit of 2 s.
 */
export function transform(options: TransformOptions): TransformResult {
  const code = attempt(() => withSucrase(options));
  return { code: code ?? (babel ??= createJiti(import.meta.url, { fsCache: false })).transform(options) };
}

/** What Sucrase would drop, or leave as it is although it cannot run. A match in a comment only costs time. */
const needsBabel = /\b(?:require\s*[(.]|(?:namespace|module|using|accessor)\s+[\w$]+\s*[{=.:;])|\bimport\s*\(|^\s*@/m;

/** The parameters of the function in which jiti runs a module. Babel renames a variable that has one of these names. */
const parameters = "exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve";

function withSucrase({ source, ts, async, filename }: TransformOptions): string | undefined {
  if (!async || filename === undefined || filename.endsWith("x") || needsBabel.test(source)) return undefined;
  const transforms: Transform[] = ts ? ["typescript", "imports"] : ["imports"];
  const { code } = sucrase(source, { transforms, disableESTransforms: true });
  // The source had no `require`, so each is an import. Awaited, it may be an ES module or wait at its top level.
  const awaited = withSourceExtensions(code, filename).replaceAll(/\brequire\(/g, "await require.import(");
  const body = withImportMeta(awaited, filename);
  // Throws for what cannot run, such as `const __dirname`, `import.meta.resolve` or an export named by a string.
  compileFunction(`return async (${parameters}) => {${body}\n};`);
  return body;
}

/** `./x.js` may stand for `x.ts`. Jiti finds that only after dozens of failed tries, which is slow. */
function withSourceExtensions(code: string, filename: string): string {
  const exists = (path: string) => existsSync(resolve(dirname(filename), path));
  return code.replaceAll(/(?<=\brequire\(')(\.\.?\/[^'\\]*\.[cm]?)js(?='\))/g, (path, stem: string) =>
    !exists(path) && exists(`${stem}ts`) ? `${stem}ts` : path,
  );
}

/** Many pipelines find their data by `import.meta.url`. The tokens tell it from the same text in a string. */
function withImportMeta(code: string, filename: string): string {
  if (!code.includes("import.meta.")) return code;
  const tokens = [...tokenizer(code, { ecmaVersion: "latest" })];
  const starts = new Set(tokens.filter(({ type }) => type === tokTypes._import).map(({ start }) => start));
  const values = { url: pathToFileURL(filename).href, dirname: dirname(filename), filename };
  return code.replace(
    /(?<!\.)\bimport\.meta\.(url|dirname|filename)\b/g,
    (text, key: keyof typeof values, at: number) => (starts.has(at) ? JSON.stringify(values[key]) : text),
  );
}
