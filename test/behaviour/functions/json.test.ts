import {
  array,
  count,
  DataError,
  decimal,
  fromColumns,
  fromRows,
  list,
  lit,
  map,
  nullable,
  operator,
  Raw,
  schema,
  struct,
  when,
} from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";
import { untyped } from "../../support/untyped.js";

const textsOf = (...text: string[]) =>
  fromColumns({ id: text.map((_, id) => id), text }, schema({ id: "int32", text: "string" })).orderBy("id");

const Order = schema({
  id: "int64",
  price: decimal(30, 2),
  at: "timestamp",
  day: nullable("date"),
  logo: "binary",
  rates: map("int32", "float64"),
  items: list(nullable({ tags: list("string") })),
});

const order = {
  id: 9007199254740993n,
  price: "1234567890123456789012345678.90",
  at: new Date("2024-03-10T02:30:00.120Z"),
  day: null,
  logo: Uint8Array.of(255, 0),
  rates: new Map([
    [2, 1e-7],
    [-1, NaN],
  ]),
  items: [{ tags: ['é"\n\u001f'] }, null],
};

const orderJson =
  '{"id":9007199254740993,"price":1234567890123456789012345678.90,"at":"2024-03-10T02:30:00.120000Z","day":null,' +
  String.raw`"logo":"/wA=","rates":{"2":1e-07,"-1":"NaN"},"items":[{"tags":["é\"\n\u001F"]},null]}`;

test("a schema is parsed and written exactly", async () => {
  await holds(
    textsOf(orderJson).select((c) => ({ order: c.text.parseJson(Order) })),
    schema({ order: Order }),
    [{ order }],
  );
  await holds(
    fromRows([{ order }], schema({ order: Order })).select((c) => ({ text: c.order.toJson() })),
    schema({ text: "string" }),
    [{ text: orderJson }],
  );
});

test("every power of two is written so that it reads back equal", async () => {
  const x = Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
  const powers = fromColumns({ x }, schema({ x: "float64" })).orderBy("x");
  const texts = await powers.select((c) => ({ text: c.x.toJson() })).toColumn("text", { engine });
  expect(texts.map(Number)).toEqual(x);
});

test("a float32 is rounded once, not through a float64", async () => {
  await holds(
    textsOf("7.038531e-26", "-16777217.0000000001", "16777217").select((c) => ({ x: c.text.parseJson("float32") })),
    schema({ x: "float32" }),
    [{ x: 7.038530691851209e-26 }, { x: -16777218 }, { x: 16777216 }],
  );
});

test("null gives null, and JSON's null needs a nullable type", async () => {
  const texts = fromColumns({ text: [null, "[1]"] }, schema({ text: nullable("string") })).orderBy("text");
  await holds(
    texts.select((c) => ({ list: c.text.parseJson(list("int8")), text: c.text.toJson() })),
    schema({ list: nullable(list("int8")), text: nullable("string") }),
    [
      { list: [1], text: '"[1]"' },
      { list: null, text: null },
    ],
  );
  await holds(
    textsOf("null").select((c) => ({ a: c.text.parseJson(nullable("int8")), b: c.text.tryParseJson("int8") })),
    schema({ a: nullable("int8"), b: nullable("int8") }),
    [{ a: null, b: null }],
  );
  const nullText = fromRows([{ text: "null" }], schema({ text: nullable("string") }));
  await expect(nullText.select((c) => ({ n: c.text.parseJson("int8") })).toRows({ engine })).rejects.toThrow(
    "expected int8, found null",
  );
});

test("a text that fails half way leaves nothing in the rows after it", async () => {
  const type = { a: list("int8"), b: map("string", nullable("int8")) };
  const texts = textsOf('{"a":[1,2],"b":{"x":null,"y":true}}', '{"b":{"x":null},"a":[3', '{"a":[4],"b":{"z":5}}');
  await holds(
    texts.select((c) => ({ doc: c.text.tryParseJson(type) })),
    schema({ doc: nullable(type) }),
    [{ doc: null }, { doc: null }, { doc: { a: [4], b: new Map([["z", 5]]) } }],
  );
});

test("many rows keep their own values among misfits", async () => {
  const valueOf = (id: number) => ({ n: id % 5 ? id : null, tags: [`a tag that is long, of row ${id}`] });
  const ids = Array.from({ length: 5000 }, (_, id) => id);
  const texts = textsOf(...ids.map((id) => JSON.stringify(valueOf(id)) + (id % 7 ? "" : ",")));
  const parsed = texts.select((c) => ({ doc: c.text.tryParseJson({ n: nullable("int32"), tags: list("string") }) }));
  expect(await parsed.toColumn("doc", { engine })).toEqual(ids.map((id) => (id % 7 ? valueOf(id) : null)));
});

