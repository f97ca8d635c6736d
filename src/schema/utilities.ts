// Small functions that JavaScript lacks, for every layer.

/** What `work` gives, or undefined if it throws. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A `Map` or a `WeakMap`. */
interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value for `key`, which is made and stored if there is none yet. */
export function cached<Key, Value>(cache: Cache<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/** Joins one or more items in order, as a balanced tree. Engines recurse along a chain, and a long one is too deep. */
export function balanced<T>(items: readonly T[], join: (left: T, right: T) => T): T {
  if (items.length <= 2) return items.reduce((left, right) => join(left, right));
  const half = items.length >> 1;
  return join(balanced(items.slice(0, half), join), balanced(items.slice(half), join));
}

export const hexOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

/** Pairs of the items at the same index, as far as both arrays go. */
export const zip = <A, B>(first: readonly A[], second: readonly B[]): [A, B][] =>
  first.flatMap((a, index): [A, B][] => (second[index] === undefined ? [] : [[a, second[index]]]));

/** Like `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Each node of a graph once, after its children. It does not recurse, since a graph can be thousands of nodes deep. */
export function postOrder<Node extends object>(
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
): Node[] {
  const done = new Set<Node>();
  const opened = new Set<Node>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (opened.has(node)) done.add(node);
    else pending.push(node, ...childrenOf(node).toReversed());
    opened.add(node);
  }
  return [...done];
}
