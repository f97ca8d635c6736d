import { DataError, Graph, SchemaError, fromRows, list, schema } from "pavise";
import { toGraphology } from "pavise/graphology";
import { expect, test } from "vitest";

const Edge = schema({
  source: { id: "int32", tag: "string" },
  dest: { id: "int32", tag: "string" },
  edge: { n: "int64" },
});
const node = (id, tag = `#${id}`) => ({ id, tag });
const graphOf = (...edges) =>
  fromRows(
    edges.map(([source, dest, n = 1n]) => ({ source, dest, edge: { n } })),
    Edge,
  ).as(Graph("id", "id", "n"));

test("nodes and edges keep their attributes and direction", async () => {
  const graph = await toGraphology(graphOf([node(1), node(2), 5n], [node(2), node(2)]));
  expect([graph.type, graph.multi, graph.nodes(), graph.size]).toEqual(["directed", false, ["1", "2"], 2]);
  expect(graph.getNodeAttributes("2")).toEqual({ id: 2, tag: "#2" });
  expect(graph.getEdgeAttributes("1", "2")).toEqual({ n: 5 });
  expect(graph.hasEdge("2", "1")).toBe(false);
});

test("parallel edges give a multigraph", async () => {
  const graph = await toGraphology(graphOf([node(1), node(2)], [node(1), node(2), 2n]));
  expect([graph.multi, graph.mapEdges((_, { n }) => n)]).toEqual([true, [1, 2]]);
});

test("dates that are less than a second apart are different nodes", async () => {
  const rows = [{ from: new Date(1), to: new Date(2) }];
  const steps = fromRows(rows, schema({ from: "timestamp", to: "timestamp" })).toGraph({ source: "from", dest: "to" });
  expect((await toGraphology(steps)).order).toBe(2);
});

test("a node with two values of an attribute is an error", async () => {
  const converting = toGraphology(graphOf([node(1), node(2)], [node(2, "other"), node(3)]));
  await expect(converting).rejects.toThrow(DataError);
  await expect(converting).rejects.toThrow(/'tag'.*"#2".*"other"/);
});

test("a weight is never rounded", () =>
  expect(toGraphology(graphOf([node(1), node(2), 2n ** 53n + 1n]))).rejects.toThrow("too large for a number"));

test("only a graph converts", () => expect(toGraphology(graphOf().edges())).rejects.toThrow(SchemaError));

test("bytes, times and lists are compared by value", async () => {
  const Node = { id: "binary", at: "timestamp", marks: list("binary"), scores: list("float64") } as const;
  const Loop = schema({ source: Node, dest: Node, edge: { n: "int32" } });
  const source = { id: Uint8Array.of(1, 255), at: new Date(1), marks: [Uint8Array.of(1)], scores: [NaN] };
  const loopWith = (changes) =>
    toGraphology(
      fromRows([{ source, dest: { ...source, ...changes }, edge: { n: 1 } }], Loop).as(Graph("id", "id", "n")),
    );
  expect((await loopWith({})).nodes()).toEqual(["01ff"]);
  for (const changes of [{ at: new Date(2) }, { marks: [Uint8Array.of(2)] }, { scores: [NaN, 1] }]) {
    await expect(loopWith(changes)).rejects.toThrow("has both");
  }
});
