// What types cannot know is refused, gives Unknown, or is a limit that docs/soundness.md states.
import { Json, Raw, Relation, array, col, count, decimal, fromRows, fromTuples, list, lit, map } from "pavise";
import { DataError, coalesce, nullable, operator, rowNumber, schema, sql, udf, when } from "pavise";
import type { Column, Dataset, Model, SchemaOf, Unknown } from "pavise";
import { describe, expect, expectTypeOf, test } from "vitest";
import { engine } from "../../support/engine.js";
import { refused } from "../../support/holds.js";

const Order = schema({ id: "int32", total: "int64", note: "string", tags: list("string") });
const orders = fromRows([{ id: 1, total: 2n, note: "a", tags: ["b"] }], Order);

// The compiler knows only the types of these.
const yes = orders.columns.length > 0;
const name: string = "id";
const either = yes ? "id" : "note";
const type = yes ? "int32" : "float64";
const two = Number("2");
const untyped = (value: unknown): any => value; // oxlint-disable-line typescript/no-explicit-any

/** The static schema is `Unknown`, and the run-time schema is this one. */
const isUnknown = <M extends Model>(dataset: Dataset<M, Unknown>, text: string) =>
  expect(dataset.schema.toString()).toBe(text);

describe("Unknown", () => {
  test("a string, a union or any as a name", () => {
    isUnknown(orders.select(name), "- id: int32");
    isUnknown(orders.select(either), "- id: int32");
    isUnknown(orders.select(untyped("id")), "- id: int32");
    isUnknown(
      orders.select((c) => ({ x: c[either] })),
      "- x: int32",
    );
    isUnknown(orders.select("id").rename("id", either), "- id: int32");
    refused(() => orders.select(`${name}s`), "There is no column 'ids'");
  });

  test("a union of types", () => {
    isUnknown(
      orders.select((c) => ({ x: c.total.cast(type) })),
      "- x: int32",
    );
    isUnknown(
      orders.select((c) => ({ x: c.total.cast(nullable(type)) })),
      "- x: int32 | null",
    );
    isUnknown(orders.select({ x: lit(1, type) }), "- x: int32");
    isUnknown(orders.select({ x: col("id", type) }), "- x: int32");
    isUnknown(orders.select({ x: udf([], type, () => 1) }), "- x: int32");
    isUnknown(orders.select({ x: sql(type)`1` }), "- x: int32");
    isUnknown(fromRows([], schema({ x: list(type) })), "- x: list<int32>");
    isUnknown(fromRows([], schema({ x: map("string", type) })), "- x: map<string, int32>");
    isUnknown(fromRows([], schema({ x: decimal(yes ? 3 : 4, 1) })), "- x: decimal(3, 1)");
  });

  test("an operand of type any", () => {
    isUnknown(
      orders.select((c) => ({ x: c.id.plus(untyped(c.total)).abs() })),
      "- x: int64",
    );
    isUnknown(
      orders.select((c) => ({ x: array(untyped(c.id)) })),
      "- x: list<int32>",
    );
    isUnknown(orders.select({ x: lit(untyped("a")) }), "- x: string");
  });

  test("a list of any can be compared", async () => {
    const kept = orders.filter((c) => array(untyped(c.id)).includes(untyped(c.id)));
    expect(await kept.count({ engine })).toBe(1);
  });

  test("options that may be missing", () => {
    const [ids, tags] = [orders.select("id"), orders.select("tags")];
    isUnknown(
      ids.join(orders.select("id", "note"), "id", yes ? undefined : { how: "semi" }),
      "- id: int32\n- note: string",
    );
    isUnknown(tags.explode("tags", yes ? undefined : { keepEmpty: true }), "- tags: string");
    isUnknown(ids.nest("s", ["id"]).flatten("s", yes ? undefined : { prefix: "p" }), "- id: int32");
    isUnknown(ids.unpivot(["id"], yes ? undefined : { name: "n" }), "- name: string\n- value: int32");
  });
});

describe("refused by the compiler alone", () => {
  test("a dataset under another static schema", () => {
    // @ts-expect-error Adding `total` to it would compile.
    const narrower: Dataset<Raw, { id: "int32" }> = orders;
    // @ts-expect-error
    const looser: Dataset<Raw, { id: "int32" | null }> = orders.select("id");
    // @ts-expect-error
    const vaguer: Dataset<Model, SchemaOf<typeof Order>> = orders;
    refused(() => narrower.add("total", 1), "'total' is there already");
    expect([looser.columns, vaguer.model]).toEqual([["id"], Raw]);
  });

  test("what decides a type, when it is computed", () => {
    const results = orders.select((c) => ({
      // @ts-expect-error
      operand: c.id.plus(yes ? c.id : c.total),
      // @ts-expect-error
      digits: c.id.cast(decimal(14, 4)).round(two),
      // @ts-expect-error
      offsets: c.id.sum().over({ rows: [two, two] }),
      // @ts-expect-error
      spread: coalesce(...[c.id, 0].slice(0)),
    }));
    expect(results.columns).toEqual(["operand", "digits", "offsets", "spread"]);
  });
});

