import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript-5";
import { expect, test } from "vitest";
import { root } from "../support/installed.js";
import { projectOf } from "./samples.js";

/** What the examples in doc comments may use, beside the package's own names. */
const setting = `
const Order = schema({ id: "int64", customerId: "int64", day: "date", status: "string", total: "float64",
  coupon: nullable("string"), tags: list("string"), address: { city: "string", zip: "string" } });
const address = { city: "Lyon", zip: "69001" };
const orders = fromRows([{ id: 1, customerId: 1, day: "2024-03-01", status: "paid", total: 9.5, tags: [], address }], Order);
const archive = orders;
const customers = fromRows([{ id: 1, name: "Ada" }], schema({ id: "int64", name: "string" }));
const rates = fromRows([{ day: "2024-03-01", rate: 1.1 }], schema({ day: "date", rate: "float64" }));
const readings = fromRows([{ site: "a", temp_low: 1, temp_high: 4 }], schema({ site: "string", temp_low: "float64", temp_high: "float64" }));
const flights = fromRows([{ origin: "ORD", dest: "ATL", delay: 5 }], schema({ origin: "string", dest: "string", delay: "int32" }));
const airports = fromRows([{ iata: "ORD", state: "IL" }], schema({ iata: "string", state: "string" }));
const routes = flights.toGraph({ source: "origin", dest: "dest" });
const table = await readings.toArrow();
await orders.writeArrow("orders.arrow");
await orders.writeParquet("orders.parquet");
`;

const entries = { index: "pavise", spark: "pavise/spark", graphology: "pavise/graphology" };
const paths = Object.keys(entries).map((entry) => join(root, `dist/node/${entry}.d.ts`));
const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const exported = paths.map((path) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))),
);
const functions = exported.map((symbols) => symbols.filter((one) => resolved(one).flags & ts.SymbolFlags.Function));
const methods = ["Dataset", "Grouped"]
  .flatMap((name) =>
    checker.getDeclaredTypeOfSymbol(resolved(exported[0].find((one) => one.name === name))).getProperties(),
  )
  .filter(({ flags }) => flags & ts.SymbolFlags.Method);

/** One for each signature, since an editor shows the comment of the one that is called. */
const documented = [...functions.flat(), ...methods].flatMap((symbol) =>
  resolved(symbol).declarations.map((node) => ({
    name: symbol.name,
    isMethod: methods.includes(symbol),
    examples: ts
      .getJSDocTags(node)
      .flatMap(({ tagName, comment }) => (tagName.text === "example" ? ts.getTextOfJSDocComment(comment) : [])),
  })),
);

test("every verb, source and action has an example that calls it", () => {
  const needed = documented.filter(
    ({ name, isMethod }) => isMethod || /^(read|from(?!Epoch)|infer|toGraph)/.test(name),
  );
  expect(needed.length).toBeGreaterThan(60);
  const lacking = needed.filter(({ name, examples }) => !examples.some((code) => code.includes(`${name}(`)));
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

const imports = Object.values(entries).map(
  (entry, at) => `import { ${functions[at].map(({ name }) => name).join(", ")} } from "${entry}";`,
);
const fileOf = (file: string, examples: string[]) => ({
  file,
  code: [...imports, 'import { Relation } from "pavise";', setting, ...examples.map((code) => `{\n${code}\n}`)].join(
    "\n",
  ),
});
const all = documented.flatMap(({ examples }) => examples);
const isLocal = (code: string) => !code.includes("connectSpark");
const [local, onSpark] = [
  fileOf("local.ts", all.filter(isLocal)),
  fileOf(
    "spark.ts",
    all.filter((code) => !isLocal(code)),
  ),
];
const { project, node, run } = projectOf([local, onSpark]);
const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: "nodenext", types: ["node"] };
writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));

test.each(["typescript", "typescript-5"])("the examples compile with %s", async (compiler) => {
  const { stdout } = await node(join(root, "node_modules", compiler, "bin/tsc"), "-p", ".").catch((failed) => failed);
  expect(stdout).toBe("");
});

test("those that need no cluster run", () => expect(run(local)).resolves.toMatchObject({ stderr: "" }));
