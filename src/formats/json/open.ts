import { isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { chunksOf, headOf, isGzip, type Task } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { plainCopy, type OpenFile, type PlainFile } from "../../places/plain-file.js";
import { limits } from "../common/limits.js";
import { notUtf8, statedEncoding, utf8, utf8Chunks } from "../common/text/encoding.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";
import { Tokens } from "./tokens.js";

export const isJsonLines = (path: string): boolean => /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(path);

/** The file as plain UTF-8. */
export async function plainJson(file: InputFile, options: JsonOptions, task: Task): Promise<PlainFile> {
  const encoding = statedEncoding(await headOf(chunksOf(file, task.signal), 4096), options.encoding) ?? utf8;
  if (encoding === utf8 && !(await isGzip(file))) return file;
  return plainCopy(file, untilRefused(utf8Chunks(file, encoding, task.signal), file.name, options), task);
}

/** The parser stays this far behind the copy, so that it runs out of text only in a record that is too long. */
const lead = limits.recordLength + 2 ** 21;

/**
 * Ends the copy of a file soon after the first thing that a reader will refuse, so that a small packed file cannot fill
 * the disk first. The reader finds the fault in the copy, if it reads that far.
 */
async function* untilRefused(chunks: AsyncIterable<Buffer>, source: string, { records: path }: JsonOptions) {
  const decoder = new StringDecoder();
  const ahead: string[] = [];
  let [length, passed, starved] = [0, 0, false];
  const tokens = new Tokens(source, () => {
    // White space and values around the records have no limit. Past so much of them, the rest is just copied.
    starved ||= ahead.length === 0;
    return ahead.shift();
  });
  const records = eachRecord(tokens, path);
  for await (const chunk of chunks) {
    yield chunk;
    if (starved) continue;
    const text = decoder.write(chunk);
    ahead.push(text);
    length += text.length;
    try {
      for (; length - tokens.position > lead && !records.next().done; passed++) tokens.skip();
    } catch (error) {
      if (starved) continue;
      // The first record may be a document around the others, which is read to its end before any limit applies.
      if (passed === 0) throw error;
      return;
    }
  }
}

const chunkSize = 2 ** 18;

export function tokensOf(open: OpenFile): Tokens {
  let position = open.read(0, 3).toString("hex") === "efbbbf" ? 3 : 0;
  const tokens: Tokens = new Tokens(open.file.name, () => {
    let bytes = open.read(position, chunkSize);
    if (bytes.length === 0) return undefined;
    if (bytes.length === chunkSize) bytes = bytes.subarray(0, cutOf(bytes));
    position += bytes.length;
    if (isUtf8(bytes)) return bytes.toString();
    const lines = bytes.toString("latin1").split("\n");
    throw notUtf8(open.file, tokens.line + lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))));
  });
  return tokens;
}

/** An end that splits neither a character nor a CRLF. */
function cutOf(bytes: Buffer): number {
  let cut = bytes.length - 1;
  while (cut > bytes.length - 4 && bytes.readUInt8(cut) >> 6 === 0b10) cut--;
  return bytes[cut - 1] === 0x0d ? cut - 1 : cut;
}
