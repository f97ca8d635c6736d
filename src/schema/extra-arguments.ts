import { stackAbove } from "./call-site.js";
import { SchemaError } from "./errors.js";

// JavaScript drops the arguments that a function has no parameter for, so `filter(a, b)` would be `filter(a)`.

/** The callback that a verb is calling. In `add("n", count)` it passes `count` the columns, which is no mistake. */
let callback: unknown;

export function callBack(given: CallableFunction, args: readonly unknown[]): unknown {
  const outer = callback;
  callback = given;
  try {
    return Reflect.apply(given, undefined, args);
  } finally {
    callback = outer;
  }
}

/** Whether the running function `called` got more than `most` arguments, not counting those that `map` adds. */
export function hasExtra(called: CallableFunction, args: ArrayLike<unknown>, most: number): boolean {
  if (args.length <= most || called === callback) return false;
  const given = Array.from(args);
  if (given.slice(most).every((arg) => arg === undefined)) return false;
  // `reduce` passes an accumulator before the item, its index and the array, so the item would be dropped.
  if (most > 0 && given.length > most + 2) return true;
  // `types.map(nullable)` passes an index and the array, and `Array.from(types, nullable)` just the index.
  const [item, index, array] = given.slice(-3);
  if (typeof index === "number" && Array.isArray(array) && Object.is(array[index], item)) return false;
  const { callers } = stackAbove(called, 1);
  const isBuiltInCaller = callers.length === 1 && callers[0] === undefined;
  return !isBuiltInCaller;
}

export function tooMany(name: string, most: number, repair = "leave out the rest"): string {
  const count = most === 0 ? "no arguments" : `at most ${most} argument${most > 1 ? "s" : ""}`;
  return `${name} takes ${count}: ${repair}`;
}

interface Arity {
  /** For a function with default or rest parameters, whose `length` does not tell. */
  readonly most?: number;
  readonly repair?: string;
  /** For a method whose second parameter is optional: the index that `map` passes there is left out. */
  readonly isMapped?: boolean;
}

/** The first line of a public function, which passes its name too, since a bundler may rename it. */
export function refuseExtra(name: string, called: CallableFunction, args: IArguments, arity: Arity = {}): void {
  const { most = called.length, repair } = arity;
  if (hasExtra(called, args, most)) refuseStep(name, tooMany(name, most, repair));
}

export function refuseStep(name: string, message: string): never {
  throw new SchemaError(name, [{ message }]);
}

/** Makes every method of a class check its arguments. A call with too many gives what `refuse` does. */
export function refuseExtraInMethods<T extends object>(
  prototype: T,
  arity: { readonly [Name in keyof T]?: Arity },
  refuse: (name: string, message: string) => unknown = refuseStep,
): void {
  for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof method !== "function" || name === "constructor") continue;
    const { most = method.length, repair, isMapped } = arity[name as keyof T] ?? {};
    const checked = function (this: T, ...args: unknown[]): unknown {
      if (hasExtra(checked, args, most)) return refuse(name, tooMany(name, most, repair));
      const hasIndex = isMapped && typeof args[1] === "number" && !hasExtra(checked, args, 1);
      return Reflect.apply(method, this, hasIndex ? args.slice(0, 1) : args);
    };
    if (most < Infinity) Reflect.set(prototype, name, Object.defineProperty(checked, "name", { value: name }));
  }
}
