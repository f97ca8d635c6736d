import type { Plan, SetOperation } from "../../plan/node.js";
import { fieldNamed } from "../../schema/data-type.js";
import { zip } from "../../schema/utilities.js";
import { convert } from "../convert.js";
import { madeOf, nameFor, plain } from "../fragment.js";
import type { Query } from "../query.js";
import {
  ascending,
  asTable,
  columnIn,
  keysSql,
  selectSql,
  tableOf,
  withKeys,
  type OrderKey,
  type Relation,
} from "../relation.js";
import { asKey } from "./group.js";
import { type StepContext } from "./step.js";

const keywords = { union: "UNION ALL", intersect: "INTERSECT", except: "EXCEPT" };

/** A chain of unions is one operation with many `inputs`. */
export function setOperation(
  step: StepContext,
  inputs: readonly Plan[],
  relationOf: (input: Plan) => Relation,
  node: SetOperation,
): Relation {
  const { query } = step;
  const operands = inputs.map(relationOf);
  const isUnion = node.kind === "union";
  // An engine that keeps the order of sources stops doing so, on every side, once one side has lost its own.
  const losesOrder = step.showsOrder && query.dialect.keepsOrder && operands.some((rows) => !rows.inSourceOrder);
  const sorted = isUnion && (losesOrder || operands.some((rows) => rows.order.length > 0));
  const sides = operands.map((rows) => (sorted ? asTable(query, withKeys(query, rows)) : { ...rows, order: [] }));
  const fields = node.fields.filter(({ name }) => !isUnion || step.usage.has(name));
  const columns = fields.map((field) => ({ ...field, alias: query.name(field.name) }));
  const keys = sorted ? unionKeys(query, sides) : [];

  const selects = zip(sides, inputs).map(([side, input], index) => {
    const items = columns.map(({ name, type, alias }) => {
      const column = columnIn(side, name);
      const from = fieldNamed(input.fields, name)?.type ?? type;
      const value = madeOf(convert(query.dialect, column.sql, from, type), [column]);
      return `${(isUnion ? value : asKey(query.dialect, value, type)).sql} AS ${alias}`;
    });
    const hidden = keys.map(({ key, valueIn }) => `${valueIn(side, index)} AS ${key.value.sql}`);
    const select = selectSql(query, side, [...items, ...hidden]);
    const isFiltered = side.droppedRows || side.where.length > 0;
    return !isUnion && isFiltered ? (query.dialect.selectBarrier?.(select) ?? select) : select;
  });
  return tableOf(
    query.table(selects.join(` ${keywords[node.kind]} `)),
    new Map(columns.map(({ name, alias }) => [name, nameFor(alias, ...sides.map((side) => columnIn(side, name)))])),
    {
      order: keys.map(({ key }) => key),
      inSourceOrder: isUnion && !sorted && query.dialect.keepsOrder,
    },
  );
}

interface UnionKey {
  readonly key: OrderKey;
  readonly valueIn: (side: Relation, index: number) => string;
}

/** A union of a dataset with itself doubles the sort keys. Past this many, each side numbers its rows instead. */
const maxKeys = 8;

/** The keys that order a union: the number of the side, then each side's own keys. */
function unionKeys(query: Query, sides: readonly Relation[]): UnionKey[] {
  const column = () => plain(query.name());
  const sideKey: UnionKey = { key: ascending(column()), valueIn: (_, index) => String(index) };
  const own = sides.flatMap((side, owner) => side.order.map((key) => ({ key, owner })));
  if (own.length > maxKeys) {
    const place = ({ order }: Relation) => (order.length > 0 ? `row_number() OVER (ORDER BY ${keysSql(order)})` : "0");
    return [sideKey, { key: ascending(column()), valueIn: place }];
  }
  const keys = own.map(({ key, owner }): UnionKey => {
    return { key: { ...key, value: column() }, valueIn: (_, index) => (index === owner ? key.value.sql : "NULL") };
  });
  return [sideKey, ...keys];
}
