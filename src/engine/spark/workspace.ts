import { randomUUID } from "node:crypto";
import type { RecordBatch } from "apache-arrow";
import type { Control } from "../engine.js";
import { execute } from "./execute.js";
import { sqlRelation, type Relation, type SparkField, type SparkPlan, type Write } from "./messages.js";
import type { Session } from "./session.js";

export const uniqueName = (kind: string): string => `pavise_${kind}_${randomUUID().replaceAll("-", "")}`;

/** What one action does on the server, and what it must clean up afterwards. */
export class Workspace {
  #cleanUps = new Set<() => Promise<unknown>>();
  readonly #checks: (() => Promise<void>)[] = [];
  #disposed: Promise<unknown> | undefined;
  #unfinished: Promise<unknown> | undefined;
  #fraction = 0;

  constructor(
    readonly session: Session,
    readonly signal: AbortSignal,
    private readonly onProgress: Control["onProgress"],
  ) {}

  /** Makes a temporary view for the rest of the action, and gives its name. */
  async view(input: Relation): Promise<string> {
    const name = uniqueName("view");
    this.defer({ catalog: { dropTempView: { name } } });
    await this.run({ command: { createView: { input, name } } });
    return name;
  }

  /** Runs `cleanUp` when the action ends, unless the returned function is called first. */
  defer(cleanUp: Relation | (() => Promise<void>)): () => void {
    const step = typeof cleanUp === "function" ? cleanUp : () => this.session.cleanUp({ root: cleanUp });
    this.#cleanUps.add(step);
    return () => this.#cleanUps.delete(step);
  }

  /** `check` throws if something that the result relies on has changed. */
  addCheck(check: () => Promise<void>): void {
    this.#checks.push(check);
  }

  /** Runs each check once. Call it after the query has run, and before its result is used. */
  async verify(): Promise<void> {
    for (const check of this.#checks.splice(0)) await check();
  }

  /** Runs the action's main write, and gives the number of its rows if the server reports that. */
  async write(input: Relation, write: Omit<Write, "input">): Promise<number | undefined> {
    const observe = { input, name: uniqueName("rows"), metrics: [sqlRelation("count(1)")] };
    const plan = { command: { write: { ...write, input: { common: { planId: 1 }, observe } } } };
    let rows: number | undefined;
    const onObserved = (name?: string, count?: number) => (rows = name === observe.name ? count : rows);
    const onFraction = (fraction: number) => this.report(fraction);
    for await (const _ of execute(this.session, plan, { signal: this.signal, onFraction, onObserved }));
    return rows;
  }

  /** Progress is that of the `main` plan: what runs before it only prepares. */
  batches(plan: SparkPlan, { main = false } = {}): AsyncGenerator<RecordBatch> {
    const onFraction = (fraction: number) => this.report(main ? fraction : 0);
    return execute(this.session, plan, { signal: this.signal, onFraction });
  }

  async run(plan: SparkPlan, options?: { main?: boolean }): Promise<RecordBatch[]> {
    const batches: RecordBatch[] = [];
    for await (const batch of this.batches(plan, options)) batches.push(batch);
    return batches;
  }

  /** The rows of a small result, each with its values as text. */
  async texts(root: Relation): Promise<string[][]> {
    const rows = (await this.run({ root })).flatMap((batch) => batch.toArray());
    return rows.map((row) => row.toArray().map((value: string | boolean | null) => String(value ?? "")));
  }

  async fieldsOf(root: Relation): Promise<readonly SparkField[]> {
    const { schema } = await this.session.analyze({ schema: { plan: { root } } }, this.signal);
    return schema?.type.struct?.fields ?? [];
  }

  async filesOf(root: Relation): Promise<readonly string[]> {
    const { inputFiles } = await this.session.analyze({ inputFiles: { plan: { root } } }, this.signal);
    return inputFiles?.files ?? [];
  }

  /** Spark learns of a query's later stages as it goes, so its progress can go backwards. Ours does not. */
  report(fraction: number): void {
    this.#fraction = Math.max(this.#fraction, fraction);
    this.onProgress?.({ fraction: this.#fraction });
  }

  /** Runs `work` in a workspace that ignores the action's signal. Closing the engine waits for it. */
  runToEnd(work: (unstoppable: Workspace) => Promise<unknown>): Promise<unknown> {
    const unstoppable = new Workspace(this.session, new AbortController().signal, undefined);
    unstoppable.#cleanUps = this.#cleanUps;
    return (this.#unfinished = work(unstoppable));
  }

  async dispose(): Promise<void> {
    await Promise.allSettled([this.#unfinished]);
    await (this.#disposed ??= Promise.all([...this.#cleanUps].map((cleanUp) => cleanUp())));
  }
}
