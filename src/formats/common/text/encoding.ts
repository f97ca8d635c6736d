import { isUtf8 } from "node:buffer";
import { chunksOf } from "../../../places/bytes.js";
import { loadCommonJs } from "../../../places/load-commonjs.js";
import type { InputFile } from "../../../places/paths.js";
import { DataError } from "../../../schema/errors.js";
import { attempt } from "../../../schema/utilities.js";

export const utf8 = "utf-8";

/** Longest first: UTF-32's mark starts like UTF-16's. */
const byteOrderMarks = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", utf8],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

/** The encoding that the file's first bytes show, or else the one that the user gave. */
export function statedEncoding(head: Buffer, option: string | undefined): string | undefined {
  const start = head.subarray(0, 8).toString("hex");
  const marked = byteOrderMarks.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  if (option !== undefined) return /^utf-?8$/i.test(option) ? utf8 : option;
  // In UTF-16 every other byte of delimiters, digits and Latin letters is zero.
  const sample = head.subarray(0, 4096);
  const lineEnd = sample.indexOf("\n");
  if (lineEnd >= 0 && !sample.subarray(0, lineEnd).includes(0)) return undefined;
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < Math.max(2, sample.length / 16) || Math.min(even, odd) * 4 > Math.max(even, odd)) {
    return undefined;
  }
  return odd > even ? "utf-16le" : "utf-16be";
}

/** For a file that is not UTF-8: Windows-1252 if `sample` looks like it. Any other code page has to be named. */
export async function legacyEncoding(file: InputFile, sample: Buffer): Promise<string> {
  const controls = sample.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a)).length;
  if (controls > sample.length / 50) {
    throw new DataError("this is not text, but binary data: if it is packed, unpack it", { source: file.name });
  }
  const text = foreignPassages(sample.toString("latin1")).join("\n");
  const runs = text.match(/[\x80-\xff]+/g) ?? [];
  const share = (test: (run: string) => boolean) => runs.filter(test).length / runs.length;
  // A UTF-8 file with a few damaged bytes: decoding reports the first of them.
  if (share((run) => isUtf8(Buffer.from(run, "latin1"))) >= 0.3) return utf8;
  const { analyse } = await import("chardet");
  const guesses = analyse(Buffer.from(text, "latin1"));
  const western = guesses.find(({ name }) => name === "windows-1252" || name === "ISO-8859-1")?.confidence ?? 0;
  const [best] = guesses;
  const foreign =
    share((run) => run.length > 2) > 0.3 ||
    // Bytes that Windows-1252 lacks, or its symbols inside a word, where other code pages have letters.
    /[\x81\x8d\x8f\x90\x9d]|[a-z][\x82-\x84\x86-\x89\xa1\xa3-\xa5\xb3\xb9\xbc-\xbf][a-z]/.test(text) ||
    (runs.length >= 20 && (best?.confidence ?? 0) > western + 20);
  if (!foreign) return "windows-1252";
  const guess = best && best.confidence > western ? best.name.toLowerCase() : "windows-1250";
  throw new DataError(
    `the text is not UTF-8 and does not look like Windows-1252: name its encoding, as in { encoding: "${guess}" }`,
    { source: file.name },
  );
}

/** The first stretches of `text` around bytes that are not ASCII. */
function foreignPassages(text: string): string[] {
  const passages: string[] = [];
  let end = 0;
  for (const { index, 0: after } of text.matchAll(/[\x80-\xff][^\r\n]{0,200}/g)) {
    const before = text.slice(Math.max(end, index - 200), index).split(/[\r\n]/);
    if (passages.push(before.at(-1) + after) === 500) break;
    end = index + after.length;
  }
  return passages;
}

/** The file's text as UTF-8 without a byte-order mark. A file that is already UTF-8 is not checked here. */
export async function* utf8Chunks(file: InputFile, encoding: string, signal?: AbortSignal): AsyncGenerator<Buffer> {
  if (encoding === utf8) {
    let first = true;
    for await (const chunk of chunksOf(file, signal)) {
      yield first && chunk.subarray(0, 3).toString("hex") === "efbbbf" ? chunk.subarray(3) : chunk;
      first = false;
    }
    return;
  }
  const decode = await strictDecoder(file, encoding);
  for await (const chunk of chunksOf(file, signal)) yield Buffer.from(decode(chunk));
  yield Buffer.from(decode(undefined));
}

/** The function takes the chunks in order, then `undefined`. */
async function strictDecoder(file: InputFile, encoding: string): Promise<(chunk: Buffer | undefined) => string> {
  const source = file.name;
  const refuse = (): never => {
    throw new DataError(`the text is not valid ${encoding}: set the option 'encoding'`, { source });
  };
  if (/^utf-16[lb]e$/i.test(encoding)) {
    // Unlike iconv-lite, this one tells a damaged character from a U+FFFD that the file really holds.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return (chunk) => attempt(() => decoder.decode(chunk, { stream: chunk !== undefined })) ?? refuse();
  }
  const decoder = await loadCommonJs(async () => {
    const { default: iconv } = await import("iconv-lite");
    return iconv.encodingExists(encoding) ? iconv.getDecoder(encoding) : undefined;
  });
  if (!decoder) throw new DataError(`the option 'encoding' names no known encoding: "${encoding}"`, { source });
  return (chunk) => {
    const text = chunk ? decoder.write(chunk) : (decoder.end() ?? "");
    return text.includes("\ufffd") ? refuse() : text;
  };
}

export const notUtf8 = (file: Pick<InputFile, "name">, line: number): DataError =>
  new DataError(`the text is not valid UTF-8: name its encoding, as in { encoding: "windows-1252" }`, {
    source: file.name,
    line,
  });
