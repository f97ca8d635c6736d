// Programs for the type checker. Each ends in a line that compiles only if the inferred schema is exactly right.

const kinds = ["int32", "string", "float64", "int64", "boolean"];

type Types = Map<string, string>;

const prelude = `import { Json, Relation, across, count, list, lit, named, nullable, ofType, operator, readParquet, schema } from "pavise";
import type { Dataset, SchemaOf } from "pavise";
type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;`;

export const columnTypes = (count: number, prefix = "c"): Types =>
  new Map(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, `"${kinds[index % kinds.length]}"`]));

const object = (types: Types) => `{ ${[...types].map(([name, type]) => `${name}: ${type}`).join(", ")} }`;

const source = (name: string, types: Types, model = "Relation") =>
  `const ${name} = readParquet("${name}", schema(${object(types)})).as(${model});`;

const exactly = (name: string, types: Types) =>
  `export const exact: Equal<SchemaOf<typeof ${name}>, ${object(types)}> = true;`;

const program = (...lines: string[]) => [prelude, ...lines, ""].join("\n");

/** The calls of a chain that repeats add, filter, add, drop, and the schema that it ends with. */
export function chainSteps(columns: number, steps: number): { calls: string[]; result: Types } {
  const result = columnTypes(columns);
  const calls = Array.from({ length: steps }, (_, step) => {
    if (step % 4 === 1) return `.filter((c) => c.n${step - 1}.gt(${step}))`;
    if (step % 4 === 3) {
      result.delete(`n${step - 3}`);
      return `.drop("n${step - 3}")`;
    }
    result.set(`n${step}`, step % 4 === 0 ? '"int32"' : '"float64"');
    return `.add("n${step}", (c) => ${step % 4 === 0 ? `c.c0.plus(${step})` : `c.n${step - 2}.times(c.c2)`})`;
  });
  return { calls, result };
}

/** `d0` and then each `perStatement` calls as a statement: one expression of 1,000 calls overflows the parser's stack. */
function statements(calls: readonly string[], perStatement = 100): { lines: string[]; last: string } {
  const count = Math.ceil(calls.length / perStatement);
  const lines = Array.from({ length: count }, (_, index) => {
    const some = calls.slice(index * perStatement, (index + 1) * perStatement);
    return `const d${index + 1} = d${index}\n  ${some.join("\n  ")};`;
  });
  return { lines, last: `d${count}` };
}

export function chain(columns: number, steps: number, perStatement?: number): string {
  const { calls, result } = chainSteps(columns, steps);
  const { lines, last } = statements(calls, perStatement);
  return program(source("d0", columnTypes(columns)), ...lines, exactly(last, result));
}

export function joins(count: number, columns = 10): string {
  const result = columnTypes(columns);
  const tables = Array.from({ length: count }, (_, index) => {
    const own = columnTypes(columns, `t${index}_`);
    for (const [name, type] of own) result.set(name, index % 2 === 0 ? type : `${type} | null`);
    return source(`t${index}`, new Map([["c0", '"int32"'], ...own]));
  });
  const calls = tables.map((_, index) => `.join(t${index}, "c0", { how: "${index % 2 === 0 ? "inner" : "left"}" })`);
  const { lines, last } = statements(calls);
  return program(source("d0", columnTypes(columns)), ...tables, ...lines, exactly(last, result));
}

/** Selectors in each kind of verb. What is left are the strings, and the numbers whose names end in 0 as floats. */
export function selectors(columns: number): string {
  const all = columnTypes(columns);
  const kept = [...all].filter(([name, type]) => type === '"string"' || name.endsWith("0"));
  const steps = `const d1 = d0.select(named("c*")).dropNulls(named("*")).distinct(ofType("string"))
  .update((c) => across(c, ofType("number"), (x) => x.abs()))
  .drop(ofType("boolean")).select(ofType("string"), named("*0"));
export const long = d0.unpivot(ofType("int32")).nest("flags", ofType("boolean")).columns;`;
  const result = new Map(kept.map(([name, type]) => [name, type === '"string"' ? type : '"float64"']));
  return program(source("d0", all, "Json"), steps, exactly("d1", result));
}

