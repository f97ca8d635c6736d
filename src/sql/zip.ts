/** Pairs of the items at the same index, as far as both arrays go. */
export const zip = <A, B>(first: readonly A[], second: readonly B[]): [A, B][] =>
  first.flatMap((a, index): [A, B][] => (second[index] === undefined ? [] : [[a, second[index]]]));
