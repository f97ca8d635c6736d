import { aggregates, functions, placed, windows } from "../functions/index.js";
import { castOf } from "../functions/casts.js";
import type { Entry } from "../functions/entry.js";
import type { Direction } from "../reference/table.js";
import * as types from "../reference/types.js";
import type { Field, Type } from "../reference/types.js";
import { valueAt } from "../reference/values.js";
import { randomValue } from "./data.js";
import { found, type Dice } from "./dice.js";
import { member, quote, specText } from "./print.js";
import { asDeclared, varied } from "./schemas.js";
import { inputText, isTime, timeText } from "./spellings.js";
import { bare, literal, term, type Term } from "./term.js";
import * as wants from "./want.js";
import type { Want } from "./want.js";

export interface Scope {
  readonly fields: readonly Field[];
  /** The other side, in a join's condition. */
  readonly right?: readonly Field[];
  /** Whether a value is wanted for each row, for each group, or for each row from its window. */
  readonly per: "row" | "group" | "window";
  /** The first parameter of `update`. */
  readonly old?: Term;
  readonly variables: readonly Term[];
  readonly depth: number;
}

/** Draws expressions. */
export class Terms {
  constructor(
    readonly dice: Dice,
    readonly scope: Scope,
  ) {}

  with = (changes: Partial<Scope>): Terms => new Terms(this.dice.fork(), { ...this.scope, ...changes });
  on = (dice: Dice): Terms => new Terms(dice, this.scope);
  /** For the arguments of an aggregate and the keys of a window. */
  perRow = (): Terms => this.with({ per: "row", variables: [] });

  /** A column, never a plain value. */
  of(wanted: Want): Term {
    const inner = this.with({ depth: this.scope.depth - this.dice.integer(1, 2) });
    const { dice } = inner;
    const want = dice.slips() ? wants.anything : wanted;
    const planted = dice.game.plant?.(inner);
    if (planted !== undefined) return term(planted, want.example(dice), [], () => null);
    const [forCall, forLeaf] = [inner.with({}), inner.with({})];
    const attempt = () => dice.try(() => (dice.isKept() ? forCall.with({}).call(want) : undefined));
    const call = this.scope.depth > 0 ? (attempt() ?? attempt() ?? attempt()) : undefined;
    return call ?? forLeaf.leaf(want);
  }

  /** A column, or a plain value of `type`. */
  operand(type: Type, want = wants.alike(type)): Term {
    const [isPlain, value, column] = [this.dice.chance(0.4), this.dice.fork(), this.with({})];
    if (!isPlain || types.hasMap(type)) return column.of(want);
    const own = types.withNull(value.slips() ? wants.scalar.example(value) : type, false);
    const drawn = randomValue(value, own);
    if (!types.isOf(types.scalars, own)) return { ...bare(drawn, own), text: inputText(value, drawn, own) };
    if (!isTime(own) || value.chance(0.5)) return bare(drawn, own);
    // Only text can spell a part of a millisecond.
    const time = (drawn as bigint) + (own.kind === "timestamp" ? value.pick([0n, 0n, 1n, 999n]) : 0n);
    const text = timeText(value, time, own);
    return text === undefined ? bare(drawn, own) : term(text, own, [], () => time);
  }

  condition = (): Term => this.of(this.dice.chance(0.85) ? wants.boolean : wants.integer);

  /** A position in a text or a list. */
  index(): Term {
    const small = bare(BigInt(this.dice.integer(-3, 4)), types.plain("int32"));
    return this.dice.chance(0.6) ? small : this.operand(types.plain("int64"), wants.integer);
  }

  sortKey(): Term & Direction {
    const key = this.of(wants.scalar);
    const [direction, nulls] = [this.dice.pick(["", "asc", "desc", "desc"]), this.dice.pick(["", "first", "last"])];
    if (direction) this.use(direction);
    const text = direction ? `${key.text}.${direction}(${nulls && `{ nulls: "${nulls}" }`})` : key.text;
    return { ...key, text, descending: direction === "desc", nullsFirst: direction !== "" && nulls === "first" };
  }

