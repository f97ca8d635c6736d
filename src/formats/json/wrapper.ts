import { isScalar, type DataType, type Fields } from "../../schema/data-type.js";
import { closeBrace, closeBracket, end, openBrace, openBracket, quote, type Tokens } from "../../text/json/tokens.js";
import type { JsonOptions } from "./options.js";

const asRecords = 'Write it as an array of records or as JSON Lines (in pandas, orient="records")';

/** Refuses a file that is one object around a table, such as `{ "data": [{ "id": 1 }] }`. It would pass for one row. */
export function refuseWrapper(tokens: Tokens, fields: Fields, { asText = [] }: JsonOptions): void {
  if (tokens.peek() !== openBrace) return;
  const search = new TableSearch(tokens, fields, asText);
  search.object(undefined);
  if (tokens.peek() !== end) return;
  const { present, columns, members, arrayPath, keyed } = search;
  const missing = fields.filter(({ name }) => !present.has(name));
  const fits = present.size > 0 && missing.every(({ type }) => type.nullable);
  if (arrayPath !== undefined && !fits) {
    const option = `{ records: ${JSON.stringify(arrayPath)} }`;
    throw tokens.error(`the file is one object without '${missing[0]?.name}'. To read the array in it, pass ${option}`);
  }
  const refusal = (what: string) => tokens.error(`the file is one object that holds ${what}. ${asRecords}`);
  if (keyed && present.size === 0) throw refusal("the records under keys or apart from their names");
  const onlyColumns = columns > 0 && columns === present.size && members.nested === members.all;
  if (onlyColumns && (members.all > 1 || search.indexed)) throw refusal("whole columns, not one record");
}

/** Reads one object, and notes the signs of a table in it. */
class TableSearch {
  /** The declared keys that the object has. */
  readonly present = new Set<string>();
  /** How many of them hold an array or an object in place of a scalar: `{ "id": [1, 2] }`. */
  columns = 0;
  /** One of those has pandas' row numbers as its keys: `{ "id": { "0": 1 } }`. */
  indexed = false;
  /** The number of its members, and of those that are arrays or objects. */
  members = { all: 0, nested: 0 };
  /** The path of the first array of objects. */
  arrayPath: string | undefined;
  /** Declared names turn up further in: `{ "a": { "id": 1 }, "b": { "id": 2 } }`, or `{ "columns": ["id"] }`. */
  keyed = false;
  readonly #types: ReadonlyMap<string, DataType>;

  constructor(
    private readonly tokens: Tokens,
    fields: Fields,
    private readonly asText: readonly string[],
  ) {
    this.#types = new Map(fields.map(({ name, type }) => [name, type]));
  }

  /** Gives whether the object at `prefix` has a declared key. */
  object(prefix: string | undefined): boolean {
    const { tokens } = this;
    let [declared, holdsRecord, onlyObjects] = [false, false, true];
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      const key = tokens.key();
      const [first, type] = [tokens.peek(), this.#types.get(key)];
      const nested = first === openBrace || first === openBracket;
      const path = prefix === undefined ? key : `${prefix}.${key}`;
      declared ||= type !== undefined;
      if (prefix === undefined) {
        this.members.all++;
        this.members.nested += Number(nested);
      }
      if (prefix === undefined && type) {
        this.present.add(key);
        if (nested && isScalar(type) && !this.asText.includes(key)) this.#column();
        else tokens.skip();
      } else if (first === openBrace) holdsRecord = this.object(path) || holdsRecord;
      else if (first === openBracket) this.#array(path);
      else if (first === quote) tokens.skip();
      else if (tokens.literal() === "null") continue;
      onlyObjects &&= first === openBrace;
    }
    this.keyed ||= holdsRecord && onlyObjects;
    return declared;
  }

  #column(): void {
    const { tokens } = this;
    this.columns++;
    if (tokens.peek() !== openBrace) return tokens.skip();
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      if (tokens.key() === "0") this.indexed = true;
      tokens.skip();
    }
  }

  #array(path: string): void {
    const { tokens } = this;
    for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket)) {
      if (tokens.peek() === openBrace) this.arrayPath ??= path;
      if (tokens.peek() !== quote) tokens.skip();
      else if (this.#types.has(tokens.string()) && path === "columns") this.keyed = true;
    }
  }
}
