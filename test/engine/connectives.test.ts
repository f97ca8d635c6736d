import { and, udf } from "pavise";
import { expect, test } from "vitest";
import { numbers } from "./numbers.js";

test("a udf among the conditions of and is called once, in the rows that reach it", async () => {
  const seen = [];
  const found = numbers(5).select((c) => ({
    x: and(
      c.n.gt(0),
      udf([c.n], "boolean", (n) => seen.push(n) > 0 && n < 4),
      c.n.ne(2),
      udf([c.n], "boolean", (n) => seen.push(-n) > 0),
    ),
  }));
  expect(await found.toColumn("x")).toEqual([false, true, false, true, false]);
  expect(seen.toSorted((a, b) => a - b)).toEqual([-3, -1, 1, 2, 3, 4]);
});
