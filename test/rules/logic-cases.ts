/** TypeScript, with all of the package's names in scope. */
export const setting = `
const Row = schema({ a: "int32", b: "int32", n: nullable("int32"), ok: "boolean", fine: "boolean", ns: list("int32"), at: { on: "boolean" } });
const d = fromRows([], Row);
const [flag, off] = [Date.now() > 0, Date.now() < 0];
const [key, mode, name] = flag ? ["a", "high", "ok"] : [];
const big = (c) => c.a.gt(2);
const wide = (c) => c.b.gt(2);
const isOn = () => flag;
const optional = (c) => (flag ? c.a.gt(2) : undefined);
const absent = (c) => (off ? c.a.gt(2) : undefined);
const bands = (c) => ({ low: c.a.lt(2), high: c.a.gt(2) });
`;

/** A program, the repair that it is told, and whether that takes its file. */
export const mistakes: [program: string, repair: string, needsFile?: true][] = [
  // Every place that takes columns
  [`d.filter((c) => big(c) && wide(c))`, ".and(…)"],
  [`d.remove((c) => big(c) || wide(c))`, ".or(…)"],
  [`d.add("x", (c) => (big(c) ? c.a : c.b))`, "when(…)"],
  [`d.add("x", (c) => !big(c))`, "JavaScript's"],
  [`d.update("a", (a, c) => { if (big(c)) return a; return c.b; })`, "when(…)"],
  [`d.select((c) => ({ x: big(c) && wide(c) }))`, ".and(…)"],
  [`d.groupBy((c) => ({ x: big(c) && wide(c) }))`, ".and(…)"],
  [`d.orderBy((c) => (big(c) ? c.a : c.b).desc())`, "when(…)"],
  [`d.agg((c) => ({ x: count().gt(100) && c.a.sum().gt(0) }))`, ".and(…)"],
  [`d.groupBy("a").pivot("b", [1], (c) => count().where(big(c) && wide(c)))`, ".and(…)"],
  [`d.join(d, (l, r) => big(l) && wide(r), { suffix: "2" })`, ".and(…)"],
  [`d.toGraph({ source: "a", dest: "b", edge: (c) => ({ x: (big(c) && wide(c)).any() }) })`, ".and(…)"],
  [`d.add("x", (c) => when(big(c) && wide(c), 1).otherwise(0))`, ".and(…)"],
  [`const small = (x) => x.lt(9); d.filter((c) => c.ns.some((x) => small(x) && x.gt(1)))`, ".and(…)"],
  [`operator(Raw, { a: "int32", b: "int32" }, (e) => e.filter((c) => big(c) && wide(c)))`, ".and(…)"],

  // After free functions
  [`d.filter((c) => coalesce(c.n, 0).gt(1) && c.b.gt(2))`, ".and(…)"],
  [`d.filter((c) => coalesce(c.n, 0).gt(1) || c.b.gt(2))`, ".or(…)"],
  [`d.filter((c) => when(big(c), true).otherwise(false) && wide(c))`, ".and(…)"],
  [`d.agg((c) => ({ x: count().gt(100) || c.a.sum().gt(0) }))`, ".or(…)", true],
  [`d.add("x", (c) => (greatest(c.a, c.b) ? 1 : 0))`, "when(…)", true],
  [`d.filter((c) => and(c.ok, c.a.gt(2) && c.b.gt(2)))`, ".and(…)"],
  [`d.filter((c) => and(c.ok, big(c) || wide(c)))`, ".or(…)"],
  [`d.filter((c) => or(c.ok, c.a.gt(2) ? c.fine : undefined))`, "when(…)"],
  [`d.filter((c) => or(c.ok, big(c) ? c.fine : undefined))`, "when(…)"],
  [`d.filter((c) => or(c.ok, c.fine) && wide(c))`, ".and(…)"],
  [`d.filter((c) => and(c.ok, c.fine) || wide(c))`, ".or(…)", true],
  [`d.filter((c) => and(c.ok, undefined) && wide(c))`, ".and(…)", true],

  // In helpers
  [`const h = (c) => c.a.gt(2) && c.b.gt(2); d.filter((c) => h(c))`, ".and(…)"],
  [`const h = (c) => c.a.gt(2) || c.b.gt(2); d.filter((c) => h(c))`, ".or(…)", true],
  ["const h = (c: Columns<{}>) => c[`${key}`].gt(2 as number) || wide(c); d.filter((c) => h(c))", ".or(…)", true],
  [`const h = (c) => big(c) || wide(c); d.filter((c) => h(c))`, ".or(…)", true],
  [`function h(c) {\n const x = c.a.gt(2);\n\n return x || wide(c);\n}\nd.filter((c) => h(c))`, ".or(…)", true],
  [`const h = (c) =>\n c.a\n .gt(2)\n && wide(c); d.filter((c) => h(c))`, ".and(…)"],
  [`const h = (c) => c.ok && c.fine; d.filter((c) => h(c))`, ".and(…)"],
  [`const h = (c) => c.ok || c.fine; d.filter((c) => h(c))`, ".or(…)", true],
  [`const h = (c) => c.at.on && c.fine; d.filter((c) => h(c))`, ".and(…)"],
  [`const h = ({ ok, a }) => ok && a.gt(1); d.filter((c) => h(c))`, ".and(…)"],
  [`const h = (c) => c[name] && c.fine; d.filter((c) => h(c))`, ".and(…)"],
  [`const h = (c) => c.n ?? 0; d.add("x", (c) => h(c))`, ".fillNull(…)", true],
  [`const h = (c) => (c.n === null ? c.a : c.b); d.add("x", (c) => h(c))`, ".isNull()", true],
  [`const h = (c) => (c.a == c.b ? 1 : 0); d.add("x", (c) => h(c))`, ".eq(…)", true],
  [`const h = { max: (c) => c.ok && c.fine }; d.filter((c) => h.max(c))`, ".and(…)"],
  [`const h = (x, y) => x && y; d.filter((c) => h(c.a.gt(2), c.b.gt(2)))`, ".and(…)"],
  [`const h = (x, y) => x || y; d.filter((c) => h(c.ok, c.fine))`, ".or(…)"],
  [`const h = (...all) => all.reduce((x, y) => x && y); d.filter((c) => h(big(c), wide(c)))`, ".and(…)"],
  [`d.filter(((least, c) => c.a.gt(least) && wide(c)).bind(undefined, 1))`, ".and(…)"],

  // Through arrays, objects and variables
  [`d.filter((c) => [c.a.gt(2), c.b.gt(2)].reduce((x, y) => x && y))`, ".and(…)"],
  [`d.filter((c) => [c.a.gt(2), c.b.gt(2)].reduce((x, y) => x || y))`, ".or(…)"],
  [`d.filter((c) => ["a", "b"].map((k) => c[k].gt(2)).reduce((x, y) => x && y))`, ".and(…)"],
  [`d.filter((c) => [big, wide].map((h) => h(c)).reduce((x, y) => x && y))`, ".and(…)"],
  [`d.filter((c) => [big, wide].reduce((x, h) => x && h(c), lit(true)))`, ".and(…)"],
  [`d.filter((c) => ([big, wide].every((h) => h(c)) ? c.ok : c.fine))`, "JavaScript's"],
  [`d.filter((c) => { const { low, high } = bands(c); return low || high; })`, ".or(…)"],
  [`d.filter((c) => { let all = big(c); all &&= wide(c); return all; })`, ".and(…)"],
  [`d.filter((c) => { let all = lit(true); for (const h of [big, wide]) all = all && h(c); return all; })`, ".and(…)"],
  [`d.filter((c) => { const x = big(c); return x ? wide(c) : x; })`, "JavaScript's"],
  [`d.add("x", (c) => ((big(c) ?? wide(c)) ? c.a : c.b))`, "when(…)"],
  [`d.filter((c) => flag && big(c) && wide(c))`, ".and(…)"],
  [`d.filter((c) => { const all = big(c); all.and(wide(c)); return all; })`, "never used", true],

  // Outside callbacks
  [`d.filter(col("a", "int32").gt(2) && col("b", "int32").gt(2))`, ".and(…)", true],
  [`d.filter(col("a", "int32").gt(2) || col("b", "int32").gt(2))`, ".or(…)", true],
  [`d.filter(col("ok", "boolean") && col("fine", "boolean"))`, ".and(…)", true],
  [`const [x, y] = [col("a", "int32").gt(2), col("b", "int32").gt(2)]; d.filter(x && y)`, ".and(…)", true],
  [`const h = (k) => col(k, "int32").gt(2); d.filter(h("a") && h("b"))`, ".and(…)", true],
  [`const h = (k) => col(k, "int32").gt(2); d.filter(() => h("a") && h("b"))`, ".and(…)"],
];

