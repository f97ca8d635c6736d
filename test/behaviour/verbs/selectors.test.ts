import { across, col, decimal, fromRows, list, named, nullable, ofType, operator, Raw, schema } from "pavise";
import { describe, expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";
import { untyped } from "../../support/untyped.js";
import { people } from "./data.js";

const Mixed = schema({
  site: "string",
  t_low: "int8",
  t_high: nullable("int16"),
  rain: "float32",
  price: decimal(5, 2),
  tags: list("string"),
});
const mixed = fromRows(
  [
    { site: "a", t_low: 1, t_high: 4, rain: 0.5, price: "1.25", tags: [] },
    { site: "a", t_low: -2, t_high: null, rain: 1.5, price: "999.99", tags: ["x"] },
  ],
  Mixed,
);
const first = mixed.limit(1);

describe("a selector", () => {
  test("gives its columns in the dataset's order", async () => {
    await holds(
      first.select(ofType("list"), named("t_*")),
      schema({ tags: list("string"), t_low: "int8", t_high: nullable("int16") }),
      [{ tags: [], t_low: 1, t_high: 4 }],
    );
    expect(first.select(ofType("number")).columns).toEqual(["t_low", "t_high", "rain", "price"]);
  });

  test("leaves out what the call names itself, or an earlier selector gave", () =>
    holds(
      first.select(named("t_*"), ofType("int8"), [col("t_high", nullable("int16"))]),
      schema({ t_low: "int8", t_high: nullable("int16") }),
      [{ t_low: 1, t_high: 4 }],
    ));

  test("takes only * as special, and the compiler matches as the run time does", async () => {
    const odd = fromRows([], schema({ a: "int8", "a.b": "int8", aba: "int8", "a\nb": "int8", "[a]": "int8" }));
    await holds(odd.select(named("a*a")), schema({ aba: "int8" }), []);
    await holds(odd.select(named("a.*")), schema({ "a.b": "int8" }), []);
    await holds(odd.select(named("[a]")), schema({ "[a]": "int8" }), []);
    await holds(odd.select(named("a**")), schema({ a: "int8", "a.b": "int8", aba: "int8", "a\nb": "int8" }), []);
    await holds(odd.select(named("*b*a*")), schema({ aba: "int8" }), []);
    // @ts-expect-error
    refused(() => odd.select(named("ab*ba")), "matches no column");
  });

  test("stands wherever a list of columns does", async () => {
    const few = mixed.drop(ofType("list"), ofType("decimal"), "rain");
    await holds(few.dropNulls(named("t_*")), schema({ site: "string", t_low: "int8", t_high: "int16" }), [
      { site: "a", t_low: 1, t_high: 4 },
    ]);
    await holds(
      few.limit(1).nest("t", named("t_*")),
      schema({ site: "string", t: { t_low: "int8", t_high: nullable("int16") } }),
      [{ site: "a", t: { t_low: 1, t_high: 4 } }],
    );
    await holds(
      few
        .limit(1)
        .update("t_low", (x) => x.cast("int16"))
        .unpivot([named("t_*")])
        .orderBy(ofType("number")),
      schema({ site: "string", name: "string", value: nullable("int16") }),
      [
        { site: "a", name: "t_low", value: 1 },
        { site: "a", name: "t_high", value: 4 },
      ],
    );
    await holds(few.groupBy(ofType("string")).count(), schema({ site: "string", count: "int64" }), [
      { site: "a", count: 2n },
    ]);
    expect(await few.distinct(ofType("string")).count({ engine })).toBe(1);
    expect(await few.join(few.drop("site"), named("t_*")).toColumn("t_low", { engine })).toEqual([1]);
  });

  test("picks and omits the columns of a schema", async () => {
    await holds(fromRows([], Mixed.pick("site", named("t_l*"))), schema({ site: "string", t_low: "int8" }), []);
    await holds(fromRows([], Mixed.omit(ofType("number"))), schema({ site: "string", tags: list("string") }), []);
    // @ts-expect-error
    refused(() => Mixed.pick(ofType("date")), "matches no column");
  });

  test("in an operator sees only the columns that it asked for", () => {
    const step = operator(Raw, { site: "string", t_low: "int8" }, (d) => d.drop(ofType("number")));
    expect(mixed.pipe(step).columns).toEqual(["site", "t_high", "rain", "price", "tags"]);
  });

  test("is checked where it is made", () => {
    refused(() => ofType(untyped("flaot64")), "Did you mean 'float64'");
    refused(() => named(untyped(/t_.*/)), "named takes text");
  });
});

describe("across", () => {
  test("keeps a type that all columns have", () =>
    holds(
      first.select((c) => across(c, ["t_low"], (x) => x)),
      schema({ t_low: "int8" }),
      [{ t_low: 1 }],
    ));

  test("widens integers, and is nullable if one is", () =>
    holds(
      first.select((c) => across(c, named("t_*"), (x) => x, { prefix: "a_", suffix: "_z" })),
      schema({ a_t_low_z: nullable("int32"), a_t_high_z: nullable("int32") }),
      [{ a_t_low_z: 1, a_t_high_z: 4 }],
    ));

  test("keeps decimals exact, unless there is a float", async () => {
    await holds(
      mixed.agg((c) => across(c, ["t_high", "price"], (x) => x.max())),
      schema({ t_high: nullable(decimal(7, 2)), price: nullable(decimal(7, 2)) }),
      [{ t_high: "4.00", price: "999.99" }],
    );
    await holds(
      first.select((c) => across(c, ["rain", "price"], (x) => x)),
      schema({ rain: "float64", price: "float64" }),
      [{ rain: 0.5, price: 1.25 }],
    );
  });

  test("serves add and update, alone or spread", () =>
    holds(
      mixed
        .select(named("t_*"))
        .add((c) => ({ ...across(c, ["t_high"], (x) => x.isNull(), { suffix: "_missing" }), one: 1 }))
        .update((c) => across(c, named("t_*h"), (x) => x.fillNull(0)))
        .orderBy("t_low")
        .limit(1),
      schema({ t_low: "int8", t_high: "int16", t_high_missing: "boolean", one: "float64" }),
      [{ t_low: -2, t_high: 0, t_high_missing: true, one: 1 }],
    ));

  test("works on columns that only the run time knows", async () => {
    const doubled = first.untyped().select((c) => across(c, ofType("number"), (x) => x.times(2)));
    expect(await doubled.toRows({ engine })).toEqual([{ t_low: 2, t_high: 8, rain: 1, price: 2.5 }]);
  });

  test("refuses a misspelt option", () =>
    // @ts-expect-error
    refused(() => first.select((c) => across(c, ["site"], (x) => x, { sufix: "_" })), "Did you mean 'suffix'?"));

  test("needs a callback's columns", () =>
    refused(() => untyped(across)(first, ["site"], (x) => x), "across takes a callback's columns"));
});

describe("a col", () => {
  test("keeps its name, or the last part of its path, in lists of any depth", () =>
    holds(
      people.limit(1).select([[col("user.name", nullable("string"))], ["id", { again: "id" }]]),
      schema({ name: nullable("string"), id: "int32", again: "int32" }),
      [{ name: "Ada", id: 1, again: 1 }],
    ));

  test("gives exact types on an Unknown schema, in groupBy too", () =>
    holds(mixed.untyped().groupBy(col("site", "string")).count(), schema({ site: "string", count: "int64" }), [
      { site: "a", count: 2n },
    ]));

  test("loses its name to any function", () =>
    // @ts-expect-error
    refused(() => first.select(col("t_low", "int8").plus(1)), "Give each column a name"));
});
