import { uses } from "../../expr/functions/collections/lambda.js";
import { isFloat, type DataType } from "../../schema/data-type.js";
import { castTo } from "../convert.js";
import { columnOf } from "../data-errors.js";
import type { Dialect } from "../dialect.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../function-table.js";
import { asInt32, smallConstant, tryInt32 } from "./positions.js";

interface ItemLambda {
  readonly item: string;
  /** Undefined if the body does not read it. */
  readonly index: string | undefined;
  readonly body: string;
}

/** The call's second argument: a lambda of an item and its index. */
export function itemLambda(call: CallContext): ItemLambda {
  const { parameters, body } = call.lambda(1);
  const [, lambda] = call.node.args;
  const index = lambda?.kind === "lambda" ? lambda.parameters[1] : undefined;
  return { item: parameters[0] ?? "", index: lambda && index && uses(lambda, index) ? parameters[1] : undefined, body };
}

export const itemTypeOf = (list: DataType): DataType => (list.kind === "list" ? list.item : list);

/** -0.0 and 0.0 are one item or key. Adding zero makes it show as 0.0, whichever came first. */
export const withoutMinusZero = (dialect: Dialect, list: string, item: DataType): string =>
  isFloat(item) ? dialect.mapItems(list, "item", `item + ${castTo(dialect, "0", item)}`) : list;

/** JavaScript's `at`, through a function that counts from 1, or from -1 at the end, and gives null beyond the ends. */
export const itemAt = (name: string): FunctionSql =>
  withTraits({ makesNulls: true }, (call, list, index) => {
    const constant = smallConstant(call, 1);
    if (constant !== undefined) return `${name}(${list}, ${constant < 0 ? constant : constant + 1})`;
    const most = 2 ** 31 - 2;
    const place = `CASE WHEN ${index} BETWEEN 0 AND ${most} THEN ${tryInt32(index)} + 1 WHEN ${index} BETWEEN -${most} AND -1 THEN ${tryInt32(index)} WHEN ${index} IS NOT NULL THEN ${most + 1} END`;
    return `${name}(${list}, ${place})`;
  });

export const maps = neverFailing({
  entries: ({ dialect }, map) =>
    dialect.mapItems(`map_entries(${map})`, "entry", dialect.struct(["entry.key", "entry.value"])),
  keys: (_, map) => `map_keys(${map})`,
  values: (_, map) => `map_values(${map})`,
  entryCount: (_, map) => asInt32(`cardinality(${map})`),
});

/** Of a list of keys, `repeats` tells whether one comes twice and `firstRepeated` which. */
export const toMap = (repeats: (keys: string) => string, firstRepeated: (keys: string) => string): FunctionSql =>
  withTraits({ mayFail: true }, (call, entries) => {
    const { dialect, node, type } = call;
    const field = (index: number) => dialect.mapItems(entries, "entry", `entry.f${index}`);
    const key = type.kind === "map" ? type.key : type;
    const { kind } = key;
    const failure = { reason: "the key {} comes twice, and a map holds it once", column: columnOf(node), kind };
    return call.let(withoutMinusZero(dialect, field(0), key), (keys) => {
      const shown = kind === "binary" ? `hex(${firstRepeated(keys)})` : firstRepeated(keys);
      const map = dialect.map(keys, field(1));
      return `CASE WHEN ${repeats(keys)} THEN ${dialect.raise(failure, shown)} WHEN ${keys} IS NOT NULL THEN ${map} END`;
    });
  });
