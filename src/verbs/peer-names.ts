import { refuseStep } from "../schema/extra-arguments.js";

// There are no aliases. These are the names in pandas, Polars, Spark and arquero, so that a call can name ours.

export const datasetNames = {
  "filter(condition)": "where query",
  "limit(count)": "head take first",
  "limit(count, { offset })": "slice offset skip",
  "orderBy(…).limit(count)": "tail nlargest topK",
  "orderBy(...keys)": "sort sortBy sort_values orderby order_by arrange",
  "groupBy(...keys)": "groupby group_by",
  "groupBy(...keys).count()": "value_counts valueCounts",
  "agg(…)": "aggregate rollup summarize summarise mean sum",
  "add(…) or update(…)": "withColumn withColumns with_columns assign derive mutate",
  "rename(…)": "withColumnRenamed",
  "distinct(...keys)": "unique dedupe dropDuplicates drop_duplicates",
  "dropNulls(...paths)": "dropna drop_nulls",
  "update(path, (x) => x.fillNull(value))": "fillna fillNull fill_null impute",
  "join(right, on, { how })": "merge leftJoin innerJoin crossJoin join_left",
  "joinAsOf(right, on)": "joinAsof join_asof merge_asof",
  "union(other)": "concat append vstack unionAll unionByName",
  "unpivot(columns)": "melt fold",
  "groupBy(…).pivot(…)": "pivot pivot_table",
  "flatten(path)": "unnest",
  "toRows()": "toArray toRecords to_dicts objects",
  "show()": "print",
  "describe()": "printSchema info",
  "collect()": "cache persist",
};

export const groupedNames = {
  "count()": "size len",
  "agg(…)": "aggregate rollup summarize summarise mean avg sum min max",
};

/** Makes a call of each name throw with the method that it stands for. The compiler still knows none of them. */
export function refusePeerNames(prototype: object, table: Readonly<Record<string, string>>): void {
  for (const [ours, names] of Object.entries(table)) {
    for (const name of names.split(" ")) {
      const refuse = () => refuseStep(name, `There is no method '${name}': use ${ours}`);
      Object.defineProperty(prototype, name, { get: () => refuse, configurable: true });
    }
  }
}
