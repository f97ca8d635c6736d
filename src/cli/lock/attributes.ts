import type { Model } from "../../model/model.js";
import { usedFields, type Usage } from "../../plan/usage.js";
import type { DataType, Fields } from "../../schema/data-type.js";
import { isOther, withoutPrefixes } from "../../schema/others.js";

// The spellings here are stored in locks. They are kept apart from those of messages, which are free to change.

/** A schema made flat, in column order: `tags` is a `list`, `tags[]` a `struct`, `tags[].name` a `string | null`. */
export type Attributes = ReadonlyMap<string, string>;

/** In backticks unless it is like an identifier. All beyond ASCII counts as a letter, in any version of Unicode. */
export const nameText = (name: string): string =>
  /^(?!\d)[\w$\x80-\uffff]+$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;

export const modelName = ({ name, ids }: Model): string =>
  ids ? `Graph(${[ids.source, ids.dest, ids.edge].map(nameText).join(", ")})` : nameText(name);

export const isGraph = (model: string): boolean => model.startsWith("Graph(");

const orNull = " | null";

export const isNullable = (type: string): boolean => type.endsWith(orNull);
export const nonNull = (type: string): string => (isNullable(type) ? type.slice(0, -orNull.length) : type);
export const nullableIf = (nullable: boolean, type: string): string => (nullable ? nonNull(type) + orNull : type);

export const pathIn = (parent: string, segment: string): string =>
  parent === "" || segment === "[]" ? parent + segment : `${parent}.${segment}`;

/** In an operator's result, `*` stands for its caller's other attributes, of the struct at `origin` or of the row. */
export const othersType = (origin: string): string => (origin === "" ? "others" : `others of ${origin}`);

export function othersOrigin(type: string): string | undefined {
  const match = /^others(?: of (.+))?$/s.exec(nonNull(type));
  return match ? (match[1] ?? "") : undefined;
}

/** Names as they are spelt, `[]` for the items of a list or the values of a map, `*`, and `#1` for a position. */
export const segmentsOf = (path: string): string[] =>
  path.match(/(?:`[^`]*`)+|\[\]|\*|#\d+|(?!\d)[\w$\x80-\uffff]+/g) ?? [];

/** `a.b[]` gives `a.b`, and `a` gives the empty string. */
export const parentOf = (path: string): string => segmentsOf(path).slice(0, -1).reduce(pathIn, "");

/** With `usage`, only what is read. */
export function attributesOf(fields: Fields, usage: Usage = "all", spell = nameText): Attributes {
  const attributes = new Map<string, string>();
  const addFields = (parent: string, own: Fields, used: Usage) => {
    for (const { name, type, usage: read } of usedFields(own, used)) {
      if (!isOther(name)) add(pathIn(parent, spell(name)), type, read);
      else attributes.set(pathIn(parent, "*"), nullableIf(type.nullable, othersType(othersPath(name))));
    }
  };
  const add = (path: string, type: DataType, used: Usage) => {
    attributes.set(path, nullableIf(type.nullable, kindText(type)));
    if (type.kind === "struct") addFields(path, type.fields, used);
    if (type.kind === "list") add(pathIn(path, "[]"), type.item, "all");
    if (type.kind === "map") add(pathIn(path, "[]"), type.value, "all");
  };
  addFields("", fields, usage);
  return attributes;
}

/** The path in the input that the placeholder for other attributes stands for. */
function othersPath(name: string): string {
  const path: string[] = JSON.parse(withoutPrefixes(name));
  return path.map(nameText).join(".");
}

function kindText(type: DataType): string {
  if (type.kind === "decimal") return `decimal(${type.precision}, ${type.scale})`;
  return type.kind === "map" ? `map(${kindText(type.key)})` : type.kind;
}

const scalar = String.raw`boolean|string|binary|int(?:8|16|32|64)|float(?:32|64)|date|timestamp|decimal\(\d+, \d+\)`;
const anyType = new RegExp(String.raw`^(?:${scalar}|struct|list|map\((?:${scalar})\))$`);

/** Why an entry of a stored list cannot be right, if it cannot. */
export function attributeProblem(attributes: Attributes, path: string, type: string): string | undefined {
  const segments = segmentsOf(path);
  if (path === "" || segments.reduce(pathIn, "") !== path) return "has no valid path";
  const last = segments.at(-1);
  if (last === "*" ? othersOrigin(type) === undefined : !anyType.test(nonNull(type))) return "has an unknown type";
  const holder = segments.length === 1 ? "struct" : nonNull(attributes.get(parentOf(path)) ?? "");
  const isHeld = last === "[]" ? /^(?:list|map)/.test(holder) : holder === "struct";
  return isHeld ? undefined : "is in nothing that could hold it";
}
