import { didYouMean, nearestNames } from "../../schema/nearest.js";
import { valueText } from "../../schema/value.js";
import { closeBrace, closeBracket, end, openBrace, openBracket, type Tokens } from "../../text/json/tokens.js";

/** Yields `tokens` at the start of each record, which the caller must then read. `path` is the option `records`. */
export function* eachRecord(tokens: Tokens, path: string | undefined): Generator<Tokens> {
  while (tokens.peek() !== end) {
    if (path) yield* under(tokens, path, path);
    else if (tokens.peek() === openBracket) yield* items(tokens);
    else {
      startRecord(tokens);
      yield tokens;
      tokens.endRecord();
    }
  }
}

function* items(tokens: Tokens): Generator<Tokens> {
  for (let more = tokens.enter(closeBracket); more; more = tokens.next(closeBracket)) {
    startRecord(tokens);
    yield tokens;
    tokens.endRecord();
  }
}

function startRecord(tokens: Tokens): void {
  if (tokens.peek() !== openBrace) throw wrongKind(tokens, "an object for each record");
  tokens.startRecord();
}

/** `rest` is what is left of `path`. A key may hold dots itself. */
function* under(tokens: Tokens, path: string, rest: string): Generator<Tokens> {
  if (tokens.peek() !== openBrace) throw wrongKind(tokens, `an object on the way to the records at '${path}'`);
  const others: string[] = [];
  let found: string | undefined;
  for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
    const key = tokens.key();
    if (key !== rest && !rest.startsWith(`${key}.`)) {
      if (others.length < 20) others.push(key);
      tokens.skip();
      continue;
    }
    if (found !== undefined) throw tokens.error(`the records at '${path}' are there twice`);
    found = key;
    if (key !== rest) yield* under(tokens, path, rest.slice(key.length + 1));
    else if (tokens.peek() === openBracket) yield* items(tokens);
    else throw wrongKind(tokens, `an array of records at '${path}'`);
  }
  if (found !== undefined) return;
  const hint = didYouMean(nearestNames(rest.split(".")[0] ?? rest, others).slice(0, 1));
  const keys = `. The object has ${others.map(valueText).join(", ") || "no keys"}`;
  throw tokens.error(`there are no records at '${path}'${hint || keys}`);
}

function wrongKind(tokens: Tokens, expected: string) {
  const first = tokens.peek();
  const found = first === openBracket ? "an array" : first === openBrace ? "an object" : tokens.value().slice(0, 80);
  return tokens.error(`expected ${expected}, found ${found}`);
}
