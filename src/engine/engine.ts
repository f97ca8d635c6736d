import type { RecordBatch } from "apache-arrow";
import type { WriteTarget } from "../formats/common/write-target.js";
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
  write(frame: Frame, target: WriteTarget, control: Control): Promise<void>;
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
