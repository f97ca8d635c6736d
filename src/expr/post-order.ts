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
