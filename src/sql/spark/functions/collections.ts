import type { Functions } from "../../../expr/catalogue.js";
import { isScalar } from "../../../schema/data-type.js";
import { castTo } from "../../convert.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../../function-table.js";
import { itemAt, itemLambda, itemTypeOf, toMap, withoutMinusZero } from "../../functions/collections.js";
import { asInt32, slice } from "../../functions/positions.js";

function eachItem(call: CallContext): string {
  const { item, index, body } = itemLambda(call);
  return call.dialect.lambda(index === undefined ? [item] : [item, index], body);
}

/** `exists` and `forall` give no index, and stop early, so that a later item's `DataError` would go unseen. */
const quantifier =
  (name: string): FunctionSql =>
  (call, list) =>
    `${name}(transform(${list}, ${eachItem(call)}), answer -> answer)`;

/** `sort_array` treats null as the least item. */
const sortItems: FunctionSql<Functions["sortItems"]> = ({ settings }, list) => {
  const { descending, nullsFirst } = settings;
  if (descending !== nullsFirst) return `sort_array(${list}, ${!descending})`;
  const nulls = `filter(${list}, item -> item IS NULL)`;
  const sorted = `sort_array(filter(${list}, item -> item IS NOT NULL), ${!descending})`;
  return nullsFirst ? `concat(${nulls}, ${sorted})` : `concat(${sorted}, ${nulls})`;
};

/** `array_distinct` changes a -0.0 inside a list or a struct, so such items are looked up again. */
const distinctItems: FunctionSql = (call, list) => {
  const item = itemTypeOf(call.type);
  if (isScalar(item)) return `array_distinct(${withoutMinusZero(call.dialect, list, item)})`;
  return call.let(list, (items) => {
    const first = `element_at(${items}, ${asInt32(`array_position(${items}, item)`)})`;
    return `transform(array_distinct(${items}), item -> ${first})`;
  });
};

export const collections = neverFailing({
  mapItems: (call, list) => `transform(${list}, ${eachItem(call)})`,
  filterItems: (call, list) => `filter(${list}, ${eachItem(call)})`,
  someItem: quantifier("exists"),
  everyItem: quantifier("forall"),
  // Without the cast, Spark believes of the total that it holds no nulls if the start holds none.
  reduce: ({ dialect, type }, list, start, step) => `aggregate(${list}, ${castTo(dialect, start, type)}, ${step})`,
  itemCount: (_, list) => `size(${list})`,
  itemAt: itemAt("try_element_at"),
  hasItem: (_, list, value) => `array_position(${list}, ${value}) > 0`,
  indexOfItem: (_, list, value) => asInt32(`array_position(${list}, ${value}) - 1`),
  sliceItems: (call, list, ...bounds) =>
    slice(call, [list, ...bounds], `size(${list})`, (from, count) => `slice(${list}, ${from}, ${count})`),
  concatLists: (_, a, b) => `concat(${a}, ${b})`,
  reverseItems: (_, list) => `reverse(${list})`,
  sortItems,
  distinctItems,
  joinItems: (_, list, separator) => `array_join(${list}, ${separator})`,
  flatten: (_, lists) => `flatten(filter(${lists}, items -> items IS NOT NULL))`,
  valueAt: withTraits({ makesNulls: true }, (_, map, key) => `try_element_at(${map}, ${key})`),
  hasKey: (_, map, key) => `map_contains_key(${map}, ${key})`,
  toMap: toMap(
    (keys) => `size(array_distinct(${keys})) < size(${keys})`,
    (keys) => `filter(${keys}, (one, place) -> array_position(${keys}, one) <= place)[0]`,
  ),
});
