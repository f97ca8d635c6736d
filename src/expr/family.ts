import type { DataType } from "../schema/data-type.js";
import type { Expr, Settings } from "./node.js";

/** Functions that a family adds to the catalogue, and the settings that each of them has. */
export type Calls<Name extends string, Own extends Settings = undefined> = Record<Name, Own>;

/** An interface of methods at run time. For a mistake, a method gives an `invalid` node or throws a `Refusal`. */
export interface Family<Methods = Record<string, unknown>> {
  /** The columns that have these methods. */
  readonly on: (type: DataType) => boolean;
  /** The most arguments of a method that has default or rest parameters. For any other, its `length` tells. */
  readonly takes?: Readonly<Record<string, number>>;
  /** Which argument of a method is a callback. The method gets it as a function of an array of nodes. */
  readonly callbackAt?: Readonly<Record<string, number>>;
  readonly methods: { readonly [Name in keyof Methods]: (self: Expr, ...args: unknown[]) => Expr };
}

export const everyType = (): boolean => true;

/** `byName(["min", "max"], make)` is `{ min: make("min"), max: make("max") }`. */
export const byName = <const Name extends string, Value>(
  names: readonly Name[],
  make: (name: NoInfer<Name>) => Value,
) => Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, Value>;
