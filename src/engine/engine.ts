import type { RecordBatch } from "apache-arrow";
import type { Int64Mode, ValueColumns } from "../arrow/value-columns.js";
import type { Frame } from "../plan/frame.js";
import { EngineError } from "../schema/errors.js";

/** Runs plans. Pass one to an action as `{ engine }`. */
export interface Engine {
  readonly name: string;
  /** Frees what the engine holds. Actions that are still running fail. */
  close(): Promise<void>;
  /**
   * @internal Batches with exactly the frame's fields, in the Arrow types of results; maybe none. With `whole` the
   * caller keeps all of them, so the engine need not hold back.
   */
  stream(frame: Frame, control: Control, whole?: boolean): AsyncIterable<RecordBatch>;
  /** @internal */
  write(frame: Frame, target: Target, control: Control): Promise<void>;
  /** @internal The result as JavaScript values, where the engine has a quicker way than to convert `stream`. */
  values?(frame: Frame, control: Control, int64: Int64Mode): AsyncIterable<ValueColumns>;
  /** @internal The number of rows, if the engine knows it without running the plan. */
  knownCount?(frame: Frame, control: Control): Promise<number | undefined>;
}

/** Where an action writes. Like the format of a source, it has an adapter for each engine that supports it. */
export interface Target {
  /** The public method, for messages. */
  readonly verb: string;
  /** A path, or the name of a table. */
  readonly place: string;
}

export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
}

export interface Control {
  /** Cancels the action, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Called now and then while a long action runs. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export interface ActionOptions extends Control {
  /** The embedded engine by default. */
  readonly engine?: Engine | undefined;
}

export const closedError = (engine: string): EngineError => new EngineError(`The ${engine} engine is closed`);