test.each([
  ['{"a":{"b":[1.5]}}', "text.a.b[]", "expected int32, found 1.5"],
  ['{"a":{"b":["1"]}}', "text.a.b[]", 'expected int32, found "1"'],
  ['{"a":{"b":{"c":[1,"\\"t"]}}}', "text.a.b", 'expected list<int32>, found {"c":[1,"\\"t"]}'],
  ['{"a":{"B":[]}}', "text.a.b", /the key is missing.*\{\\"B\\":\[\]\}/],
  ['{"a":{"b":[],"b":[]}}', expect.stringMatching(/^text\.a/), 'has the key "b" twice'],
  ['{"a":{"b":[]}} x', "text", /not valid JSON.*\} x"/],
  ["", "text", "not valid JSON"],
])("the error for %s shows the place and the value", async (text, column, words) => {
  const parsed = textsOf(text).select((c) => ({ doc: c.text.parseJson({ a: { b: list("int32") } }) }));
  const error = await parsed.toRows({ engine }).catch((failure: Error) => failure);
  expect(error).toBeInstanceOf(DataError);
  expect(error).toMatchObject({ source: "parseJson", column });
  expect(() => {
    throw error;
  }).toThrow(words);
});

test("an error advises no option of readJson", async () => {
  const parsed = textsOf("7").select((c) => ({ doc: c.text.parseJson("string") }));
  await expect(parsed.toRows({ engine })).rejects.toThrow(/expected string, found 7( \(in "7"\))?$/);
});

test("any text can be a key", async () => {
  const names = [
    "a",
    "A",
    "",
    "a.b",
    "$",
    "[0]",
    "*",
    '"',
    "'); --",
    "\\",
    "${x}",
    "\0\n",
    "😀",
    "f1",
    "{}",
    "__proto__",
  ];
  const type = Object.fromEntries(names.map((name) => [name, "int32" as const]));
  const text = JSON.stringify(Object.fromEntries(names.map((name, index) => [name, index])));
  const rows = await textsOf(text)
    .select((c) => ({ doc: c.text.parseJson(type), text: c.text.parseJson(type).toJson() }))
    .toRows({ engine });
  expect(rows).toEqual([{ doc: JSON.parse(text), text }]);
});

test("they work in callbacks, branches, aggregates, windows and joins", async () => {
  const texts = textsOf('{"n":1}', "none", '{"n":2}');
  const N = { n: "int32" } as const;
  await holds(
    texts.select((c) => ({
      items: array(c.text, "[]").map((text) => text.tryParseJson(N).toJson()),
      guarded: when(c.text.ne("none"), c.text.parseJson(N).n).otherwise(0),
      unused: when(c.id.gt(5), lit("none").parseJson("int32")).otherwise(0),
      total: c.text.tryParseJson(N).n.sum().over({ orderBy: c.id }),
    })),
    schema({ items: list(nullable("string")), guarded: "int32", unused: "int32", total: nullable("int64") }),
    [
      { items: ['{"n":1}', null], guarded: 1, unused: 0, total: 1n },
      { items: [null, null], guarded: 0, unused: 0, total: 1n },
      { items: ['{"n":2}', null], guarded: 2, unused: 0, total: 3n },
    ],
  );
  const valid = texts.filter((c) => c.text.ne("none"));
  await holds(
    valid.agg((c) => ({ text: struct({ rows: count(), most: c.text.parseJson(N).n.max() }).toJson() })),
    schema({ text: nullable("string") }),
    [{ text: '{"rows":2,"most":2}' }],
  );
  expect(await valid.filter((c) => c.text.parseJson(N).n.gt(1)).count({ engine })).toBe(1);
  const numbers = fromColumns({ n: [2, 3] }, schema({ n: "int32" }));
  const joined = texts.join(numbers, (l, r) => l.text.tryParseJson(N).n.eq(r.n));
  expect(await joined.toColumn("id", { engine })).toEqual([2]);
});

test("a field named toJson wins over the method", async () => {
  await holds(
    textsOf('{"toJson":1}').select((c) => ({ n: c.text.parseJson({ toJson: "int8" }).toJson })),
    schema({ n: "int8" }),
    [{ n: 1 }],
  );
});

test("a text is parsed once, however many of its fields are read", () => {
  const sql = textsOf("{}")
    .add("doc", (c) => c.text.parseJson({ a: "int8", b: "int8" }))
    .select((c) => ({ a: c.doc.a, b: c.doc.b }))
    .toSql();
  expect(sql.match(/parseJson/g)).toHaveLength(1);
});

test.each(["duckdb", "spark"] as const)("the SQL for %s grows in proportion to the type", (dialect) => {
  const lengthAt = (depth: number) => {
    let type = untyped("int32");
    for (let level = 0; level < depth; level++) type = nullable({ a: list(map("string", type)) });
    return textsOf("null")
      .select((c) => ({ text: c.text.tryParseJson(type).toJson() }))
      .toSql(dialect).length;
  };
  expect(lengthAt(16)).toBeLessThan(2.2 * lengthAt(8));
});

test("mistakes are refused", () => {
  const texts = textsOf("1");
  // @ts-expect-error
  refused(() => texts.select((c) => ({ n: c.text.parseJson("int") })), '"int" is no type');
  // @ts-expect-error
  refused(() => texts.select((c) => ({ n: c.id.parseJson("int32") })), "no method 'parseJson'");
  // @ts-expect-error
  refused(() => texts.select((c) => ({ n: c.id.toJson(2) })), "toJson");
  refused(
    // @ts-expect-error
    () => operator(Raw, { a: { n: "int32" } }, (d) => d.add("text", (c) => array(c.a).toJson())),
    "attributes that this operator does not know",
  );
});
