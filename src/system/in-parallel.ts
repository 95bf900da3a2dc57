// Works through a list a few items at a time.

/** The results in the order of `items`. After a rejection nothing more starts, and what has started ends first. */
export async function inParallel<T, R>(items: T[], jobs: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = [...items.entries()];
  async function drain(): Promise<void> {
    try {
      for (let next = queue.shift(); next; next = queue.shift()) results[next[0]] = await work(next[1]);
    } finally {
      queue.length = 0;
    }
  }
  const workers = Array.from({ length: Math.min(jobs, items.length) }, drain);
  await Promise.allSettled(workers);
  await Promise.all(workers);
  return results;
}
