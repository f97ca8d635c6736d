import { expect, test } from "vitest";
import { checkerIn } from "../../bench/checker/instantiations.js";
import { chain, joins, selectors } from "../../bench/checker/workloads.js";
import { projectForThisFile } from "./project.js";

const check = checkerIn(projectForThisFile());

function instantiations(program) {
  const cost = check(program);
  expect(cost.errors).toEqual([]);
  return cost.instantiations;
}

test("a wrong schema would be noticed", () =>
  expect(check(chain(10, 4).replace('.drop("n0")', "")).errors).toHaveLength(1));

test("100 columns by 50 steps keep their budget", () => expect(instantiations(chain(100, 50))).toBeLessThan(110_000));

test("500 steps in one expression have an exact type", () => expect(check(chain(10, 500, 500)).errors).toEqual([]));

test("1,000 steps have an exact type, at a cost no higher than columns times steps", () => {
  // Every fourth step leaves a column behind, so the work is the sum of the widths.
  const work = (steps) => steps * (10 + steps / 8);
  expect(instantiations(chain(10, 1000)) / work(1000)).toBeLessThan(instantiations(chain(10, 100)) / work(100));
});

test("1,000 columns have an exact type, at a cost in line with their number", () =>
  expect(instantiations(chain(1000, 50))).toBeLessThan(10 * instantiations(chain(100, 50))));

test("30 joins have an exact type", () => expect(instantiations(joins(30))).toBeLessThan(190_000));

test("selectors on 1,000 columns have an exact type, at a cost in line with their number", () =>
  expect(instantiations(selectors(1000))).toBeLessThan(10 * instantiations(selectors(100))));
