import { chunksOf, headOf, isGzip } from "../places/bytes.js";
import { fileMemo } from "../places/memo.js";
import type { InputFile } from "../places/paths.js";
import { DataError } from "../schema/errors.js";
import type { FileFormat } from "./common/file-format.js";
import { allFormats, defaultFormat } from "./registry.js";

const unpack = "unpack it, or pack it with gzip";
const convert = "convert it to CSV, JSON, Parquet or Arrow";

/** A file's magic bytes in hexadecimal, what such a file is, what to do with it, and its format if we read that. */
type Signature = readonly [start: RegExp, description: string, repair: string, format?: FileFormat];

/** The first match counts. */
const signatures: readonly Signature[] = [
  ...allFormats.flatMap((format) =>
    (format.signatures ?? []).map((signature): Signature => [...signature, `use ${format.reader}`, format]),
  ),
  [/^4645413100/, "a Feather file of version 1", "write it as version 2, which is Arrow"],
  [/^504b0(?:304|506|708)/, "a zip archive or an Excel workbook", "unpack the archive, or save the sheet as CSV"],
  [/^d0cf11e0/, "an Excel workbook", "save the sheet as CSV"],
  [/^1f8b08/, "packed twice", "unpack it once"],
  [/^425a683[1-9](?:314159265359|177245385090)/, "packed with bzip2", unpack],
  [/^fd377a585a00/, "packed with xz", unpack],
  [/^5d0000..0[0-4]/, "packed with lzma", unpack],
  [/^4c5a495001/, "packed with lzip", unpack],
  [/^(?:28b52ffd|5.2a4d18)/, "packed with zstd", unpack],
  [/^(?:04224d18|02214c18)/, "packed with lz4", unpack],
  [/^(?:ff060000734e61507059|82534e4150505900)/, "packed with Snappy", unpack],
  [/^1f9d/, "packed with compress", unpack],
  [/^377abcaf271c/, "a 7z archive", unpack],
  [/^526172211a07/, "a RAR archive", unpack],
  [/^.{512}007573746172(?:00|202000)/, "a tar archive", "unpack it, and read the folder"],
  [/^4f626a01/, "an Avro file", convert],
  [/^4f5243[01][0-8]/, "an ORC file", convert],
  [/^53514c69746520666f726d6174203300/, "an SQLite database", convert],
  [/^894844460d0a1a0a/, "an HDF5 file", convert],
  [/^255044462d3.2e/, "a PDF document", convert],
];

const memo = fileMemo<Signature | false>();

const signatureOf = (file: InputFile) =>
  memo(file, "", async () => {
    const start = (await headOf(chunksOf(file), 512)).toString("hex", 0, 512);
    return signatures.find(([pattern]) => pattern.test(start)) ?? false;
  });

/** Refuses a file whose first bytes show that it is something other than `format`, under gzip too. */
export async function refuseOtherFormat(file: InputFile, format: FileFormat): Promise<void> {
  const signature = await signatureOf(file);
  if (!signature) return;
  const [, description, repair, found] = signature;
  const source = file.name;
  if (found?.compressed && (await isGzip(file))) {
    throw new DataError(`this is ${description} packed with gzip: unpack it, and ${repair}`, { source });
  }
  if (found !== format) throw new DataError(`this is not ${format.content}, but ${description}: ${repair}`, { source });
}

/** By the file's name, or else by its content. */
export async function formatOfFile(file: InputFile): Promise<FileFormat> {
  const known = allFormats.find(({ extension }) => extension.test(file.name)) ?? ((await signatureOf(file)) || [])[3];
  if (known) return known;
  const head = (await headOf(chunksOf(file), 256)).toString("latin1", 0, 256);
  // Without byte-order marks and the zeros of UTF-16.
  const start = head.replace(/[\xef\xbb\xbf\xfe\xff]/g, "").replaceAll("\0", "");
  return allFormats.find(({ textStart }) => textStart?.test(start)) ?? defaultFormat;
}
