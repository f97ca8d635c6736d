import type { NullOf } from "../../../schema/static.js";
import type { BinaryColumn, NumberColumn, StringColumn } from "../../column-types.js";
import type { Calls, Family } from "../../family.js";
import { strict } from "../result.js";

export interface Hashes<in out T, out L> {
  /** The MD5 hash of the bytes, or of a string's UTF-8, in lower-case hexadecimal. */
  md5(): StringColumn<"string" | NullOf<T>, L>;
  /** The SHA-1 hash of the bytes, or of a string's UTF-8, in lower-case hexadecimal. */
  sha1(): StringColumn<"string" | NullOf<T>, L>;
  /** The SHA-256 hash of the bytes, or of a string's UTF-8, in lower-case hexadecimal. */
  sha256(): StringColumn<"string" | NullOf<T>, L>;
}

export interface Decoding<in out T, out L> {
  /** The bytes that padded base64 text stands for. Any other text is a `DataError`. */
  fromBase64(): BinaryColumn<"binary" | NullOf<T>, L>;
}

export interface BinaryOnly<in out T, out L> {
  /** The number of bytes. */
  length(): NumberColumn<"int32" | NullOf<T>, L>;
  /** The bytes as padded base64 text, on one line. */
  toBase64(): StringColumn<"string" | NullOf<T>, L>;
}

export type BytesCalls = Calls<"md5" | "sha1" | "sha256" | "fromBase64" | "toBase64" | "byteLength">;

export const hashes: Family<Hashes<unknown, never>> = {
  on: ({ kind }) => kind === "string" || kind === "binary",
  methods: {
    md5: (self) => strict("md5", "string", [self]),
    sha1: (self) => strict("sha1", "string", [self]),
    sha256: (self) => strict("sha256", "string", [self]),
  },
};

export const decoding: Family<Decoding<unknown, never>> = {
  on: ({ kind }) => kind === "string",
  methods: { fromBase64: (self) => strict("fromBase64", "binary", [self]) },
};

export const binaryMethods: Family<BinaryOnly<unknown, never>> = {
  on: ({ kind }) => kind === "binary",
  methods: {
    length: (self) => strict("byteLength", "int32", [self]),
    toBase64: (self) => strict("toBase64", "string", [self]),
  },
};
