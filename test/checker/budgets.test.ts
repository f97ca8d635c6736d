import { expect, test } from "vitest";
import { checkerIn } from "../../bench/checker/instantiations.js";
import { verbs, verbSetting } from "../../bench/checker/workloads.js";
import { projectForThisFile } from "./project.js";

/** Instantiations under TypeScript 5.9 for a first use on 100 columns. Raise one only for a rule that is worth it. */
const budgets = {
  as: 200,
  select: 4900,
  filter: 1300,
  remove: 900,
  ensure: 900,
  add: 3200,
  "add, several": 4900,
  update: 5600,
  "update, several": 5100,
  rename: 4200,
  "rename, several": 6500,
  "select, by selectors": 7700,
  across: 25900,
  drop: 3500,
  dropNulls: 3000,
  orderBy: 1500,
  limit: 400,
  sample: 800,
  distinct: 800,
  "distinct, by keys": 1300,
  join: 5800,
  "join, into a struct": 6600,
  joinAsOf: 8900,
  groupBy: 2900,
  agg: 1500,
  count: 1500,
  summary: 100,
  pivot: 3100,
  unpivot: 5300,
  explode: 4300,
  nest: 3900,
  flatten: 7200,
  union: 31300,
  intersect: 300,
  except: 300,
  untyped: 100,
  expect: 1500,
  toGraph: 1800,
  nodes: 600,
  edges: 600,
  degrees: 700,
  reverse: 300,
  joinNodes: 3800,
  pipe: 7000,
  "pipe, a function": 600,
  collect: 100,
  "nested path": 11700,
  "typo in a callback": 400,
  "typo in a path": 2700,
  "passing to a function": 4500,
};

const check = checkerIn(projectForThisFile());
const base = check(verbSetting).instantiations;

test("every workload has a budget", () => expect(Object.keys(budgets)).toEqual(Object.keys(verbs)));

test.each(Object.entries(budgets))("%s keeps its budget", (name, budget) => {
  const { errors, instantiations } = check(`${verbSetting}${verbs[name]};`);
  expect(errors).toEqual([]);
  expect(instantiations - base).toBeLessThanOrEqual(budget);
});
