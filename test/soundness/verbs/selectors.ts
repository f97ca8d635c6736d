import { found } from "../generate/dice.js";
import { arrayText, quote } from "../generate/print.js";
import type { Steps } from "../generate/steps.js";
import { attributesOf, isOf, numerics, type Attribute } from "../reference/types.js";

/** Top-level columns, and how a program lists them. */
export interface Listing {
  readonly text: string;
  readonly columns: Attribute[];
}

function patternFor(steps: Steps, name: string): string {
  const letters = Array.from(name);
  const [from, to] = [0, 1].map(() => steps.dice.integer(0, letters.length)).toSorted((a, b) => a - b);
  const [start, middle, end] = [letters.slice(0, from), letters.slice(from, to), letters.slice(to)].map((part) =>
    part.join(""),
  );
  return steps.dice.pick([
    name,
    `${start}*`,
    `*${end}`,
    `${start}*${end}`,
    `*${middle}*`,
    `${start}**${middle}*${end}`,
  ]);
}

const escaped = (text: string) => text.replaceAll(/[\\^$.+?()[\]{}|/]/g, "\\$&");

/** A selector whose columns all pass `test`. */
export function selector(steps: Steps, test: (column: Attribute) => boolean = () => true): Listing {
  const { dice, input } = steps;
  const { name, type } = found(steps.columns(test).at(0));
  const kind = isOf(numerics, type) && dice.chance(0.5) ? "number" : type.kind;
  const pattern = dice.chance(0.5) ? patternFor(steps, dice.slips() ? `${name}?` : name) : undefined;
  const regex = new RegExp(`^${escaped(pattern ?? "").replaceAll(/\*+/g, ".*")}$`, "s");
  const matches = (one: Attribute) =>
    pattern === undefined ? isOf(kind === "number" ? numerics : [kind], one.type) : regex.test(one.name);
  const columns = attributesOf(input.fields).filter((one) => one.segments.length === 1 && matches(one));
  dice.require(columns.every(test));
  dice.game.uses.push(pattern === undefined ? "ofType" : "named");
  return { text: pattern === undefined ? `ofType(${quote(kind)})` : `named(${quote(pattern)})`, columns };
}

/** The arguments of a verb that takes paths: those `chosen`, or now and then a selector. */
export function pathsOrSelector(steps: Steps, chosen: Attribute[], test?: (column: Attribute) => boolean): Listing {
  const own = steps.on(steps.dice.at("selector"));
  if (own.dice.chance(0.2)) return selector(own, test);
  return { text: chosen.map(({ path }) => quote(path)).join(", "), columns: chosen };
}

/** The same as one argument. */
export function listOrSelector(steps: Steps, chosen: Attribute[], test?: (column: Attribute) => boolean): Listing {
  const { text, columns } = pathsOrSelector(steps, chosen, test);
  const isBare = columns !== chosen && steps.dice.at("bare").chance(0.5);
  return { text: isBare ? text : arrayText([text]), columns };
}
