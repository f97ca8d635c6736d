import { randomValue } from "../generate/data.js";
import { arrayText, valueText } from "../generate/print.js";
import { filled, setting, term, type Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import { anything, boolean, comparable, numeric, scalar } from "../generate/want.js";
import { compareTyped } from "../reference/numbers.js";
import { integers, isOf, numerics, plain, scalars, withNull, type Type } from "../reference/types.js";
import { equal, isTrue, outside, settled, type Value } from "../reference/values.js";
import { method, type Entry } from "./entry.js";

/** Numbers of any types compare, and anything else with its own type. */
function comparand(terms: Terms, { type }: Term): Term {
  if (!isOf(numerics, type)) return terms.operand(type);
  return terms.operand(isOf(integers, type) && terms.dice.chance(0.3) ? plain("float64") : type, numeric);
}

const isEqual = (a: Value, b: Value, [first, second]: readonly Type[]): boolean =>
  isOf(scalars, first) ? compareTyped(a, first, b, second) === 0 : equal(a, b);

const other = (terms: Terms, self: Term) => [comparand(terms, self)];

const ordering = (name: string, test: (order: number) => boolean) =>
  method(name, scalar, "boolean", ({ types }, a, b) => test(compareTyped(a, types[0], b, types[1])), other);

const test = (make: (terms: Terms) => Term): Entry => ({ gives: ["boolean"], make });
const booleanOf = (...args: Term[]) =>
  plain(
    "boolean",
    args.some(({ type }) => type.nullable),
  );

/** Three-valued: `decisive` is what settles it, true for `or` and false for `and`. */
export const connected = (values: readonly Value[], decisive: boolean): Value =>
  values.includes(decisive) ? decisive : values.includes(null) ? null : !decisive;

const connective = (name: string, decisive: boolean) =>
  test((terms) => {
    const [a, b] = [terms.of(boolean), terms.operand(plain("boolean"))];
    return term(terms.method(a, name, b.text), booleanOf(a, b), [a, b], (place) => {
      const left = a.value(place);
      return left === decisive ? left : connected(settled([left, b.value(place)]), decisive);
    });
  });

const freeConnective = (name: string, decisive: boolean) =>
  test((terms) => {
    const given = terms.dice
      .several(0, 5)
      .map((dice) => (dice.chance(0.2) ? dice.pick(["undefined", "null"]) : terms.on(dice).condition()));
    const conditions = given.filter((one) => typeof one !== "string");
    const texts = given.map((one) => (typeof one === "string" ? one : one.text));
    const args = terms.dice.chance(0.2) ? `...${arrayText(texts)}` : texts.join(", ");
    terms.use(name);
    return term(`${name}(${args})`, booleanOf(...conditions), conditions, (place) => {
      const values: Value[] = [];
      for (const condition of conditions) {
        if (values.includes(decisive)) break;
        const value = settled(condition.value(place));
        values.push(value === null ? null : isTrue(value));
      }
      return connected(values, decisive);
    });
  });

const nullTest = (name: string, whenNull: boolean) =>
  test((terms) => {
    const self = terms.of(anything);
    const value: Term["value"] = (place) => (outside(self.value(place)) === null) === whenNull;
    return filled(term(terms.method(self, name), plain("boolean"), [self], value));
  });

const eqNullSafe = test((terms) => {
  const a = terms.of(comparable);
  const b = terms.dice.chance(0.1) ? setting("null", null) : comparand(terms, a);
  const made = term(terms.method(a, "eqNullSafe", b.text), plain("boolean"), [a, b], (place) => {
    const [x, y] = settled([a.value(place), b.value(place)]);
    return x === null || y === null ? x === y : isEqual(x, y, [a.type, b.type]);
  });
  return filled(made);
});

const between = test((terms) => {
  const self = terms.of(scalar);
  const args = [self, comparand(terms, self), comparand(terms, self)];
  return term(terms.method(self, "between", `${args[1].text}, ${args[2].text}`), booleanOf(...args), args, (place) => {
    const values = settled(args.map(({ value }) => value(place)));
    const notAfter = (a: number, b: number) =>
      values[a] === null || values[b] === null
        ? null
        : compareTyped(values[a], args[a].type, values[b], args[b].type) <= 0;
    return connected([notAfter(1, 0), notAfter(0, 2)], false);
  });
});

function members({ dice }: Terms, self: Term): Term[] {
  const type = withNull(self.type, false);
  // Engines change their method for long lists.
  const values = dice.several(0, dice.pick([3, 3, 3, 8, 90])).map((own) => randomValue(own, type));
  const text = arrayText(values.map((value) => valueText(value, type)));
  return [setting(dice.chance(0.2) && values.length > 0 ? `new Set(${text})` : text, values)];
}

export const comparisons: Entry[] = [
  method("eq", comparable, "boolean", ({ types }, a, b) => isEqual(a, b, types), other),
  method("ne", comparable, "boolean", ({ types }, a, b) => !isEqual(a, b, types), other),
  eqNullSafe,
  ordering("gt", (order) => order > 0),
  ordering("gte", (order) => order >= 0),
  ordering("lt", (order) => order < 0),
  ordering("lte", (order) => order <= 0),
  between,
  method("isIn", scalar, "boolean", (_, a, values: Value[]) => values.some((value) => equal(a, value)), members),
  connective("and", false),
  connective("or", true),
  freeConnective("and", false),
  freeConnective("or", true),
  method("not", boolean, "boolean", (_, a: boolean) => !a),
  nullTest("isNull", true),
  nullTest("isNotNull", false),
];
