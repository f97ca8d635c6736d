import { typeText, withNullable, type DataType } from "../schema/data-type.js";
import { valueText } from "../schema/value.js";

/** A slot of an Arrow column does not fit its type. Each enclosing list or struct catches it, and adds to `path`. */
export class MisfitError extends Error {
  /** Below the column, like `.tags[2]`. */
  path = "";

  constructor(
    public slot: number,
    readonly expected: string,
    readonly value: unknown,
    found = valueText(value),
  ) {
    super(`expected ${expected}, found ${found}`);
  }
}

export const misfitAt = (slot: number, type: DataType, value: unknown, found?: string): MisfitError =>
  new MisfitError(slot, typeText(withNullable(type, false)), value, found);

/** Buffers that contradict each other. They are refused, since the engine would read outside them. */
export const damaged = (slot: number, type: DataType): MisfitError =>
  misfitAt(slot, type, undefined, "damaged Arrow data");

/** Runs `run`, and lets `locate` restate the place of a misfit in terms of the enclosing column. */
export function locatingMisfit<T>(run: () => T, locate: (misfit: MisfitError) => void): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof MisfitError) locate(error);
    throw error;
  }
}