/** A right program, and whether it takes its file to see that. */
export const rightPrograms: [program: string, needsFile?: true][] = [
  // A plain value chooses among conditions
  [`d.filter((c) => { const [low, high] = [c.a.lt(2), c.a.gt(2)]; return flag ? high : low; })`],
  [`d.filter((c) => { const low = c.a.lt(2), high = c.a.gt(2); if (isOn()) return high; return low; })`],
  [`d.filter((c) => { const low = c.a.lt(2), high = c.a.gt(2); return (flag && high) || low; })`],
  [`d.filter((c) => { const low = c.a.lt(2), high = c.a.gt(2); return (off && high) || low; })`],
  [`d.filter((c) => { const more = c.b.gt(2); return off ? c.ok.and(more) : c.ok; })`],
  [`d.filter((c) => ({ low: c.a.lt(2), high: c.a.gt(2) })[mode])`],
  [`d.filter((c) => { const all = [c.a.lt(2), c.a.gt(2)]; return all.length > 1 && flag ? all[1] : all[0]; })`],
  [`d.filter((c) => [c.a.lt(2), c.a.gt(2)].filter((_, i) => i === 1 || off).reduce((x, y) => x.and(y)))`],
  [`d.filter((c) => [{ on: off, is: c.ok }, { on: flag, is: c.fine }].find((rule) => rule.on && flag).is)`],
  [`d.filter((c) => { for (const [on, is] of [[off, c.a.lt(2)], [flag, c.a.gt(2)]]) if (on) return is; })`],
  [`d.filter((c) => { const low = big(c), high = wide(c); return flag ? high : low; })`, true],
  [`d.filter((c) => bands(c)[mode])`, true],
  [`const h = (c) => { const [x, y] = [c.a.lt(2), c.a.gt(2)]; return flag ? y : x; }; d.filter((c) => h(c))`, true],
  [`const h = (on, x, y) => (on ? x : y); d.filter((c) => h(flag, c.a.lt(2), c.a.gt(2)))`, true],
  [`const [low, high] = [col("a", "int32").lt(2), col("a", "int32").gt(2)]; d.filter(flag ? high : low)`],

  // An optional column or condition
  [`d.orderBy((c) => c[key] ?? c.b)`],
  [`d.orderBy((c) => (c[key] ? c[key].desc() : c.b))`],
  [`d.filter((c) => { if (!c[name]) throw new Error(); return c[name]; })`],
  [`d.filter((c) => { const x = c[key]; return x?.gt(1) ?? c.ok; })`],
  [`d.filter((c) => ("ok" in c ? c.ok : c.fine))`],
  [`d.filter((c) => optional(c) ?? wide(c))`],
  [`d.filter((c) => optional(c) || wide(c))`, true],
  [`d.filter((c) => absent(c) || wide(c))`, true],
  [`d.filter((c) => { const more = big(c); return more ? c.ok.and(more) : c.ok; })`],
  [`d.filter((c) => { const more = optional(c); return off && more ? c.ok.and(more) : c.ok; })`, true],
  [`d.filter((c) => [flag && big(c), off && wide(c)].filter(Boolean).reduce((x, y) => x.and(y)))`],
  [`const h = (c) => (c.a ? c.a.gt(1) : lit(true)); d.filter((c) => h(c))`],
  [`const h = (c) => (!c.a ? lit(true) : c.a.gt(1)); d.filter((c) => h(c))`],
  [`const h = (c) => c.a ?? c.b; d.orderBy((c) => h(c))`],
  [`const x = flag ? col("ok", "boolean") : undefined; void Promise.resolve().then(() => (x ? d.filter(x) : d))`],
  [`d.filter((c) => and(c.ok, key === undefined ? undefined : c.a.eq(key.length)))`],
  [`d.filter((c) => or(key ? c.a.eq(key.length) : undefined, off ? big(c) : null, optional(c), absent(c)))`],
  [`const h = (c, a) => and(c.ok, a ? c.a.eq(a) : undefined); d.filter((c) => or(h(c, 1), h(c)))`],
  [`d.filter((c) => { const low = c.a.lt(2); return and(c.ok, off ? low : undefined); })`, true],
  [`d.filter((c) => and(...[1, undefined].map((a) => (a === undefined ? undefined : c.a.gt(a)))))`],
  [`d.filter(and(col("ok", "boolean"), off ? col("fine", "boolean") : undefined))`],

  // Columns that are read and left
  [`d.filter((c) => c.ns.some((x) => { const [low, high] = [x.lt(2), x.gt(2)]; return flag ? high : low; }))`],
  [`d.filter((c) => { const [x, y] = [c.ns.some((n) => c.a.gt(n)), c.ok.not()]; return flag ? x : y; })`],
  [`d.filter(({ ok, a }) => a.gt(1))`],
  [`const h = ({ ok, fine, ...rest }) => rest; d.select((c) => h(c))`, true],
  [`const h = (c) => Object.fromEntries(Object.entries(c).filter(([k]) => k !== "ok")); d.select((c) => h(c))`],
  [`d.update("ok", (_, c) => big(c))`],
  [`d.add("x", (c) => when(big(c), true).when(wide(c), false).otherwise(flag || off))`],
  [`d.filter((c) => c.a.gt(Object.keys(c).length || 1))`],
  [`const h = (c) => flag && "a" in c; d.filter((c) => (h(c) || off ? big(c) : wide(c)))`, true],
  [`const h = (c: Columns<{ n: "int32" }>, o: { n?: 1 }) => c.n.plus(o.n ?? 0); d.add("x", (c) => h(c, {}))`],
];
