import {
  coalesce,
  count,
  fromColumns,
  fromRows,
  fromTuples,
  greatest,
  list,
  lit,
  map,
  nullable,
  schema,
  when,
} from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";
import { timeTexts } from "../../support/time-texts.js";

const Visit = schema({ day: "date", at: nullable("timestamp") });
const visits = fromRows(
  [
    { day: "2024-02-29", at: "2024-02-29T10:00:00.000001Z" },
    { day: "2024-03-01" },
    { day: new Date("2024-03-02"), at: "2024-03-02 05:30+05:30" },
  ],
  Visit,
).orderBy("day");

test.each(["date", "timestamp"] as const)("rows and literals read the text of a %s as cast does", async (each) => {
  // A union of types would make the schemas `Unknown`.
  const kind = each as "timestamp";
  const texts = fromRows(
    timeTexts.map((text, id) => ({ id, text })),
    schema({ id: "int32", text: "string" }),
  );
  const byCast = await texts
    .orderBy("id")
    .select((c) => ({ read: c.text.tryCast(kind).cast("string") }))
    .toRows({ engine });
  const valid = timeTexts.filter((_, id) => byCast[id].read !== null);
  const expected = byCast.flatMap((row) => row.read ?? []);
  expect(valid.length).toBeGreaterThan(5);

  const inRows = fromRows(
    valid.map((text, id) => ({ id, text })),
    schema({ id: "int32", text: kind }),
  );
  expect(
    await inRows
      .orderBy("id")
      .update("text", (x) => x.cast("string"))
      .toColumn("text", { engine }),
  ).toEqual(expected);
  const literals = texts.limit(1).select({ all: lit(valid, list(kind)).map((x) => x.cast("string")) });
  expect(await literals.toColumn("all", { engine })).toEqual([expected]);

  for (const text of timeTexts.filter((one) => !valid.includes(one))) {
    expect(() => fromColumns({ x: [text] }, schema({ x: kind })), text).toThrow(`is no ${kind}`);
    refused(() => texts.add("x", lit(text, kind)), `is no ${kind}`);
  }
});

test("text compares with a date and a timestamp, to the microsecond", () =>
  holds(
    visits.select((c) => ({
      late: c.day.gte("2024-03-01"),
      within: c.day.between("2024-02-29", "2024-03-01"),
      listed: c.at.isIn(["2024-02-29T10:00:00.000001", "2024-03-02"]),
      early: c.at.lt("2024-02-29T10:00:00.000002Z"),
      whole: c.at.eqNullSafe("2024-02-29T10:00:00Z"),
    })),
    schema({
      late: "boolean",
      within: "boolean",
      listed: nullable("boolean"),
      early: nullable("boolean"),
      whole: "boolean",
    }),
    [
      { late: false, within: true, listed: true, early: true, whole: false },
      { late: true, within: true, listed: null, early: null, whole: false },
      { late: true, within: false, listed: true, early: false, whole: false },
    ],
  ));

test("text takes the type of the column that it stands beside", () =>
  holds(
    visits.limit(2).select((c) => ({
      filled: c.at.fillNull("2000-01-01"),
      first: coalesce("2000-01-01", c.day),
      chosen: when(c.at.isNull(), "2000-01-01").otherwise(c.day),
      latest: greatest(c.day, "2024-03-01"),
      days: c.day.since("2024-02-01", "day"),
      micros: c.at.since("2024-02-29T09:59:59.999999Z", "microsecond"),
    })),
    schema({
      filled: "timestamp",
      first: "date",
      chosen: "date",
      latest: "date",
      days: "int32",
      micros: nullable("int64"),
    }),
    [
      {
        filled: new Date("2024-02-29T10:00Z"),
        first: new Date("2000-01-01"),
        chosen: new Date("2024-02-29"),
        latest: new Date("2024-03-01"),
        days: 28,
        micros: 2n,
      },
      {
        filled: new Date("2000-01-01"),
        first: new Date("2000-01-01"),
        chosen: new Date("2000-01-01"),
        latest: new Date("2024-03-01"),
        days: 29,
        micros: null,
      },
    ],
  ));

test("dates as text name the columns of a pivot", () =>
  holds(
    visits
      .add("all", true)
      .groupBy("all")
      .pivot("day", ["2024-03-01", "2024-03-03"], () => count()),
    schema({ all: "boolean", "2024-03-01": "int64", "2024-03-03": "int64" }),
    [{ all: true, "2024-03-01": 1n, "2024-03-03": 0n }],
  ));

test("text is a time at any depth, in every source and in an operand", async () => {
  const Nested = schema({ stay: { days: list("date") }, seen: map("timestamp", "date") });
  const [stay, seen] = [{ days: ["2024-01-01"] }, new Map([["2024-01-01T01:00+01", "2024-01-02"]])];
  const row = {
    stay: { days: [new Date("2024-01-01")] },
    seen: new Map([[new Date("2024-01-01"), new Date("2024-01-02")]]),
  };
  await holds(fromRows([{ stay, seen }], Nested), Nested, [row]);
  await holds(fromColumns({ stay: [stay], seen: [seen] }, Nested), Nested, [row]);
  const found = fromTuples([[stay, seen]], Nested).filter((c) =>
    c.stay.days
      .includes("2024-01-01")
      .and(c.seen.has("2024-01-01"))
      .and(c.stay.eq({ days: ["2024-01-01"] })),
  );
  await holds(found, Nested, [row]);
});

test("a string is checked as the step is added", () => {
  const typed: string = "1 March";
  refused(() => visits.filter((c) => c.day.gte(typed)), "'1 March' is no date");
  refused(() => visits.add("x", (c) => c.at.fillNull(typed)), "'1 March' is no timestamp");
  expect(() => fromRows([{ day: typed }], Visit)).toThrow("fromRows, row 0, column 'day': '1 March' is no date");
});
