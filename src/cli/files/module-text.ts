import { allFormats } from "../../formats/registry.js";
import type { Model } from "../../model/model.js";
import type { DataType, Fields } from "../../schema/data-type.js";
import { printable } from "../../schema/printable.js";
import { modelsOf, type Inspected } from "./inspect.js";

/** A TypeScript module that exports the file's schema, and the file as a dataset of the strictest model it fits. */
export function moduleText(path: string, name: string | undefined, { format, fields, options }: Inspected): string {
  const imports = new Set<string>(["schema", format.reader]);
  const call = (helper: string, ...args: (string | number)[]) => {
    imports.add(helper);
    return `${helper}(${args.join(", ")})`;
  };
  const structCode = (own: Fields, indent: string): string => {
    const lines = own.map((field) => `${indent}  ${key(field.name)}: ${typeCode(field.type, `${indent}  `)},\n`);
    return `{\n${lines.join("")}${indent}}`;
  };
  const typeCode = (type: DataType, indent: string): string => {
    if (type.nullable) return call("nullable", typeCode({ ...type, nullable: false }, indent));
    if (type.kind === "decimal") return call("decimal", type.precision, type.scale);
    if (type.kind === "list") return call("list", typeCode(type.item, indent));
    if (type.kind === "map") return call("map", typeCode(type.key, indent), typeCode(type.value, indent));
    return type.kind === "struct" ? structCode(type.fields, indent) : literal(type.kind);
  };

  const [schemaName, datasetName] = identifiers(name ?? stemOf(path));
  const columns = structCode(fields, "");
  const models = modelsOf(fields);
  const model = models.find((one) => one.name !== "Raw");
  if (model) imports.add(model.name);
  const settings = Object.entries(options).map(([option, value]) => `${option}: ${literal(value)}`);
  const args = [literal(path), schemaName, ...(settings.length > 0 ? [`{ ${settings.join(", ")} }`] : [])];
  return `import { ${[...imports].sort().join(", ")} } from "pavise";

// Conforms to: ${models.map(modelCode).join(", ")}
export const ${schemaName} = schema(${columns});

export const ${datasetName} = ${format.reader}(${args.join(", ")})${model ? `.as(${modelCode(model)})` : ""};
`;
}

const literal = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : printable(JSON.stringify(value));

const modelCode = ({ name, ids }: Model) => (ids ? `${name}(${Object.values(ids).map(literal).join(", ")})` : name);

function key(name: string): string {
  // Written any other way, this key would set the object's prototype.
  if (name === "__proto__") return `[${literal(name)}]`;
  return /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name);
}

/** The last part of the path that is no pattern, without its extensions. */
const stemOf = (path: string) =>
  path
    .split(/[/\\]/)
    .map((part) => part.replace(/[.*?[{].*/s, ""))
    .findLast((part) => /\p{L}/u.test(part)) ?? "";

// prettier-ignore
const reserved = new Set(`arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function if implements import in instanceof interface let module new null
  package private protected public require return static super switch this throw true try typeof undefined var void
  while with yield decimal graph json list map nullable relation schema`.split(/\s+/));

/** `order-items` gives `OrderItems` and `orderItems`. */
function identifiers(text: string): [schema: string, dataset: string] {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/[a-z\d]+/gi) ?? [];
  const plain = words.map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  const joined = plain.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join("");
  const upper = /^[A-Z]/.test(joined) ? joined : `Data${joined}`;
  const lower = upper.replace(/^./, (first) => first.toLowerCase());
  return reserved.has(lower) || allFormats.some(({ reader }) => reader === lower)
    ? [`${upper}Data`, `${lower}Data`]
    : [upper, lower];
}
