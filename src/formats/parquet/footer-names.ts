import { open } from "node:fs/promises";

/** A file ends with the length of its footer and "PAR1". */
const tailLength = 8;

/**
 * Replaces each of the `names`, which are unique enough to occur nowhere else, in a Parquet file's footer. The footer
 * is Thrift's compact form, in which a string follows its own length and no other length covers it.
 */
export async function renameInFooter(path: string, names: ReadonlyMap<string, string>): Promise<void> {
  const handle = await open(path, "r+");
  try {
    const { size } = await handle.stat();
    const { buffer: tail } = await handle.read(Buffer.alloc(tailLength), 0, tailLength, size - tailLength);
    const length = tail.readUInt32LE(0);
    const start = size - tailLength - length;
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, start);
    let footer = buffer.toString("latin1");
    for (const [from, to] of names) footer = footer.split(thriftString(from)).join(thriftString(to));
    tail.writeUInt32LE(footer.length);
    await handle.truncate(start);
    await handle.writev([Buffer.from(footer, "latin1"), tail], start);
  } finally {
    await handle.close();
  }
}

/** A string as Thrift stores it, a varint length and then UTF-8, with one character for each byte. */
function thriftString(text: string): string {
  const bytes = Buffer.from(text);
  const length: number[] = [];
  let rest = bytes.length;
  for (; rest > 127; rest >>>= 7) length.push((rest & 127) | 128);
  return String.fromCharCode(...length, rest) + bytes.toString("latin1");
}
