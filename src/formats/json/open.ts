import { isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { chunksOf, headOf, isGzip, type Task } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { plainCopy, whileOpen, withOpen, type OpenFile, type PlainFile } from "../../places/plain-file.js";
import type { Fields } from "../../schema/data-type.js";
import { limits } from "../../schema/limits.js";
import { Tokens } from "../../text/json/tokens.js";
import { notUtf8, statedEncoding, utf8, utf8Chunks } from "../common/text/encoding.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";
import { refuseWrapper } from "./wrapper.js";

export const isJsonLines = (path: string): boolean => /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(path);

/** The file as plain UTF-8. */
export async function plainJson(file: InputFile, options: JsonOptions, task: Task): Promise<PlainFile> {
  const encoding = statedEncoding(await headOf(chunksOf(file, task.signal), 4096), options.encoding) ?? utf8;
  if (encoding === utf8 && !(await isGzip(file))) return file;
  return plainCopy(file, untilInvalid(utf8Chunks(file, encoding, task.signal), file.name, options), task);
}

/** The parser stays this many characters behind the copy, so only a record that is too long makes it run out. */
const parserLag = limits.recordLength + 2 ** 21;

/**
 * Parses a file while it is copied, and ends the copy soon after the first error, so that a small gzip file cannot fill
 * the disk first. The reader then finds that error in the copy, if it reads that far.
 */
async function* untilInvalid(chunks: AsyncIterable<Buffer>, source: string, { records: path }: JsonOptions) {
  const decoder = new StringDecoder();
  const ahead: string[] = [];
  let [length, passed, ranOutOfText] = [0, 0, false];
  const tokens = new Tokens(source, () => {
    // White space and values outside the records have no limit. If they outrun the lag, the rest is copied unchecked.
    ranOutOfText ||= ahead.length === 0;
    return ahead.shift();
  });
  const records = eachRecord(tokens, path);
  for await (const chunk of chunks) {
    yield chunk;
    if (ranOutOfText) continue;
    const text = decoder.write(chunk);
    ahead.push(text);
    length += text.length;
    try {
      for (; length - tokens.position > parserLag && !records.next().done; passed++) tokens.skip();
    } catch (error) {
      if (ranOutOfText) continue;
      // `refuseWrapper` reads the first object with no limit on its length, so it would report only that the copy ends.
      if (passed === 0) throw error;
      return;
    }
  }
}

/** The file as plain UTF-8, once it is known not to be one object around a table. */
export async function openJson(file: InputFile, fields: Fields, options: JsonOptions, task: Task): Promise<PlainFile> {
  const plain = await plainJson(file, options, task);
  if (!options.records) withOpen(plain, (open) => refuseWrapper(tokensOf(open), fields, options));
  return plain;
}

/** Yields a cursor at the start of each record, which the caller must then read. */
export const recordsIn = (file: PlainFile, { records }: JsonOptions): Generator<Tokens> =>
  whileOpen(file, (open) => eachRecord(tokensOf(open), records));

const chunkSize = 2 ** 18;

export function tokensOf(open: OpenFile): Tokens {
  let position = open.read(0, 3).toString("hex") === "efbbbf" ? 3 : 0;
  const tokens: Tokens = new Tokens(open.name, () => {
    let bytes = open.read(position, chunkSize);
    if (bytes.length === 0) return undefined;
    if (bytes.length === chunkSize) bytes = bytes.subarray(0, safeEnd(bytes));
    position += bytes.length;
    if (isUtf8(bytes)) return bytes.toString();
    const lines = bytes.toString("latin1").split("\n");
    throw notUtf8(open, tokens.line + lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))));
  });
  return tokens;
}

/** An end that splits neither a character nor a CRLF. */
function safeEnd(bytes: Buffer): number {
  let cut = bytes.length - 1;
  while (cut > bytes.length - 4 && bytes.readUInt8(cut) >> 6 === 0b10) cut--;
  return bytes[cut - 1] === 0x0d ? cut - 1 : cut;
}
