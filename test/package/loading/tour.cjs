// Reaches every part of the package that loads on use, and gives what it saw as JSON. It runs beside the files of `data`.
module.exports = async function tour(pavise, { connectSpark }, { toGraphology }, { statSync }) {
  const { DataError, fromRows, inferSchema, readArrow, readCsv, readJson, readParquet, schema, udf } = pavise;
  const failureOf = async (work) => {
    try {
      await work();
    } catch (error) {
      return `${error instanceof pavise[error.name] && error.constructor.name}: ${error.message.split("\n")[0]}`;
    }
  };
  const Row = schema({ n: "int32", text: "string", day: "date" });
  const rows = fromRows([{ n: 1, text: "é", day: new Date("2024-01-31") }], Row);
  const seen = {};

  for (const [extension, writer, read] of [
    ["csv", "writeCsv", readCsv],
    ["json", "writeJson", readJson],
    ["parquet", "writeParquet", readParquet],
    ["arrow", "writeArrow", readArrow],
  ]) {
    await rows[writer](`out/rows.${extension}`);
    seen[extension] = await read(`out/rows.${extension}`).toRows();
  }
  seen.inferred = (await inferSchema("out/rows.csv")).toString() === Row.toString();
  seen.legacy = await readCsv("legacy.csv").toColumn("name");
  seen.glob = await readCsv("l*.@(csv|tsv)", schema({ name: "string" })).count();
  seen.globInferred = readCsv("l*.@(csv|tsv)").columns;
  seen.udf = await rows.add("twice", (c) => udf([c.n], "int32", (n) => 2 * n)).toColumn("twice");
  // Under Jest, what Node makes is of another realm.
  const { mtime } = statSync("legacy.csv");
  const made = fromRows([{ at: mtime, bytes: Buffer.from("a") }], schema({ at: "timestamp", bytes: "binary" }));
  seen.ofNode = await made.filter((c) => c.at.eq(mtime).and(c.bytes.eq(Buffer.from("a")))).count();
  seen.edges = (await toGraphology(rows.toGraph({ source: "n", dest: "n" }))).size;

  const log = console.log;
  console.log = (_, text) => (seen.shown = text.includes("é"));
  await rows.show().finally(() => (console.log = log));

  seen.failures = [
    await failureOf(() => readCsv("absent.csv")),
    await failureOf(() => readCsv("absent.csv", Row).count()),
    await failureOf(() => readCsv("legacy.csv", schema({ name: "int32" })).toRows()),
    await failureOf(() => rows.add("large", (c) => c.n.plus(2 ** 31 - 1)).toRows()),
    await failureOf(() => rows.writeCsv("legacy.csv/below.csv")),
    await failureOf(() => rows.filter((c) => c.n.gt(0) && c.n.lt(2))),
    await failureOf(() => pavise.count(1, 2, 3, 4)),
  ];
  seen.isDataError = await readParquet("legacy.csv", Row)
    .count()
    .catch((error) => error instanceof DataError);

  const engine = await connectSpark(process.env.SPARK_URL);
  seen.spark = await fromRows([{ n: 1 }], schema({ n: "int32" })).toRows({ engine });
  await engine.close();
  return JSON.stringify(seen);
};
