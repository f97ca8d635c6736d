import { DataError } from "../../schema/errors.js";
import { limits, nestedTooDeeply, recordLimitText } from "../../schema/limits.js";
import { valueText } from "../../schema/value.js";

// JSON.parse and DuckDB both round long numbers, and neither tells the line of a value. So JSON is read token by token.

export const [quote, openBracket, closeBracket, openBrace, closeBrace] = [0x22, 0x5b, 0x5d, 0x7b, 0x7d];
export const end = -1;
const [tab, lineFeed, carriageReturn, space, comma, colon, backslash] = [0x09, 0x0a, 0x0d, 0x20, 0x2c, 0x3a, 0x5c];

/** NaN and Infinity are not JSON, but Python writes them. */
const literal = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)$/;
const inLiteral = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.+-]/.test(String.fromCharCode(code))));

/** A cursor over JSON text that holds only the chunk it is in. */
export class Tokens {
  line = 1;
  /** What messages call the input. */
  protected readonly input: string = "file";
  #text = "";
  #at = 0;
  /** Characters before `#text`. */
  #passed = 0;
  #depth = 0;
  #maxDepth = limits.nesting + 1;
  #recordStart: number | undefined;

  /** `nextChunk` gives undefined at the end. */
  constructor(
    readonly source: string,
    private readonly nextChunk: () => string | undefined,
  ) {}

  get position(): number {
    return this.#passed + this.#at;
  }

  /** Starts on a text of its own that is one column's value, and so one level below a record. */
  startValue(text: string): void {
    this.#text = text;
    this.#at = 0;
    this.#depth = 1;
  }

  endValue(): void {
    if (this.peek() !== end) throw this.#unexpected("nothing after the value");
  }

  /** The limits count from here, until `endRecord`. */
  startRecord(): void {
    this.#recordStart = this.position;
    this.#maxDepth = this.#depth + limits.nesting + 1;
  }

  endRecord(): void {
    this.#checkLength(this.position);
    this.#recordStart = undefined;
  }

  /** The first character of the next token, or `end`. */
  peek(): number {
    do {
      const text = this.#text;
      for (let at = this.#at; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code === space || code === tab) continue;
        if (code === lineFeed) this.line++;
        else if (code === carriageReturn) this.line += Number(text.charCodeAt(at + 1) !== lineFeed);
        else {
          this.#at = at;
          return code;
        }
      }
      this.#at = text.length;
    } while (this.#readMore());
    return end;
  }

  /** Steps into the array or object that `peek` found. False if it is empty. */
  enter(close: number): boolean {
    this.#at++;
    if (++this.#depth > this.#maxDepth) throw this.error(nestedTooDeeply);
    return !this.#leaves(close);
  }

  /** After an item or a member: whether another follows. */
  next(close: number): boolean {
    if (this.#leaves(close)) return false;
    if (this.peek() !== comma) throw this.#unexpected(`a comma or ${String.fromCharCode(close)}`);
    this.#at++;
    return true;
  }

  key(): string {
    if (this.peek() !== quote) throw this.#unexpected("a key in double quotes");
    const key = this.string();
    if (this.peek() !== colon) throw this.#unexpected("a colon");
    this.#at++;
    return key;
  }

  /** The string that `peek` found. */
  string(): string {
    let [length, escaped] = [1, false];
    do {
      const [text, start] = [this.#text, this.#at];
      let at = start + length;
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code === quote) {
          this.#at = at + 1;
          return escaped ? this.#unescaped(text.slice(start, at + 1)) : text.slice(start + 1, at);
        }
        if (code < space) throw this.error("not valid JSON: a string holds a line break or a control character");
        if (code !== backslash) continue;
        escaped = true;
        at++;
      }
      length = at - start;
    } while (this.#readMore());
    throw this.error(`not valid JSON: the ${this.input} ends inside a string`);
  }

  /** The number, `true`, `false` or `null` that `peek` found, as it is written. */
  literal(): string {
    let length = 0;
    do {
      const [text, start] = [this.#text, this.#at];
      while (start + length < text.length && inLiteral[text.charCodeAt(start + length)] === 1) length++;
    } while (this.#at + length === this.#text.length && this.#readMore());
    const word = this.#text.slice(this.#at, this.#at + length);
    if (!literal.test(word)) throw this.#unexpected("a value");
    this.#at += length;
    return word;
  }

  skip(): void {
    const first = this.peek();
    if (first === quote) this.string();
    else if (first === openBracket || first === openBrace) {
      const close = first === openBrace ? closeBrace : closeBracket;
      for (let more = this.enter(close); more; more = this.next(close)) {
        if (first === openBrace) this.key();
        this.skip();
      }
    } else this.literal();
  }

  /** The next value as JSON text without spaces. */
  value(): string {
    const first = this.peek();
    if (first === quote) return JSON.stringify(this.string());
    if (first !== openBracket && first !== openBrace) return this.literal();
    const [close, parts] = [first === openBrace ? closeBrace : closeBracket, Array<string>()];
    for (let more = this.enter(close); more; more = this.next(close)) {
      parts.push((first === openBrace ? `${JSON.stringify(this.key())}:` : "") + this.value());
    }
    return String.fromCharCode(first) + parts.join() + String.fromCharCode(close);
  }

  error(reason: string): DataError {
    return new DataError(reason, { source: this.source, line: this.line });
  }

  #unexpected(expected: string): DataError {
    const found = /^[^\r\n]{1,30}/.exec(this.#text.slice(this.#at))?.[0];
    const shown = found ? valueText(found) : `the end of the ${this.input}`;
    return this.error(`not valid JSON: expected ${expected}, found ${shown}`);
  }

  #leaves(close: number): boolean {
    if (this.peek() !== close) return false;
    this.#at++;
    this.#depth--;
    return true;
  }

  #unescaped(token: string): string {
    try {
      return String(JSON.parse(token));
    } catch {
      throw this.error(`not valid JSON: ${valueText(token.slice(1, -1))} holds a backslash that starts no escape`);
    }
  }

  /** Reads on, and keeps the token that has begun. */
  #readMore(): boolean {
    this.#checkLength(this.#passed + this.#text.length);
    const chunk = this.nextChunk();
    if (chunk === undefined) return false;
    this.#passed += this.#at;
    // Unlike +, this makes one flat string, which is faster to index.
    this.#text = [this.#text.slice(this.#at), chunk].join("");
    this.#at = 0;
    return true;
  }

  #checkLength(reached: number): void {
    if (reached - (this.#recordStart ?? this.position) <= limits.recordLength) return;
    throw this.error(`a record is longer than ${recordLimitText}. If it holds the rows, pass { records: "its.key" }`);
  }
}
