import { attempt } from "../../schema/utilities.js";
import { thrownText } from "../failure.js";

/** What is wrong with a lock, as the end of a sentence. */
export class LockDamage extends Error {}

/** Editors add a byte-order mark, and Windows PowerShell's `>` writes UTF-16. */
function decode(bytes: Uint8Array): string {
  const mark = bytes.subarray(0, 2).join();
  const encoding = mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : "utf-8";
  const text = attempt(() => new TextDecoder(encoding, { fatal: true }).decode(bytes));
  if (text === undefined) throw new LockDamage(`it is not valid ${encoding.toUpperCase()}`);
  return text;
}

export function parseJson(bytes: Uint8Array): unknown {
  const text = decode(bytes);
  if (/^<{7} /m.test(text)) throw new LockDamage("it has an unresolved merge conflict");
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new LockDamage(text.trim() === "" ? "it is empty" : `it is not JSON (${syntaxProblem(error, text)})`);
  }
  refuseRepeatedKeys(text);
  return json;
}

const lineAt = (text: string, index: number) => text.slice(0, index).split("\n").length;

const syntaxProblem = (error: unknown, text: string) =>
  thrownText(error)
    .replace(/^SyntaxError: /, "")
    .replace(/(?:in JSON )?at position (\d+).*/, (_, index: string) => `on line ${lineAt(text, Number(index))}`)
    .replace(/\s+/g, " ");

/** Git merges two branches that each add a key without a conflict, and `JSON.parse` would keep only the last. */
function refuseRepeatedKeys(validJson: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: quoted = "", 2: colon, index } of validJson.matchAll(/[{}]|("(?:[^"\\]|\\.)*")(\s*:)?/g)) {
    if (token === "{") open.push(new Set());
    if (token === "}") open.pop();
    if (!colon) continue;
    const key: string = JSON.parse(quoted);
    if (open.at(-1)?.has(key)) throw new LockDamage(`line ${lineAt(validJson, index)} repeats the key '${key}'`);
    open.at(-1)?.add(key);
  }
}
