import type { FileFormat } from "../common/file-format.js";

export const arrow: FileFormat = {
  name: "arrow",
  content: "Arrow",
  reader: "readArrow",
  writer: "writeArrow",
  extension: /\.(?:arrows?|feather|ipc|arrow_file|stream)(?:\.gz)?$/i,
  signatures: [
    [/^4152524f57310000/, "an Arrow file"],
    [/^ffffffff/, "an Arrow stream"],
  ],
  readRules: {},
  writeRules: {},
  duckdb: () => import("./duckdb.js"),
};
