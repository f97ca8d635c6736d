import { framesOf, type Frame } from "../../plan/frame.js";
import { isSource } from "../../plan/node.js";
import type { Source } from "../../plan/source.js";
import { differences, type AttributeDifference } from "../check/compare-attributes.js";
import { placesOf } from "../check/sources.js";
import { attributesOf, modelName, othersOrigin, type Attributes } from "../lock/attributes.js";
import { startFolder } from "../paths.js";

export interface Result {
  readonly name: string;
  readonly frame: Frame;
  /** Given where the name alone could be ambiguous. */
  readonly module: string | undefined;
}

export interface Box {
  readonly kind: "source" | "step" | "model" | "export";
  readonly title: string;
  readonly lines: readonly string[];
  /** Indexes of earlier boxes. */
  readonly inputs: readonly number[];
}

/** A box for each step and each export. A step that pipelines share is drawn once. */
export function chartOf(results: readonly Result[]): Box[] {
  const frames = framesOf(results.map(({ frame }) => frame));
  const indexes = new Map(frames.map((frame, index) => [frame, index]));
  const indexesOf = (some: readonly Frame[]) => some.flatMap((frame) => indexes.get(frame) ?? []);
  return [
    ...frames.map((frame) => ({ ...stepBox(frame), inputs: indexesOf(frame.step.inputs) })),
    ...results.map(({ name, frame, module }): Box => {
      const lines = [...(module ? [module] : []), modelName(frame.model), ...listed(attributesOf(frame.plan.fields))];
      return { kind: "export", title: name, lines, inputs: indexesOf([frame]) };
    }),
  ];
}

function stepBox({ model, plan, step }: Frame): Omit<Box, "inputs"> {
  const attributes = attributesOf(plan.fields);
  const [input] = step.inputs;
  if (!input) {
    const origin = step.verb === "operator" ? [modelName(model)] : isSource(plan) ? placeLines(plan) : [];
    return { kind: "source", title: step.verb, lines: [...origin, ...listed(attributes)] };
  }
  const title = titleOf(step.verb, plan);
  const lines = changeLines(differences(attributesOf(input.plan.fields), attributes), attributes);
  const [before, after] = [modelName(input.model), modelName(model)];
  return before === after
    ? { kind: "step", title, lines }
    : { kind: "model", title, lines: [`${before} → ${after}`, ...lines] };
}

function titleOf(verb: string, plan: Frame["plan"]): string {
  if (verb === "join" && plan.kind === "join") return `${plan.how} join`;
  return verb === "agg" && plan.kind === "group" && plan.keys.length > 0 ? "groupBy, agg" : verb;
}

const placeLines = (source: Source) => (source.kind === "arrow" ? [] : capped(placesOf(source, startFolder)));

const attributeLine = (path: string, type = "") =>
  othersOrigin(type) === undefined ? `${path}: ${type}` : `${path} (other columns)`;

/** A struct that is never null needs no line: the paths of its attributes show it. */
const listed = (attributes: Attributes) =>
  capped([...attributes].flatMap(([path, type]) => (type === "struct" ? [] : [attributeLine(path, type)])));

function changeLines(all: readonly AttributeDifference[], attributes: Attributes): string[] {
  const added = all.filter(({ difference }) => difference === "added");
  const removed = all.filter(({ difference }) => difference === "removed");
  const changed = all.filter(({ old, now }) => old !== undefined && now !== undefined);
  const isInside = (inner: string, path: string) => inner.startsWith(`${path}.`) || inner.startsWith(`${path}[`);
  const withInside = added.flatMap(({ path }) =>
    [...attributes].filter(([one]) => one === path || isInside(one, path)),
  );
  const names = removed.map(({ path, old = "" }) =>
    othersOrigin(old) === undefined ? path : attributeLine(path, old),
  );
  return [
    ...listed(new Map(withInside)).map((line) => `+ ${line}`),
    ...capped(changed.map(({ path, old, now }) => `${path}: ${old} → ${now}`)).map((line) => `~ ${line}`),
    ...capped(names).map((line) => `− ${line}`),
  ];
}

const maxLines = 10;

const capped = (lines: readonly string[]): readonly string[] =>
  lines.length > maxLines ? [...lines.slice(0, maxLines - 1), `… ${lines.length - maxLines + 1} more`] : lines;
