import type { Verb } from "../generate/steps.js";
import type { Model } from "../reference/models.js";
import { joinAsOf } from "./as-of.js";
import { add, drop, expect, rename, select, update } from "./columns.js";
import { extremes } from "./extremes.js";
import { degrees, edges, joinNodes, nodes, reverse, toGraph } from "./graphs.js";
import { agg, countGroups, pivot } from "./groups.js";
import { join } from "./joins.js";
import { as, asCustom, asGraph } from "./models.js";
import { pipe, pipeFunction } from "./operators.js";
import { distinctByKeys, ensure, sample } from "./picking.js";
import { explode, flatten, nest, unpivot } from "./reshape.js";
import { collect, distinct, dropNulls, filter, filterByData, limit, orderBy, remove } from "./rows.js";
import { except, intersect, union } from "./sets.js";
import { addSeveral, renameSeveral, updateSeveral } from "./several.js";
import { summary } from "./summary.js";

// One that is listed twice is drawn twice as often.

export const keepingColumns: readonly Verb[] = [filter, remove, orderBy, orderBy, limit, distinct, distinctByKeys];

/** Steps that an engine answers from what a file says of itself. */
export const onScan: readonly Verb[] = [filterByData, filterByData, filterByData, filterByData, extremes];

const general: readonly Verb[] = [
  [add, add, add, add, add, add, select, select, update, update, update, rename, drop, expect],
  [filter, filter, filterByData, filterByData, remove, dropNulls, orderBy, orderBy, limit, distinct, collect],
  [addSeveral, addSeveral, updateSeveral, renameSeveral, distinctByKeys, distinctByKeys, sample, ensure, ensure],
  [countGroups, summary, joinAsOf, joinAsOf, pipeFunction],
  [explode, explode, nest, flatten, unpivot, agg, agg, agg, pivot],
  [join, join, join, union, union, intersect, except],
  [as, as, asCustom, asGraph, asGraph, asGraph, asGraph, toGraph, pipe, pipe],
].flat();

const onGraphs = [nodes, edges, degrees, reverse, joinNodes, joinNodes];
const forGraphs = [general, onGraphs, onGraphs, onGraphs, onGraphs].flat();

export const verbsFor = (model: Model): readonly Verb[] => (model.ids ? forGraphs : general);