  /** The text of a method's call. */
  method(self: Term, name: string, args = ""): string {
    // A struct's field wins over a method.
    this.dice.require(self.type.kind !== "struct" || !types.named(self.type.fields, name));
    this.use(`${self.type.kind}.${name}`);
    return `${self.text}.${name}(${args})`;
  }

  use = (name: string): void => void this.dice.game.uses.push(name);

  /** A term made by one of `entries`. */
  from(entries: readonly Entry[], want: Want): Term {
    const fitting = entries.filter(({ gives }) => gives.some((kind) => want.kinds.includes(kind)));
    const made = found(this.dice.pick(fitting)).make(this, want);
    if (want.accepts(made.type) || this.dice.game.wild) return made;
    this.dice.require(want.kinds.every((kind) => types.isOf(types.scalars, types.plain(kind))));
    return castOf(this, made, want.example(this.dice), "tryCast");
  }

  call(want: Want): Term {
    const { per, right } = this.scope;
    if (per !== "row" && this.dice.chance(0.55)) return this.manyRows(want);
    return this.from(per === "row" && !right && this.dice.chance(0.08) ? windows : functions, want);
  }

  manyRows = (want: Want): Term =>
    this.from(this.scope.per === "window" && this.dice.chance(0.4) ? placed : aggregates, want);

  leaf(want: Want): Term {
    const { dice, scope } = this;
    const [isLiteral, prefersVariable, byName] = [dice.chance(0.1), dice.chance(0.7), dice.chance(0.05)];
    const pick = (terms: readonly Term[]) =>
      dice
        .shuffled(
          terms.filter(({ type }) => want.accepts(type) && !types.hidesAny(type)),
          ({ text }) => text,
        )
        .at(0);
    const [variable, column] = [
      pick(scope.variables),
      (prefersVariable && scope.old && pick([scope.old])) || pick(this.columns(byName)),
    ];
    if (variable && (prefersVariable || !column)) return variable;
    if (isLiteral) return this.literal(want);
    const ofRows = scope.per === "group" && !dice.slips() ? dice.try(() => this.manyRows(want)) : column;
    // Engines fold constants, so most functions should be drawn on columns.
    return ofRows ?? found(dice.chance(0.3) ? this.literal(want) : undefined);
  }

  private columns(byName: boolean): Term[] {
    const { fields, right } = this.scope;
    const loosening = this.dice.fork();
    const side = (own: readonly Field[], parameter: string, isRight = false) =>
      (byName ? types.addressable(own) : types.attributesOf(own)).map(({ segments, path, type }) => {
        const claimed = byName ? asDeclared(varied(loosening.at(path), type, true)) : type;
        const where = right ? `, "${isRight ? "right" : "left"}"` : "";
        const text = byName
          ? `col(${quote(path)}, ${specText(claimed)}${where})`
          : parameter + segments.map(member).join("");
        return term(text, claimed, [], (place) => valueAt(isRight ? (place.right ?? null) : place.cells, segments));
      });
    return right ? [...side(fields, "l"), ...side(right, "r", true)] : side(fields, "c");
  }

  private literal(want: Want): Term {
    const type = want.example(this.dice);
    const value = randomValue(this.dice, type);
    const isOwnType = !type.nullable && hasPlainForm(type) && this.dice.chance(0.5);
    const args = isOwnType
      ? bare(value, type).text
      : `${inputText(this.dice.at("spelling"), value, type)}, ${specText(type)}`;
    return { ...literal(value, type), text: `lit(${args})` };
  }
}

/** Whether a plain value has this type when it meets no column. */
export const hasPlainForm = (type: Type): boolean =>
  types.isOf(["string", "float64", "int64", "boolean", "timestamp", "binary"], type);
