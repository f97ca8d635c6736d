import { DataError } from "../../schema/errors.js";
import { chunksOf, headOf, isGzip } from "../../places/bytes.js";
import { fileMemo } from "../../places/memo.js";
import type { FormatName, InputFile } from "../../places/paths.js";

const unpack = "unpack it, or pack it with gzip";
const convert = "convert it to CSV, JSON, Parquet or Arrow";

/** How a file starts, in hexadecimal; what it is then; and what to do. The first match counts. */
const signatures: readonly (readonly [start: RegExp, name: string, repair: string, format?: FormatName])[] = [
  [/^5041523115/, "a Parquet file", "use readParquet", "parquet"],
  [/^4152524f57310000/, "an Arrow file", "use readArrow", "arrow"],
  [/^ffffffff/, "an Arrow stream", "use readArrow", "arrow"],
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

const remembered = fileMemo<(typeof signatures)[number] | false>();

/** Refuses a file whose first bytes show that it is something other than `format`, under gzip too. */
export async function refuseOtherFormat(file: InputFile, format: FormatName): Promise<void> {
  const signature = await remembered(file, "", async () => {
    const start = (await headOf(chunksOf(file), 512)).toString("hex", 0, 512);
    return signatures.find(([pattern]) => pattern.test(start)) ?? false;
  });
  if (!signature) return;
  const [, name, repair, found] = signature;
  const source = file.name;
  if (found === "parquet" && (await isGzip(file))) {
    throw new DataError("this is a Parquet file packed with gzip: unpack it, and use readParquet", { source });
  }
  const expected = { csv: "text", json: "text", parquet: "Parquet", arrow: "Arrow" }[format];
  if (found !== format) throw new DataError(`this is not ${expected}, but ${name}: ${repair}`, { source });
}

/** For a file whose name does not tell. */
export async function formatByContent(file: InputFile): Promise<FormatName> {
  const head = (await headOf(chunksOf(file), 256)).subarray(0, 256);
  const binary = signatures.find(([pattern]) => pattern.test(head.toString("hex")))?.[3];
  // What is taken out first are byte-order marks and the zeros of UTF-16.
  const start = head
    .toString("latin1")
    .replace(/[\xef\xbb\xbf\xfe\xff]/g, "")
    .replaceAll("\0", "");
  return binary ?? (/^\s*(?:\{\s*["}]|\[\s*[{\]])/.test(start) ? "json" : "csv");
}
