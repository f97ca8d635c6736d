import type { Family } from "../../family.js";
import { timeParsing, type TimeParsing } from "../times/parsing.js";
import { binaryMethods, decoding, hashes, type BinaryOnly, type Decoding, type Hashes } from "./bytes.js";
import { replacing, type Replacing } from "./replacing.js";
import { searching, type Searching } from "./searching.js";
import { shaping, type Shaping } from "./shaping.js";

export interface StringMethods<in out T, out L>
  extends Shaping<T, L>, Searching<T, L>, Replacing<T, L>, TimeParsing<T, L>, Hashes<T, L>, Decoding<T, L> {}

export interface BinaryMethods<in out T, out L> extends BinaryOnly<T, L>, Hashes<T, L> {}

export const stringFamilies: readonly Family[] = [
  shaping,
  searching,
  replacing,
  timeParsing,
  hashes,
  decoding,
  binaryMethods,
];
