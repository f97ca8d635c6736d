import { arrayText, objectText, optionsText, quote } from "../generate/print.js";
import { randomFields, uniquelyNamed, varied } from "../generate/schemas.js";
import type { Sheet } from "../generate/sheet.js";
import { source } from "../generate/sources.js";
import type { Steps, Verb } from "../generate/steps.js";
import { evaluate } from "../generate/term.js";
import { anything } from "../generate/want.js";
import { cellsOf } from "../reference/edit.js";
import { unordered } from "../reference/table.js";
import * as types from "../reference/types.js";
import { named, orNull, type Field } from "../reference/types.js";
import { equal, excuseFailure, isTrue, type Struct } from "../reference/values.js";

const spellings = {
  inner: [undefined, "inner"],
  cross: ["cross"],
  left: ["left", "leftouter", "left_outer"],
  right: ["right", "rightouter", "right_outer"],
  full: ["full", "outer", "fullouter", "full_outer"],
  semi: ["semi"],
  anti: ["anti"],
};

/** A dataset with columns alike to `shared`, and some more. */
export function otherSide(steps: Steps, shared: readonly Field[], kinds: readonly types.Kind[] = types.kinds): Sheet {
  const { dice, input } = steps;
  const alike = shared.map(({ name, type }) => ({
    name,
    type: dice.slips() ? anything.example(dice) : varied(dice.at(name), type),
  }));
  const more = randomFields(dice, 3, input.model.name === "Relation" ? types.scalars : kinds);
  return steps.anyFurther(source(dice.fork(), uniquelyNamed([...alike, ...more])), 1);
}

/** The columns `right` beside `left`, each with the name it had. */
export const suffixed = (left: readonly Field[], right: readonly Field[], suffix = "", nullable = false) =>
  right.map(({ name, type }) => ({
    name: named(left, name) ? name + suffix : name,
    type: orNull(type, nullable),
    before: name,
  }));

export const suffixes = [undefined, "_r", "_r", ".b", "4"];

export const join: Verb = (steps) => {
  const { dice, input } = steps;
  const mode = dice.pick(["inner", "inner", "cross", "left", "left", "right", "full", "full", "semi", "anti"]);
  const [how, suffix, byCondition] = [dice.pick(spellings[mode]), dice.pick(suffixes), dice.chance(0.4)];
  const joinable = steps.columns(({ type }) => !types.hasMap(type) && !types.hidesAny(type));
  const shared = steps.some(joinable, mode === "cross" ? 0 : 1, 2);
  const isSelf = dice.chance(0.25) && !input.inBody;
  const keys = byCondition ? [] : shared.map(({ name }) => name);
  const byMap = keys.length > 0 && !isSelf && dice.at("map").chance(0.4);
  const rightName = (key: string) => (byMap ? `${key}_key` : key);
  const rightKeys = shared.map(({ name, type }) => ({ name: rightName(name), type }));
  const right = isSelf ? steps.anyFurther(input, 2) : otherSide(steps, rightKeys);
  const rightType = (key: string) => types.partOf(types.struct(right.fields), rightName(key));
  dice.require(
    byCondition ||
      shared.every(
        ({ name, type }) => named(right.fields, rightName(name)) !== undefined && types.alike(type, rightType(name)),
      ),
  );

  const condition = byCondition ? joinCondition(steps, right.fields) : undefined;
  const names = keys.length === 1 && dice.chance(0.6) ? quote(keys[0]) : arrayText(keys.map(quote));
  const keysText = byMap ? objectText(keys.map((key) => [key, quote(rightName(key))])) : names;
  const on = condition ? `(l, r) => ${condition.text}` : keysText;
  const matches = (l: Struct, r: Struct) =>
    condition
      ? isTrue(evaluate(condition, { cells: l, right: r, rows: [] }))
      : keys.every((key) => equal(l[key], r[rightName(key)]) && l[key] !== null);

  const [keepsLeft, keepsRight] = [mode === "left" || mode === "full", mode === "right" || mode === "full"];
  const own = input.fields.map(({ name, type }) => {
    if (!keys.includes(name) || !keepsRight) return { name, type: orNull(type, keepsRight) };
    return { name, type: keepsLeft ? types.unify(type, rightType(name)) : rightType(name) };
  });
  const rest = right.fields.filter(({ name }) => !keys.map(rightName).includes(name));
  const onlyLeft = mode === "semi" || mode === "anti";
  const into = dice.at("into").chance(0.2) ? steps.newName(input.fields) : undefined;
  dice.require(into === undefined || (!onlyLeft && rest.length > 0));
  const added = onlyLeft || into !== undefined ? [] : suffixed(input.fields, rest, suffix, keepsLeft);
  const nested = into === undefined ? [] : [{ name: into, type: orNull(types.struct(rest), keepsLeft) }];
  const combined = (l?: Struct, r?: Struct): Struct => ({
    ...cellsOf(own, ({ name }) =>
      keys.includes(name) && r && (mode === "right" || !l) ? r[rightName(name)] : (l?.[name] ?? null),
    ),
    ...cellsOf(nested, () => (r ? cellsOf(rest, ({ name }) => r[name]) : null)),
    ...cellsOf(added, ({ before }) => r?.[before] ?? null),
  });
  dice.require(added.every(({ name, before }) => name === before || !named(rest, name)));

  return {
    call: steps.call(
      "join",
      right.text,
      on + optionsText({ how, into, suffix: into === undefined || dice.slips() ? suffix : undefined }),
    ),
    fields: [...own, ...added, ...nested],
    isSorted: false,
    statements: right.statements,
    rows(leftRows) {
      const [ls, rs] = [leftRows, right.rows()].map((rows) => rows.map(({ cells }) => cells));
      // An engine may compute what a condition reads of one side before it finds that the other has no rows.
      if (condition && ls.length * rs.length === 0) excuseFailure();
      const partners = ls.map((l) => rs.filter((r) => matches(l, r)));
      const alone = ls.filter((_, at) => partners[at].length === 0);
      if (mode === "anti") return unordered(alone.map((l) => combined(l)));
      if (mode === "semi") return unordered(ls.filter((l) => !alone.includes(l)).map((l) => combined(l)));
      return unordered([
        ...ls.flatMap((l, at) => partners[at].map((r) => combined(l, r))),
        ...(keepsLeft ? alone.map((l) => combined(l)) : []),
        ...(keepsRight ? rs.filter((r) => !partners.flat().includes(r)).map((r) => combined(undefined, r)) : []),
      ]);
    },
  };
};

const joinCondition = (steps: Steps, right: readonly Field[]) => steps.terms({ right }).condition();
