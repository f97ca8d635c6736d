import { Actions } from "../../src/actions.js";

export const methodsOf = ({ prototype }): string[] =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { value }]) =>
    typeof value === "function" && name !== "constructor" ? [name] : [],
  );

/** The methods of a class and of those that it extends, without the actions. */
export const verbsOf = (type): string[] =>
  type === Actions || !type.prototype ? [] : [...methodsOf(type), ...verbsOf(Object.getPrototypeOf(type))];
