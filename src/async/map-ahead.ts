/** Yields `work(item)` for each item in order, with up to `width` of them under way. */
export async function* mapAhead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // It may fail before it is awaited, or after the consumer has left.
    result.catch(() => undefined);
    underWay.push(result);
    if (underWay.length === width) yield* underWay.splice(0, 1);
  }
  yield* underWay;
}

export function* batches<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