describe("refused as the step is added, though it compiles", () => {
  test("a column of another dataset", () => {
    const other = orders.limit(1);
    refused(() => orders.filter((c) => (other.filter((d) => d.id.eq(c.id)), c.id)), "a column of another dataset");
  });

  test("an item outside its lambda, or in a window", () => {
    const leaked: Column<"string">[] = [];
    orders.add("x", (c) => c.tags.map((tag) => (leaked.push(tag), tag)));
    refused(() => orders.add("x", leaked[0]), "no value outside the function");
    refused(() => orders.add("x", (c) => c.tags.map((tag) => tag.max().over({}))), "not on a list's items");
  });

  test("a window in a join's condition", () => {
    refused(
      () => orders.join(orders, (l) => l.total.eq(rowNumber().over({})), { how: "semi" }),
      "cannot hold a window",
    );
  });

  test("values that types do not look into", () => {
    refused(() => orders.add("x", lit(128, "int8")), "does not fit int8");
    refused(() => orders.add("x", (c) => c.id.cast(decimal(39, 0))), "is no type");
    refused(() => orders.filter((c) => c.note.matches(/a(?=b)/)));
    refused(() => orders.filter((c) => c.note.like("a\\")));
    refused(() => orders.add("x", lit(new Date(0)).hour({ timeZone: "Mars/Olympus" })), "is no time zone");
  });

  test("JavaScript's operators on columns", () => {
    refused(() => orders.filter((c) => c.id.gt(0) && c.total.gt(0)), "&&");
  });

  test("an operator that depends on its caller's other columns", () => {
    const unique = operator(Raw, { id: "int32" }, (given) => given.distinct());
    refused(() => orders.add("m", lit(new Map(), map("string", "int32"))).pipe(unique), "'m' holds a map");
    const swap = operator(Raw, { s: { id: "int32" } }, (given) => given.drop("s.id").add("s.x", 1));
    refused(() => orders.nest("s", ["id"]).pipe(swap), "'s' would have no attribute left");
  });

  test("a model or a dataset behind a wider type", () => {
    const model: Model = Relation;
    refused(() => orders.as(model), "Relation cannot hold 'tags'");
    refused(() => untyped(orders.as(Json)).add("id", 1), "'id' is there already");
  });

  test("an object with more keys than its type", () => {
    const aliases: { readonly x: "id" } = Object.assign({ x: "id" } as const, { y: "missing" });
    refused(() => orders.select(aliases), "There is no column 'missing'");
  });
});

describe("limits", () => {
  test("a cell of fromTuples is checked against its own column only at run time", () => {
    expect(() => fromTuples([["a", 1]], schema({ id: "int32", note: "string" }))).toThrow(DataError);
  });

  test("the type that sql claims is checked when an action runs", async () => {
    await expect(orders.add("x", sql("string")`1`).toRows({ engine })).rejects.toThrow("not string");
  });

  test("a value that may be null is nullable to the compiler, even if it is not null", () => {
    const result = orders.select((c) => ({ x: when(c.id, 1).otherwise(yes ? 0 : null) }));
    expectTypeOf<SchemaOf<typeof result>>().toEqualTypeOf<{ x: "float64" | null }>();
    expect(result.schema.toString()).toBe("- x: float64");
  });

  test("an optional argument that may be undefined counts as given", () => {
    const graph = orders.toGraph({ source: "id", dest: "id", edge: yes ? undefined : () => ({ n: count() }) });
    expectTypeOf<SchemaOf<typeof graph>["edge"]>().toEqualTypeOf<{ weight: "int64"; n: "int64" }>();
    expect(graph.edges().columns).toEqual(["source", "dest", "weight"]);
  });
});

test("without rows, a function of lists is null only if one of them is", async () => {
  const none = fromRows([], schema({ n: nullable("int32"), ns: list("int32") }));
  const result = none.agg((c) => ({
    made: array(c.n.first()).concat(array(c.n.max())),
    missing: c.ns.first().concat(array(count().cast("int32"))),
  }));
  expect(await result.toRows({ engine })).toEqual([{ made: [null, null], missing: null }]);
});
