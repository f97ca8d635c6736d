import { cached } from "../../../schema/utilities.js";

/** Code points from `first` to `last`, both included. */
export type Range = readonly [first: number, last: number];

/** Every code point that a string column can hold, in spans whose code points have the same length in UTF-16. */
const spans: readonly Range[] = [
  [0, 0xd7ff],
  [0xe000, 0xffff],
  [0x10000, 0x10ffff],
];

let spanTexts: WeakRef<readonly string[]> | undefined;
const known = new Map<string, readonly Range[]>();
const maxKnown = 1000;

/**
 * The code points that one atom of a regular expression, such as `[^\w-]` or `\p{L}`, matches in JavaScript. Engines
 * get these instead of the atom, so their own classes, case folding and Unicode version do not matter.
 */
export function codePointsOf(atom: string, flags = ""): readonly Range[] {
  if (known.size >= maxKnown) known.clear();
  return cached(known, `${flags}/${atom}`, () => scan(new RegExp(`(?:${atom})+`, `${flags}gu`)));
}

function scan(runs: RegExp): Range[] {
  const texts = spanTexts?.deref() ?? spans.map(textOf);
  spanTexts = new WeakRef(texts);
  return spans.flatMap(([first], index) => {
    const units = first > 0xffff ? 2 : 1;
    return Array.from(texts[index]?.matchAll(runs) ?? [], (run): Range => {
      const start = first + run.index / units;
      return [start, start + run[0].length / units - 1];
    });
  });
}

function textOf([first, last]: Range): string {
  const chunks: string[] = [];
  for (let start = first; start <= last; start += 4096) {
    const points: number[] = [];
    for (let point = start; point <= Math.min(last, start + 4095); point++) points.push(point);
    chunks.push(String.fromCodePoint(...points));
  }
  return chunks.join("");
}
