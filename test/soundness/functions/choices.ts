import { argumentsText, filled, term, type Place, type Term } from "../generate/term.js";
import type { Terms } from "../generate/terms.js";
import { alike, among, type Want } from "../generate/want.js";
import { isOf, kinds, scalars, unify, withNull, type Type } from "../reference/types.js";
import { anyOf, compare, isTrue, Open, settled, type Value } from "../reference/values.js";
import type { Entry } from "./entry.js";

/** Values of one type: a column, and beside it columns, plain values and nulls. */
export function alternatives(terms: Terms, want: Want, least: number, most: number): Term[] {
  const first = terms.of(want);
  const others = terms.dice.several(least - 1, most - 1).map((dice) => {
    const own = terms.on(dice);
    if (dice.chance(0.1)) return term("null", withNull(first.type, true), [], () => null);
    return isOf(scalars, first.type) ? own.operand(first.type) : own.of(alike(first.type));
  });
  // Before the first column, plain values agree with each other, which text and a Date do not.
  const isMixed = ['"', "new Date"].every((start) => others.some(({ text }) => text.startsWith(start)));
  return isOf(scalars, first.type) && !isMixed && terms.dice.chance(0.3) ? [...others, first] : [first, ...others];
}

export const commonType = (args: readonly Term[]): Type => unify(...args.map(({ type }) => type));
const nullIfAllAre = (args: readonly Term[]) =>
  withNull(
    commonType(args),
    args.every(({ type }) => type.nullable),
  );

function firstPresent(text: string, args: readonly Term[]): Term {
  const parts = args.map((arg, index) =>
    args.slice(index + 1).some(({ type }) => !type.nullable) ? filled(arg) : arg,
  );
  const from = (index: number, place: Place): Value => {
    const value = args[index].value(place);
    if (index === args.length - 1) return value;
    return value === null ? from(index + 1, place) : value instanceof Open ? settled(value) : value;
  };
  return term(text, nullIfAllAre(args), parts, (place) => from(0, place));
}

const fillNull: Entry = {
  gives: kinds,
  make(terms, want) {
    const self = terms.of(want);
    const fallback = terms.operand(self.type);
    return firstPresent(terms.method(self, "fillNull", fallback.text), [self, fallback]);
  },
};

const coalesce: Entry = {
  gives: kinds,
  make(terms, want) {
    const args = alternatives(terms, want, 1, 3);
    terms.use("coalesce");
    return firstPresent(`coalesce(${argumentsText(args)})`, args);
  },
};

/** The least or greatest value that is not null. Of 0 and -0 it may be either. */
export function extreme(values: readonly Value[], sign: 1 | -1): Value {
  const present = settled(values).filter((value) => value !== null);
  const best = present.filter((value) => present.every((other) => sign * compare(value, other) >= 0));
  return best.length > 0 ? anyOf(best) : null;
}

const extremeOf = (name: string, sign: 1 | -1): Entry => ({
  gives: scalars,
  make(terms, want) {
    const args = alternatives(terms, among(want, scalars), 1, 3);
    terms.use(name);
    const value = (place: Place) =>
      extreme(
        args.map((arg) => arg.value(place)),
        sign,
      );
    return term(`${name}(${argumentsText(args)})`, nullIfAllAre(args), args, value);
  },
});

const when: Entry = {
  gives: kinds,
  make(terms, want) {
    const values = alternatives(terms, want, 1, 3);
    const isClosed = terms.dice.chance(0.7) && values.length > 1;
    const tests = values.slice(Number(isClosed)).map(() => terms.condition());
    const calls = values.map(({ text }, at) => (tests[at] ? `when(${tests[at].text}, ${text})` : `otherwise(${text})`));
    terms.use("when");
    const type = commonType(values);
    return term(calls.join("."), withNull(type, type.nullable || !isClosed), [...tests, ...values], (place) => {
      const taken = values.find((_, at) => !tests[at] || isTrue(tests[at].value(place)));
      return taken ? taken.value(place) : null;
    });
  },
};

export const choices: Entry[] = [fillNull, coalesce, extremeOf("least", -1), extremeOf("greatest", 1), when, when];
