import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript-5";
import { expect, test } from "vitest";
import { projectForThisFile } from "../checker/project.js";
import { root } from "../support/installed.js";

const project = projectForThisFile(["graphology", "graphology-types", "flatbuffers", "undici-types"]);
const dist = join(project, "node_modules/pavise/dist/node");

// A name that is released stays for good, so adding one here is a decision.
const pinned = {
  index: `AnyColumn ActionOptions BinaryColumn BooleanColumn Branches Column ColumnName Columns Conforms CsvOptions CustomModel
    DataError Dataset DateColumn DateUnit Decimal DecimalColumn Declared Engine EngineError Expression Graph Grouped Json
    JsonOptions List ListColumn MapColumn MapOf Model ModelOf NumberColumn Operator OtherColumns Problem Raw Relation RowOf Schema
    SchemaError SchemaOf Selector SortOrder SqlTag StringColumn StructColumn StructMethods TimeUnit TimestampColumn Unknown
    Violations
    across named ofType and array coalesce col concat count cumeDist decimal defineModel denseRank duckdb fromArrow fromColumns fromEpoch fromRows
    fromTuples greatest inferSchema least list lit makeDate map ntile nullable operator or percentRank rank readArrow readCsv
    readJson readParquet rowNumber schema sql struct udf violations when`,
  spark: "SparkOptions WriteTableOptions connectSpark readTable",
  graphology: "toGraphology",
};

const entries = Object.keys(pinned).map((entry) => join(dist, `${entry}.d.ts`));
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });

test.each(Object.entries(pinned))("%s exports the pinned names", (entry, names) => {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(dist, `${entry}.d.ts`)));
  const exported = checker.getExportsOfModule(module).map(({ name }) => name);
  expect(exported.sort()).toEqual(names.split(/\s+/).sort());
});

test("no declaration says any", () => {
  const saysAny = (node) => node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, saysAny);
  const files = globSync("**/*.d.ts", { cwd: dist, absolute: true });
  const parsed = files.map((file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  expect(files).toEqual(expect.arrayContaining(entries));
  expect(parsed.filter(saysAny).map(({ fileName }) => fileName)).toEqual([]);
});

const library = `import * as pavise from "pavise";
import { Json, Relation, count, decimal, defineModel, list, map, nullable, operator, readJson, schema, sql, when } from "pavise";
import type { Columns, SchemaOf } from "pavise";
import { toGraphology } from "pavise/graphology";
import { connectSpark } from "pavise/spark";

export const Tags = nullable(list("string"));
export const Post = schema({ id: "int32", tags: Tags, price: decimal(9, 2), votes: map("string", "int32"),
  user: { name: "string", at: "timestamp" }, odd: { count: "date" } });
export const posts = readJson("posts.json", Post).as(Json);
export const grouped = posts.groupBy("user.name");
export const counted = grouped.agg((c) => ({ n: count(), total: c.price.sum() })).as(Relation);
export const graph = posts.toGraph({ source: "id", dest: "id" });
export const Series = defineModel("Series", { holds: Relation, requires: { at: "timestamp" } });
export const series = posts.select("user.at").as(Series);
export const doubled = operator(Json, { user: { name: "string" } }, (d) => d.add("user.loud", (c) => c.user.name.trim()));
export const piped = posts.pipe(doubled);
export const unknown = readJson("any.json");
export const parts = (c: Columns<SchemaOf<typeof Post>>) =>
  [c.id.plus(1), c.tags, c.price, c.votes, c.user, c.odd, c.id.desc(), when(c.id.gt(1), 1), c.id.max(), pavise.rank()] as const;
export const chosen = [pavise.col("id", "int32"), pavise.ofType("number"), pavise.named("a*"), posts.summary()] as const;
export const spread = (c: Columns<SchemaOf<typeof Post>>) => pavise.across(c, ["id", "price"], (x) => x.max());
const pairs = readJson("pairs.json", schema({ a: "int8", b: nullable("int8"), s: { n: "int8" }, t: nullable({ n: "int8" }) }));
export const reshaped = [pairs.unpivot(["a", "b"]), pairs.unpivot(pavise.ofType("struct")), pairs.groupBy("b").count(),
  pairs.update((c) => pavise.across(c, ["s", "t"], (x) => x)), pairs.update((c) => pavise.across(c, ["a", "b"], (x) => x)),
  pairs.join(pairs, { a: "b" }, { how: "full", into: "other" }), pairs.joinAsOf(pairs, "a", { suffix: "2" }),
  pairs.rename({ b: "c" }).add({ d: "c" }), pairs.schema.pick("b").extend({ e: Tags })] as const;
export const text = sql("string");
export const results = [posts.toRows(), posts.toArrow(), posts.batches(), posts.toColumn("user"), posts.collect()] as const;
export const others = [posts.schema, posts.model, graph.model, toGraphology(graph), connectSpark("sc://x"), pavise.duckdb()] as const;
export const inferred = pavise.inferSchema("any.json");
export const problems = pavise.violations(Relation, Post);
`;

test.each(["typescript", "typescript-5"])("a library that exports pipelines emits declarations with %s", (compiler) => {
  // The faster compiler checks the package's own declarations too.
  const checks = { strict: true, skipLibCheck: compiler !== "typescript", declaration: true };
  const compilerOptions = { ...checks, module: "nodenext", types: ["node"], preserveSymlinks: true, outDir: compiler };
  writeFileSync(join(project, "library.ts"), library);
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["library.ts"] }));
  const tsc = join(root, "node_modules", compiler, "bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [tsc, "-p", "."], { cwd: project, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  const emitted = readFileSync(join(project, compiler, "library.d.ts"), "utf8").split("\n");
  expect(emitted.filter((line) => /node_modules|\bany\b/.test(line))).toEqual([]);
});
