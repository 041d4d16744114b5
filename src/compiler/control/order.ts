export interface Ordering<Node> {
  /** Each node after those it needs, and otherwise as given. */
  readonly order: readonly Node[];
  /** Each in the direction of flow. No two share a node. */
  readonly cycles: readonly (readonly Node[])[];
}

/** Depth first with a stack of its own, since a chain of blocks can be longer than the call stack is deep. */
export function orderByNeeds<Node>(nodes: Iterable<Node>, needsOf: (node: Node) => Iterable<Node>): Ordering<Node> {
  const order: Node[] = [];
  const cycles: Node[][] = [];
  const DONE = -1;
  const depths = new Map<Node, number>();
  const path: { readonly node: Node; readonly needs: Iterator<Node> }[] = [];
  /** The path up to here holds a cycle that has been reported. */
  let reportedDepth = 0;
  const enter = (node: Node): void => {
    depths.set(node, path.length);
    path.push({ node, needs: needsOf(node)[Symbol.iterator]() });
  };

  for (const root of nodes) {
    if (!depths.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.needs.next();
      if (next.done) {
        depths.set(top.node, DONE);
        order.push(top.node);
        path.pop();
        reportedDepth = Math.min(reportedDepth, path.length);
        continue;
      }
      const depth = depths.get(next.value);
      if (depth === undefined) {
        enter(next.value);
      } else if (depth >= reportedDepth) {
        const cycle = path.slice(depth).map(({ node }) => node);
        cycles.push([next.value, ...cycle.slice(1).reverse()]);
        reportedDepth = path.length;
      }
    }
  }
  return { order, cycles };
}
