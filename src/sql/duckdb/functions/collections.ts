import { castTo, sameLayout, unlessNull } from "../../convert.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../../function-table.js";
import { itemAt, itemLambda, itemTypeOf, toMap, withoutMinusZero } from "../../functions/collections.js";
import { asInt32, slice, unlessAnyNull } from "../../functions/positions.js";
import { join } from "./strings.js";

/** DuckDB's index starts at 1, and is an int64. */
function eachItem(call: CallContext): string {
  const { dialect } = call;
  const { item, index, body } = itemLambda(call);
  if (index === undefined) return dialect.lambda([item], body);
  return dialect.lambda([item, `${index}_1`], dialect.let(index, asInt32(`${index}_1 - 1`), body));
}

/** One item with the answer `decisive` decides the result: true for `some`, false for `every`. */
const quantifier =
  (decisive: boolean): FunctionSql =>
  (call, list) =>
    call.let(`list_transform(${list}, ${eachItem(call)})`, (answers) => {
      const noNulls = `len(list_filter(${answers}, lambda answer: answer IS NULL)) = 0`;
      return `CASE WHEN list_contains(${answers}, ${decisive}) THEN ${decisive} WHEN ${noNulls} THEN ${!decisive} END`;
    });

/** Given a start of its own, `list_reduce` hands the lambda the columns of other rows. So the start is prepended. */
const fold = (items: string, start: string, step: string) => `list_reduce(list_prepend(${start}, ${items}), ${step})`;

/** `list_reduce` wants one type for the total and the items, so where they differ each gets a field of one struct. */
const reduce: FunctionSql = (call, list, start, step) => {
  const { dialect, type, argType } = call;
  const itemType = itemTypeOf(argType(0));
  if (sameLayout(itemType, type)) return unlessNull(list, fold(list, start, step));
  const { parameters, body } = call.lambda(2);
  const [total = "", item = ""] = parameters;
  const totalOnly = (value: string) => dialect.struct([value, castTo(dialect, "NULL", itemType)]);
  const items = dialect.mapItems(list, "item", dialect.struct([castTo(dialect, "NULL", type), "item"]));
  const next = dialect.let(total, `${total}_1.f0`, dialect.let(item, `${item}_1.f1`, body));
  const ofStructs = dialect.lambda([`${total}_1`, `${item}_1`], totalOnly(next));
  return unlessNull(list, `${fold(items, totalOnly(start), ofStructs)}.f0`);
};

/** Sorts the items with their positions, and keeps the first position of each run of equal items. */
const distinctBySorting = (call: CallContext, list: string): string =>
  call.let(`list_sort(list_transform(${list}, lambda item, place: struct_pack(item, place)))`, (sorted) => {
    const withPrevious = `list_zip(${sorted}, list_prepend(NULL, ${sorted}), true)`;
    const isFirst = "lambda pair: pair[2] IS NULL OR pair[1].item IS DISTINCT FROM pair[2].item";
    const places = `list_transform(list_filter(${withPrevious}, ${isFirst}), lambda pair: pair[1].place)`;
    return `list_select(${list}, list_sort(${places}))`;
  });

/** `list_distinct` loses the order and the null. A search for each item is the fastest way while there are few. */
const distinctItems: FunctionSql = (call, list) =>
  call.let(withoutMinusZero(call.dialect, list, itemTypeOf(call.type)), (items) => {
    const searched = `list_filter(${items}, lambda item, place: list_position(${items}, item) = place)`;
    return `CASE WHEN len(${items}) <= 100 THEN ${searched} ELSE ${distinctBySorting(call, items)} END`;
  });

export const collections = neverFailing({
  mapItems: (call, list) => `list_transform(${list}, ${eachItem(call)})`,
  filterItems: (call, list) => `list_filter(${list}, ${eachItem(call)})`,
  someItem: quantifier(true),
  everyItem: quantifier(false),
  reduce,
  itemCount: (_, list) => asInt32(`len(${list})`),
  itemAt: itemAt("list_extract"),
  // DuckDB turns list_contains of a constant list into a join, which loses the order of the rows.
  hasItem: (call, list, value) => unlessAnyNull(call, [list, value], `list_position(${list}, ${value}) IS NOT NULL`),
  indexOfItem: (call, list, value) =>
    unlessAnyNull(call, [list, value], `coalesce(list_position(${list}, ${value}), 0) - 1`),
  sliceItems: (call, list, ...bounds) =>
    slice(
      call,
      [list, ...bounds],
      `len(${list})`,
      (from, count) => `list_slice(${list}, ${from}, ${from} - 1 + ${count})`,
    ),
  concatLists: (call, a, b) => unlessAnyNull(call, [a, b], `list_concat(${a}, ${b})`),
  reverseItems: (_, list) => unlessNull(list, `list_reverse(${list})`),
  sortItems: ({ settings }, list) => {
    const [order, nulls] = [settings.descending ? "DESC" : "ASC", settings.nullsFirst ? "FIRST" : "LAST"];
    return `list_sort(${list}, '${order}', 'NULLS ${nulls}')`;
  },
  distinctItems,
  joinItems: (call, list, separator) => {
    const [, given] = call.node.args;
    const constant = given?.kind === "literal" && given.value !== null;
    const joined = constant
      ? `coalesce(list_aggregate(${list}, 'string_agg', ${separator}), '')`
      : join(list, separator);
    return unlessAnyNull(call, [list, separator], joined);
  },
  flatten: (_, lists) => `flatten(${lists})`,
  valueAt: withTraits({ makesNulls: true }, (_, map, key) => `map_extract_value(${map}, ${key})`),
  hasKey: (_, map, key) => `map_contains(${map}, ${key})`,
  toMap: toMap(
    (keys) => `list_unique(${keys}) < len(${keys})`,
    (keys) => `list_filter(${keys}, lambda one, place: list_position(${keys}, one) < place)[1]`,
  ),
});
