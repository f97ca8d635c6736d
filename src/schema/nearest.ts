import { distance } from "fastest-levenshtein";

/** Up to three of `names` that `wanted` may be a misspelling of, best first. */
export function nearestNames(wanted: string, names: readonly string[]): string[] {
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  return names
    .map((name) => ({ name, edits: distance(wanted.toLowerCase(), name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= tolerance && edits < Math.max(name.length, wanted.length))
    .toSorted((a, b) => a.edits - b.edits)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** The end of a message: `. Did you mean 'a' or 'b'?`, or nothing without names. */
export const didYouMean = (names: readonly string[]): string =>
  names.length > 0 ? `. Did you mean ${names.map((name) => `'${name}'`).join(" or ")}?` : "";
