import { arrayText, objectText, quote } from "../generate/print.js";
import type { Verb } from "../generate/steps.js";
import { cellsOf } from "../reference/edit.js";
import { tiesOf, unordered, type Row } from "../reference/table.js";
import { alike, hasMap, hidesAny, isFloat, isOf, named, numerics, scalars, type Type } from "../reference/types.js";
import { anyOf, compare, equal, excuseFailure, settled, type Struct, type Value } from "../reference/values.js";
import { otherSide, suffixed, suffixes } from "./joins.js";

/** Whether `later` is at most `within` days, seconds or plain units after `earlier`. */
function isNear(earlier: Value, later: Value, type: Type, within: number): boolean {
  if (isFloat(type)) return compare(earlier, later) === 0 || (later as number) - (earlier as number) <= within;
  if (type.precision > 36) excuseFailure();
  const unit = 10n ** BigInt(type.kind === "timestamp" ? 6 : type.scale);
  return (later as bigint) - (earlier as bigint) <= BigInt(within) * unit;
}

export const joinAsOf: Verb = (steps) => {
  const { dice, input } = steps;
  const [on] = steps.some(
    steps.columns(({ type }) => isOf(scalars, type)),
    1,
    1,
  );
  const by = steps.some(
    steps.columns(({ name, type }) => name !== on.name && !hasMap(type) && !hidesAny(type)),
    0,
    1,
  );
  const keys = [on, ...by];
  const right = dice.chance(0.4) && !input.inBody ? steps.further(input, 2) : otherSide(steps, keys);
  dice.require(keys.every(({ name, type }) => right.fields.some((one) => one.name === name && alike(type, one.type))));
  const [direction, suffix] = [dice.pick([undefined, "backward", "forward", "forward"]), dice.pick(suffixes)];
  const hasDistance = isOf([...numerics, "date", "timestamp"], on.type) || dice.slips();
  const within = hasDistance ? dice.pick([undefined, undefined, 0, 2, 100_000]) : undefined;
  const unit = within === undefined ? undefined : { date: "day", timestamp: "second" }[on.type.kind as string];
  const rest = right.fields.filter(({ name }) => !named(keys, name));
  const added = suffixed(input.fields, rest, suffix, true);
  dice.require(
    added.every(({ name, before }) => name === before || (!named(rest, name) && !named(input.fields, name))),
  );

  /** The rows that may be the match: of those with the nearest key, the last, or going forward the first. */
  function matches(left: Struct, rows: readonly Row[]): Row[] {
    const sign = direction === "forward" ? -1 : 1;
    const order = (a: Struct, b: Struct) => sign * compare(a[on.name], b[on.name]);
    const hasKeys = (cells: Struct) => keys.every(({ name }) => settled(cells[name]) !== null);
    const isPartner = (cells: Struct) => hasKeys(cells) && by.every(({ name }) => equal(left[name], cells[name]));
    const before = hasKeys(left) ? rows.filter(({ cells }) => isPartner(cells) && order(cells, left) <= 0) : [];
    const nearest = before.filter((row) => before.every((other) => order(other.cells, row.cells) <= 0));
    return (tiesOf(nearest).at(sign > 0 ? -1 : 0) ?? []).filter(({ cells }) => {
      const [earlier, later] = sign > 0 ? [cells, left] : [left, cells];
      return within === undefined || isNear(earlier[on.name], later[on.name], on.type, within);
    });
  }

  const settings = Object.entries({ direction, suffix, within, unit }).map(
    ([name, value]) => [name, JSON.stringify(value)] as const,
  );
  const options = objectText([["by", by.length > 0 ? arrayText([quote(by[0].name)]) : undefined], ...settings]);
  return {
    call: steps.call("joinAsOf", right.text, quote(on.name), options),
    fields: [...input.fields, ...added],
    isSorted: false,
    statements: right.statements,
    rows(rows) {
      const others = right.rows();
      return unordered(
        rows.map(({ cells }) => {
          const found = matches(cells, others);
          const value = (name: string) => (found.length > 0 ? anyOf(found.map((row) => row.cells[name])) : null);
          return { ...cells, ...cellsOf(added, ({ before }) => value(before)) };
        }),
      );
    },
  };
};
