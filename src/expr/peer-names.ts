// There are no aliases. These are the names in pandas, Polars, Spark and SQL, so that an error can name ours.

export const theirs: Readonly<Record<string, string>> = {
  avg: "mean average",
  stddev: "std stdev",
  variance: "var",
  countDistinct: "nunique nUnique n_unique",
  toList: "collectList collect_list implode",
  plus: "add",
  minus: "sub subtract",
  times: "mul multiply",
  div: "divide",
  eq: "equals equalTo",
  ne: "neq notEqual",
  gte: "ge gtEq geq",
  lte: "le ltEq leq",
  isNull: "isna",
  isNotNull: "notna notnull",
  fillNull: "fillna ifNull coalesce",
  fillForward: "ffill forwardFill",
  fillBackward: "bfill backwardFill",
  lag: "shift",
  cast: "astype",
  includes: "contains",
  lower: "toLowerCase to_lowercase",
  upper: "toUpperCase to_uppercase",
  trim: "strip",
  length: "len size",
};

/** Our methods that `name` stands for elsewhere. */
export const oursFor = (name: string): string[] =>
  Object.entries(theirs).flatMap(([ours, names]) => (names.split(" ").includes(name) ? ours : []));
