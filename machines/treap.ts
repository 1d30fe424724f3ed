// An immutable sorted map. Each version shares all but one branch with the one before, so a change copies next to nothing.

type Key = string | number;

export type Treap<Value> = Node<Value> | undefined;

interface Node<Value> {
  readonly key: Key;
  readonly value: Value;
  /** Random, and highest at the top, which keeps the tree shallow whatever the keys. */
  readonly rank: number;
  readonly size: number;
  readonly left: Treap<Value>;
  readonly right: Treap<Value>;
}

/** An inspector serialises the context on every event, so it gets only this many values. */
export const SHOWN_TO_INSPECTORS = 10;

const nodeOf = <V>(
  { key, value, rank }: Pick<Node<V>, 'key' | 'value' | 'rank'>,
  left?: Node<V>,
  right?: Node<V>,
): Node<V> => ({ key, value, rank, size: (left?.size ?? 0) + 1 + (right?.size ?? 0), left, right });

function join<V>(left: Treap<V>, right: Treap<V>): Treap<V> {
  if (!left || !right) return left ?? right;
  return left.rank > right.rank
    ? nodeOf(left, left.left, join(left.right, right))
    : nodeOf(right, join(left, right.left), right.right);
}

/** What comes before `key`, and what comes after it. */
export function split<V>(node: Treap<V>, key: Key): [Treap<V>, Treap<V>] {
  if (!node || node.key === key) return [node?.left, node?.right];
  const [before, after] = split(node.key < key ? node.right : node.left, key);
  return node.key < key
    ? [nodeOf(node, node.left, before), after]
    : [before, nodeOf(node, after, node.right)];
}

export function find<V>(node: Treap<V>, key: Key): V | undefined {
  while (node && node.key !== key) node = key < node.key ? node.left : node.right;
  return node?.value;
}

/** With `value` under `key`, or without that key. */
export function put<V>(node: Treap<V>, key: Key, value?: V): Treap<V> {
  const [before, after] = split(node, key);
  return join(
    value === undefined ? before : join(before, nodeOf({ key, value, rank: Math.random() })),
    after,
  );
}

/** The first `count` values, in the order of their keys. */
export function* valuesOf<V>(node: Treap<V>, count = Infinity): Generator<V, undefined> {
  for (const above: Node<V>[] = []; count-- > 0; node = node.right) {
    for (; node; node = node.left) above.push(node);
    node = above.pop();
    if (!node) return;
    yield node.value;
  }
}
