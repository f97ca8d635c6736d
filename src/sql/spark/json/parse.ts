import type { Functions } from "../../../expr/catalogue.js";
import {
  typeText,
  withNullable,
  type DataType,
  type ListType,
  type MapType,
  type StructType,
} from "../../../schema/data-type.js";
import { limits } from "../../../schema/limits.js";
import { castTo } from "../../convert.js";
import { columnOf, type Failure } from "../../data-errors.js";
import { functionTable, withTraits, type CallContext, type FunctionSql } from "../../function-table.js";
import { withoutMinusZero } from "../../functions/collections.js";
import { syntax } from "../syntax.js";
import { itemsOf, membersOf, nodeJson, nodesIn, startsWith, tags } from "./nodes.js";
import { keyNode, scalarOf } from "./scalars.js";

// Spark cannot catch an error. So reading a node gives a struct of its value (`f0`) and its first misfit (`f1`), if any.
// A misfit is the number of a failure, and the node to show.

type ParseCall = CallContext<Functions["parseJson"]>;

const { text, struct, mapItems } = syntax;
const result = (value: string, misfit: string) => struct([value, misfit]);
const firstMisfit = (results: string) => `get(array_compact(${results}.f1), 0)`;
const hasRepeats = (list: string) => `size(array_distinct(${list})) < size(${list})`;
const mayBeMissing = "declare the column nullable if values may be missing";

/** Writes the SQL that reads the nodes of one call. A `node` is a name, and null for a key that is missing. */
class Reader {
  /** Those of `kind` "string" show the whole text. */
  readonly failures: Failure[] = [];
  readonly #call: ParseCall;
  #items = 0;

  constructor(call: ParseCall) {
    this.#call = call;
  }

  misfit(path: string, type: DataType, failure: Failure, node = "''"): string {
    const details = { source: "parseJson", column: path || undefined, expected: typeText(type) };
    return struct([String(this.failures.push({ ...details, ...failure }) - 1), node]);
  }

