import { decimal, list, map, nullable } from "pavise";

const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
const quoted = (...texts: string[]) => texts.map((text) => JSON.stringify(text));
const keyed = (...keys: string[][]) => keys.map((some) => `{${some.map((key) => `"${key}":1`).join()}}`);

const numbers = [
  "0 -0 -0.0 1 -1 127 128 -128 -129 1.0 1.5 1.50 1.005 0.5 1e2 1E+2 100e-2 15e-1 1e-999 0e999 0e1000 1e0001 1e400 -1e400",
  "2147483648 9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775808 9.223372036854775807e18",
  "1.0000000000000001 0.1234567890123456789012345678 99999999999999999999999999999999999999 3.4028235e38 3.4028236e38",
  `1.${"0".repeat(60)} 1e-400 5e-324 1.00000005960464477540 3.4028235677973366e38 16777217 NaN Infinity -Infinity nan inf -NaN +1 01 1. .5 1e 0x10 1f - 1_0`,
  '"1" "1.5" "+1.50" ".5" "5." "1e1" "+1e1" "007" "" "." "1,5" "NaN" "-Infinity" "nan" true null [] [1] {}',
].flatMap((line) => line.split(" "));

// prettier-ignore
const times = quoted(
  "2024-02-29", "2023-02-29", "2024-2-9", "2024/02/09", "20240209", "9 Feb 2024", "Sept 4th, 69", "31/01/2024",
  "0000-01-01", "-0044-03-15", "10000-01-01", "+10000-01-01", "275760-09-13", "275760-09-14", "294247-01-10 23:00",
  "2024-02-29T00:00:00Z", "2024-02-29T00:00+01:00", "2024-02-29 1:30 PM", "2024-02-29 13:30 PM", "2024-02-29T24:00",
  "1969-12-31T23:59:59.9999999-05:30", "2024-02-29T10:61:00", "\n2024-02-29\u3000", "2024-02-29x", "1582-10-10", "",
).concat("20240209", "null");

const structures = String.raw`{"a":1}
  { "b" : [ 1, {"a": "x"} ] , "a" : 1 }
  {"\u0061":1}
  {"A":1}
  {}
  {"a":null}
  {"a":1,"a":1}
  {"a":1,"b":1,"b":{"c":1,"c":2}}
  {"a":1,"b":"\ud800","\udc00":1e999}
  {"a":1,"b":"\x"}
  {"a":1,"b":01}
  {"a":1,"b":[1,]}
  {"a":1,"b":[1 2]}
  {"a":1,"b":{"c"}}
  {"a":1,"b":[1}}
  {"a":1,"b":${nested(63)}}
  {"a":1,"b":${nested(64)}}
  {"a":1,}
  {"a":1,2:3}
  {"a":1,null :3}
  {a:1}
  {'a':1}
  {"a" 1}
  {"a":1}}
  {"a":1} x
  {"a":1}{"a":1}
  {"a":1},{"a":1}
  {"a":1}] [{"a":1}
  {"a":1} // note
  {"a":1
  [{"a":1}]
  null`.split("\n");

/** Types, each with texts of which it takes some and refuses others. */
export const texts: [name: string, type: unknown, texts: string[]][] = [
  ...["int8", "int64", "float32", "float64"].map((name): [string, unknown, string[]] => [name, name, numbers]),
  ["decimal(4, 2)", decimal(4, 2), numbers],
  ["decimal(38, 0)", decimal(38, 0), numbers],
  ["decimal(38, 38)", decimal(38, 38), numbers],
  ["boolean", "boolean", ["true", "false", "True", "1", '"true"', "truefalse", "true false", " \t\r\ntrue\n", "", " "]],
  [
    "string",
    "string",
    [
      ...quoted(
        "",
        "null",
        "\tnull",
        '"t',
        "[1]",
        "é😀\u2028\u007f",
        "\0\n\\",
        "$1",
        "a".repeat(100_000),
        '"'.repeat(50_000),
      ),
      ...String.raw`"\ud83d\ude00" "\uD83D" "\ude00\ud83d" "\\ud83d" "\/" "\a" "\u12" "a "a"b" 7 null {} '"a"'`.split(
        " ",
      ),
      '"a\tb"',
      '"a\nb"',
      '\ufeff"a"',
      '\u00a0"a"',
      `"${'\\"'.repeat(50_000)}`,
    ],
  ],
  [
    "binary",
    "binary",
    quoted("", "YQ==", "YR==", "YQ", "YWI=", "YWJ=", "+/+/", "-_-_", "YQ==\n", "YQ==YQ==").concat("1234"),
  ],
  ["date", "date", times],
  ["timestamp", "timestamp", times],
  ["struct", { a: "int32" }, structures],
  ["nullable field", nullable({ a: nullable("int32"), "?": nullable("string") }), structures],
  [
    "list",
    list(list(nullable("int32"))),
    ["[]", "[[],[null,1]]", "[null]", '[[1],["1"]]', "[[1],[2]", "[[2,3]]", "[,]", "{}"],
  ],
  [
    "map of text",
    map("string", "int8"),
    keyed([], [""], ["b", "a", "A"], ["a", "\\u0061"], ["\\ud800"], ["1"]).concat("[]"),
  ],
  [
    "map of int32",
    map("int32", "int8"),
    keyed(["1", "-2"], ["007", "1.", "1.e2"], ["1", "1.0"], ["+1"], ["1e"], ["a"], [""]),
  ],
  [
    "map of float32",
    map("float32", "int8"),
    keyed(["NaN", "1e5"], ["NaN", "NaN"], ["0", "-0"], ["16777216", "16777217"], [".5"]),
  ],
  [
    "map of decimal",
    map(decimal(4, 2), "int8"),
    keyed(["1.5", ".25", "+2"], ["1.5", "1.50"], ["1", "01"], ["10", "1e1"], ["0", "-0"]),
  ],
  ["map of boolean", map("boolean", "int8"), keyed(["true", "false"], ["true", "true"], ["1"], ["null"])],
  ["map of date", map("date", "int8"), keyed(["2024-01-02", "20240103"], ["2024-01-02", "20240102"], ["soon"])],
  ["map of binary", map("binary", "int8"), keyed(["YQ==", ""], ["YQ==", "YQ=="], ["YQ"])],
];
