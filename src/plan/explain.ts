import type { Expr } from "../expr/node.js";
import { modelText } from "../model/model.js";
import { namesOf, type Fields } from "../schema/data-type.js";
import { visibleFields } from "../schema/others.js";
import { printable } from "../schema/printable.js";
import { Schema } from "../schema/schema.js";
import { exprText, keyText, nameText } from "./expr-text.js";
import type { Frame } from "./frame.js";
import { exprsOf, inputsFirst, inputsOf, isSource, type Plan, type Project } from "./node.js";
import type { Source } from "./source.js";
import { prune, usedFields, type Usage } from "./usage.js";

/** The plan's steps in the order they run, one on a line, with the columns that are read of each source. */
export function explain(plan: Plan): string {
  const nodes = inputsFirst(plan);
  const numbers = new Map(nodes.map((node, index) => [node, index + 1]));
  const pruned = prune(plan);
  const lines = nodes.map((node, index) => {
    const inputs = inputsOf(node).map((input) => numbers.get(input));
    const follows = inputs.length === 0 || (inputs.length === 1 && inputs[0] === index);
    const [verb, detail] = lineOf(node, pruned.get(node)?.usage ?? new Map());
    const from = follows ? "" : ` (${inputs.map((input) => `#${input}`).join(", ")})`;
    return printable(`#${index + 1} ${verb}${from}${detail ? `: ${detail}` : ""}`);
  });
  return lines.join("\n");
}

export function sourceName(source: Source): string {
  if (source.kind === "file") return source.paths.join(", ");
  return source.kind === "arrow" ? source.label : source.name;
}

type Line = [verb: string, detail?: string | undefined];

function lineOf(node: Plan, usage: ReadonlyMap<string, Usage>): Line {
  if (isSource(node)) return [`read ${sourceName(node)}`, pathsIn(node.fields, usage).join(", ") || "no columns"];
  switch (node.kind) {
    case "project":
      return describeProject(node);
    case "sort":
      return ["orderBy", node.keys.map(keyText).join(", ")];
    case "limit":
      return ["limit", node.count + (node.offset ? `, after skipping ${node.offset}` : "")];
    case "sample": {
      const size = "rows" in node.size ? `${node.size.rows} rows` : `${node.size.fraction} of the rows`;
      return ["sample", size + (node.draw ? `, seed ${node.draw.seed}` : "")];
    }
    case "ensure":
      return ["ensure", exprText(node.condition)];
    case "group": {
      const outputs = outputsOf(node.fields, exprsOf(node));
      const keys = outputs.splice(0, node.keys.length);
      return [keys.length > 0 ? `groupBy ${listText(keys)}` : "agg", listText(outputs)];
    }
    case "join":
      return [`${node.how === "asOf" ? "as-of" : node.how} join`, node.condition && exprText(node.condition)];
    case "explode":
      return ["explode", nameText(node.column) + (node.keepEmpty ? ", keeping empty lists" : "")];
    default:
      return [node.kind, exprsOf(node).map(exprText).join(", ")];
  }
}

interface Output {
  readonly name: string;
  /** None for a column that stays as it is. */
  readonly value: string | undefined;
}

const outputsOf = (fields: Fields, exprs: readonly Expr[]): Output[] =>
  exprs.map((expr, index) => {
    const [name, value] = [nameText(fields[index]?.name ?? ""), exprText(expr)];
    return { name, value: value === name ? undefined : value };
  });

const listText = (outputs: readonly Output[]): string =>
  outputs.map(({ name, value }) => (value === undefined ? name : `${name} = ${value}`)).join(", ");

/** Many verbs become a projection. It is shown as an add, an update, a drop or a rename where one fits. */
function describeProject({ fields, exprs, input }: Project): Line {
  const outputs = outputsOf(fields, exprs);
  const before = namesOf(input.fields).map(nameText);
  const changed = outputs.filter(({ value }) => value !== undefined);
  const [first] = changed;
  if (first && before.every((name, index) => outputs[index]?.name === name)) {
    if (outputs.length === before.length) return ["update", listText(changed)];
    if (outputs.indexOf(first) === before.length) return ["add", listText(changed)];
  }
  const kept = new Set(outputs.map(({ name }) => name));
  const gone = before.filter((name) => !kept.has(name));
  if (!first && gone.length > 0 && gone.length < outputs.length) return ["drop", gone.join(", ")];
  const renames = changed.length === 1 && gone.length === 1 && first?.value === gone[0];
  return first && renames ? ["rename", `${first.value} to ${first.name}`] : ["select", listText(outputs)];
}

const pathsIn = (fields: Fields, usage: ReadonlyMap<string, Usage>): string[] =>
  usedFields(fields, usage).flatMap(({ name, type, usage: read }) => {
    if (read === "all" || read.size === 0 || type.kind !== "struct") return [nameText(name)];
    return pathsIn(type.fields, read).map((path) => `${nameText(name)}.${path}`);
  });

export function describe({ model, plan }: Frame, name = "Dataset"): string {
  const schema = new Schema(visibleFields(plan.fields));
  return [printable(name), `Model: ${printable(modelText(model))}`, schema.toString()].join("\n");
}