  read(node: string, type: DataType, path: string): string {
    const wrong = this.misfit(path, type, { reason: `expected ${typeText(type)}, found {}` }, node);
    // Comparing a missing node gives null, and so no misfit.
    const otherwise = `CASE WHEN ${node} ${type.nullable ? `<> ${text(`${tags.literal}null`)}` : "IS NOT NULL"} THEN ${wrong} END`;
    const ifStarts = (bracket: string, sql: string) =>
      `IF(${startsWith(node, bracket)}, ${sql}, ${result("NULL", otherwise)})`;
    if (type.kind === "list") return ifStarts("[", this.#list(node, type, path));
    if (type.kind === "map") return ifStarts("{", this.#map(node, type, path));
    if (type.kind === "struct") return ifStarts("{", this.#struct(node, type, path));
    return this.#call.let(scalarOf(node, type), (value) => result(value, `IF(${value} IS NULL, ${otherwise}, NULL)`));
  }

  #each(list: string, body: (item: string) => string): string {
    const item = `node${this.#items++}`;
    return mapItems(list, item, body(item));
  }

  #list(node: string, type: ListType, path: string): string {
    const items = this.#each(itemsOf(node), (item) => this.read(item, type.item, `${path}[]`));
    return this.#call.let(items, (read) => result(`${read}.f0`, firstMisfit(read)));
  }

  #map(node: string, type: MapType, path: string): string {
    const { let: bind, dialect } = this.#call;
    return bind(membersOf(node), (members) => {
      const names = `map_keys(${members})`;
      const readKey = (name: string) =>
        bind(keyNode(name, type.key), (key) => this.read(key, type.key, `${path}[key]`));
      const readValue = (value: string) => this.read(value, type.value, `${path}[]`);
      const both = struct([this.#each(names, readKey), this.#each(`map_values(${members})`, readValue)]);
      return bind(both, (read) =>
        bind(withoutMinusZero(dialect, `${read}.f0.f0`, type.key), (keys) => {
          const again = `get(filter(${names}, (name, place) -> array_position(${keys}, ${keys}[place]) <= place), 0)`;
          const repeated = `CASE WHEN ${hasRepeats(keys)} THEN ${this.#repeated(path, type, again)} END`;
          const misfit = `coalesce(${firstMisfit(`${read}.f0`)}, ${firstMisfit(`${read}.f1`)}, ${repeated})`;
          return bind(misfit, (found) =>
            result(`IF(${found} IS NULL, ${syntax.map(keys, `${read}.f1.f0`)}, NULL)`, found),
          );
        }),
      );
    });
  }

  #struct(node: string, type: StructType, path: string): string {
    const { let: bind } = this.#call;
    const fields = type.fields.map((field, index) => ({
      ...field,
      key: text(tags.string + field.name),
      path: path ? `${path}.${field.name}` : field.name,
      part: `f${index}`,
    }));
    return bind(membersOf(node), (members) => {
      const names = `map_keys(${members})`;
      const reads = fields.map((field) =>
        bind(`try_element_at(${members}, ${field.key})`, (value) => this.read(value, field.type, field.path)),
      );
      const missing = fields.flatMap((field) => {
        if (field.type.nullable) return [];
        const failure = { reason: `the key is missing: ${mayBeMissing} (in {})`, kind: "string" } as const;
        return `WHEN NOT map_contains_key(${members}, ${field.key}) THEN ${this.misfit(field.path, field.type, failure)}`;
      });
      // A key that the type does not name may come twice.
      const isTwice = `key -> size(filter(${names}, name -> name = key)) > 1`;
      const twice = `get(filter(${syntax.list(fields.map(({ key }) => key))}, ${isTwice}), 0)`;
      const repeated = bind(twice, (key) => `CASE WHEN ${key} IS NOT NULL THEN ${this.#repeated(path, type, key)} END`);
      const ofKeys = `CASE ${missing.join(" ")} WHEN ${hasRepeats(names)} THEN ${repeated} END`;
      return bind(struct(reads), (read) => {
        const misfits = fields.map(({ part }) => `${read}.${part}.f1`);
        return result(
          struct(fields.map(({ part }) => `${read}.${part}.f0`)),
          `coalesce(${misfits.join(", ")}, ${ofKeys})`,
        );
      });
    });
  }

  #repeated(path: string, type: DataType, key: string): string {
    return this.misfit(path, type, { reason: "one object has the key {} twice" }, key);
  }
}

/** `onMisfit` gives what stands for a text that does not fit. */
const parsing =
  (
    onMisfit: (call: ParseCall, json: string, misfit: string, failures: Failure[]) => string,
  ): FunctionSql<Functions["parseJson"]> =>
  (call, json) => {
    const reader = new Reader(call);
    const [type, path] = [withNullable(call.type, call.settings.takesNull), columnOf(call.node) ?? ""];
    const reason = `not valid JSON of at most ${limits.nesting} levels (in {})`;
    const invalid = result("NULL", reader.misfit(path, type, { reason, kind: "string" }));
    const whole = call.let(nodesIn(json), (nodes) => {
      const value = call.let(`${nodes}[0]`, (node) => reader.read(node, type, path));
      return `IF(size(${nodes}) = 1, ${value}, ${invalid})`;
    });
    const value = call.let(
      whole,
      (read) => `IF(${read}.f1 IS NULL, ${read}.f0, ${onMisfit(call, json, `${read}.f1`, reader.failures)})`,
    );
    return castTo(syntax, `CASE WHEN ${json} IS NOT NULL THEN ${value} END`, call.type);
  };

function raise(call: ParseCall, json: string, misfit: string, failures: readonly Failure[]): string {
  return call.let(nodeJson(`${misfit}.f1`, call.dialect.json.write), (found) => {
    const shown = `IF(length(${found}) > 80, concat(left(${found}, 80), '…'), ${found})`;
    const branches = failures.map(
      (failure, index) => `WHEN ${index} THEN ${syntax.raise(failure, failure.kind ? `left(${json}, 200)` : shown)}`,
    );
    return `CASE ${misfit}.f0 ${branches.join(" ")} END`;
  });
}

export const parseJson = functionTable({
  parseJson: withTraits({ makesNulls: true }, parsing(raise)),
  tryParseJson: withTraits(
    { mayFail: false, makesNulls: true },
    parsing(() => "NULL"),
  ),
});
