import * as node from "node:buffer";
import { fromArrow, fromRows, list, schema } from "pavise";
import { expect, test } from "vitest";
import { isUtf8, portableChecks } from "../../src/arrow/utf8.js";

test("on Node, text is checked natively", () => expect(isUtf8).toBe(node.isUtf8));

test("the portable checks agree with Node's", () => {
  const edges = [0x00, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const pairs = edges.flatMap((first) => edges.map((second) => [first, second]));
  const samples = pairs.flatMap((pair) => [pair, [...pair, 0x80], [...pair, 0x80, 0xbf]]);
  // The first piece of this text ends inside a character.
  const long = new TextEncoder().encode("日".repeat(6e6));
  const all = [new Uint8Array(0), long, long.subarray(0, -1), ...samples.map((bytes) => Uint8Array.from(bytes))];
  expect(all.map(portableChecks.isUtf8)).toEqual(all.map((bytes) => node.isUtf8(bytes)));
  expect(all.map(portableChecks.isAscii)).toEqual(all.map((bytes) => node.isAscii(bytes)));
});

test.for([0, 100])("a value keeps a leading byte order mark, before %i more characters", async (length) => {
  const text = `\ufeff${"é".repeat(length)}`;
  const rows = [{ a: text, b: [text, text] }];
  const Texts = schema({ a: "string", b: list("string") });
  expect(await fromArrow(await fromRows(rows, Texts).toArrow(), Texts).toRows()).toEqual(rows);
});
