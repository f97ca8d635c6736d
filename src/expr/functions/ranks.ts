import { primitive, type Primitive } from "../../schema/data-type.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Checked } from "../../schema/static.js";
import { aggregate, invalid } from "../build.js";
import type { PlainAggregate } from "../catalogue.js";
import type { NumberColumn } from "../column-types.js";
import { column } from "../column.js";
import type { Calls } from "../family.js";
import type { WindowOnly } from "../level.js";
import type { Expr } from "../node.js";
import { countProblem, type CountProblem } from "../whole-number.js";

export type RankCalls = Calls<"rowNumber" | "rank" | "denseRank" | "percentRank" | "cumeDist"> &
  Calls<"ntile", { buckets: number }>;

const inWindow = { repair: "give the window to .over({ partitionBy, orderBy })" };

const ranking = (name: PlainAggregate, kind: Primitive, level: WindowOnly = "rank"): Expr => ({
  ...aggregate(name, primitive(kind), []),
  level,
});

/** The row's number in its window, from 1. Ties keep the order that the rows have. It needs `.over(…)`. */
export function rowNumber(): NumberColumn<"int64", "sequence"> {
  refuseExtra("rowNumber", rowNumber, arguments, inWindow);
  return column(ranking("rowNumber", "int64", "sequence"));
}

/** The rank from 1, with gaps after ties: 1, 1, 3. It needs `.over({ orderBy })`. */
export function rank(): NumberColumn<"int64", "rank"> {
  refuseExtra("rank", rank, arguments, inWindow);
  return column(ranking("rank", "int64"));
}

/** The rank from 1, without gaps: 1, 1, 2. It needs `.over({ orderBy })`. */
export function denseRank(): NumberColumn<"int64", "rank"> {
  refuseExtra("denseRank", denseRank, arguments, inWindow);
  return column(ranking("denseRank", "int64"));
}

/** The share of the other rows that rank before this one, from 0 to 1. It needs `.over({ orderBy })`. */
export function percentRank(): NumberColumn<"float64", "rank"> {
  refuseExtra("percentRank", percentRank, arguments, inWindow);
  return column(ranking("percentRank", "float64"));
}

/** The share of the rows that rank before this one or tie with it. It needs `.over({ orderBy })`. */
export function cumeDist(): NumberColumn<"float64", "rank"> {
  refuseExtra("cumeDist", cumeDist, arguments, inWindow);
  return column(ranking("cumeDist", "float64"));
}

/** Which of `buckets` runs of near-equal size the row is in, from 1; the larger come first. It needs `.over(…)`. */
export function ntile<const N>(buckets: Checked<N, CountProblem<"buckets", N, 1>>): NumberColumn<"int64", "sequence"> {
  refuseExtra("ntile", ntile, arguments, inWindow);
  const problem = countProblem("buckets", buckets, 1);
  if (problem) return column(invalid(problem));
  return column({ ...aggregate("ntile", primitive("int64"), [], { buckets: Number(buckets) }), level: "sequence" });
}
