import type { Actions } from "../actions.js";
import { frameKey, type Frame } from "../plan/frame.js";

// `Dataset` inherits its verbs from a chain of classes, one for each topic. This is what they share.

/** A dataset of `frame`. The class comes from `dataset`, because its module imports those of the verbs. */
export const derived = <Result>(dataset: unknown, frame: Frame): Result =>
  Reflect.construct(Object.getPrototypeOf(dataset).constructor, [frame]);

/** A verb without arguments shows its problem on its `this` parameter, so inside it `this` has no dataset type. */
export const frameOf = (dataset: unknown): Frame => (dataset as Actions<unknown>)[frameKey];

export const anyNumber = { most: Infinity };