/** What `verbs` start from: 100 columns flat, with a nested struct and a list, and as a graph. */
export const verbSetting = program(
  source("flat", columnTypes(100)),
  source("other", new Map([["c0", '"int32"'], ...columnTypes(20, "o")])),
  source(
    "deep",
    new Map([...columnTypes(100), ["s", `nullable({ t: ${object(columnTypes(10))} })`], ["l", 'list("int32")']]),
    "Json",
  ),
  `const graph = flat.toGraph({ source: "c0", dest: "c5" });`,
  `const doubled = operator(Relation, { c0: "int32" }, (d) => d.add("twice", (c) => c.c0.times(2)));`,
  `declare function deliver(dataset: Dataset<Relation, ${object(columnTypes(100))}>): void;`,
  "flat.columns; other.columns; deep.columns; graph.columns;",
);

/** One use of each verb, and of three other things that users do. */
export const verbs: Record<string, string> = {
  as: "flat.as(Json)",
  select: `flat.select("c0", "c1", { x: "c2" }, (c) => ({ y: c.c0.plus(1) }))`,
  filter: "flat.filter((c) => c.c0.gt(1).and(c.c4))",
  remove: "flat.remove((c) => c.c0.gt(1))",
  ensure: `flat.ensure((c) => c.c0.gt(1), "too small")`,
  add: `flat.add("x", (c) => c.c0.plus(1))`,
  "add, several": "flat.add((c) => ({ x: c.c0.plus(1), y: c.c2.div(2) }))",
  update: `flat.update("c0", (x) => x.div(2))`,
  "update, several": "flat.update((c) => ({ c0: c.c0.plus(1), c2: c.c2.div(2) }))",
  rename: `flat.rename("c0", "x")`,
  "rename, several": `flat.rename({ c0: "x", c1: "y" })`,
  "select, by selectors": `flat.select(ofType("string"), named("c1*"))`,
  across: `flat.update((c) => across(c, ofType("number"), (x) => x.abs()))`,
  drop: `flat.drop("c0", "c1")`,
  dropNulls: `deep.dropNulls("s.t.c0")`,
  orderBy: `flat.orderBy("c0", (c) => c.c1.desc())`,
  limit: "flat.limit(1)",
  sample: "flat.sample({ rows: 1, seed: 1 })",
  distinct: "flat.distinct()",
  "distinct, by keys": `flat.distinct("c0", "c1")`,
  join: `flat.join(other, "c0", { how: "left" })`,
  "join, into a struct": `deep.join(other, { c5: "c0" }, { into: "x" })`,
  joinAsOf: `flat.joinAsOf(other, "c0", { by: { c1: "o1" }, within: 5 })`,
  groupBy: `flat.groupBy("c0", "c1").agg((c) => ({ n: count(), mean: c.c2.avg() }))`,
  agg: "flat.agg((c) => ({ n: count(), mean: c.c2.avg() }))",
  count: `flat.groupBy("c0").count()`,
  summary: "flat.summary()",
  pivot: `flat.groupBy("c0").pivot("c1", ["a", "b"], (c) => c.c2.sum())`,
  unpivot: `flat.unpivot(["c0", "c5"])`,
  explode: `deep.explode("l")`,
  nest: `deep.nest("x", ["c0", "c1"])`,
  flatten: `deep.flatten("s")`,
  union: `flat.union(flat.update("c0", () => lit(null, nullable("int32"))))`,
  intersect: "flat.intersect(flat)",
  except: "flat.except(flat)",
  untyped: "flat.untyped()",
  expect: `flat.expect(schema({ c0: "int32", c1: nullable("string") }))`,
  toGraph: `flat.toGraph({ source: "c1", dest: "c6", edge: (c) => ({ most: c.c2.max() }) })`,
  nodes: "graph.nodes()",
  edges: "graph.edges()",
  degrees: "graph.degrees()",
  reverse: "graph.reverse()",
  joinNodes: `graph.joinNodes(other, "c0")`,
  pipe: "flat.pipe(doubled)",
  "pipe, a function": "flat.pipe((d) => d.limit(1))",
  collect: "void flat.collect()",
  "nested path": `deep.add("s.t.x", (c) => c.s.t.c0.plus(1)).drop("s.t.c1")`,
  "typo in a callback": "// @ts-expect-error\nflat.filter((c) => c.typo.gt(1))",
  "typo in a path": `// @ts-expect-error\nflat.select("typo")`,
  "passing to a function": `deliver(flat.add("x", 1).drop("x"))`,
};
