// Finds the first of a long list of releases that will do, in few tries.

/** "unknown" says nothing of an item's neighbours. */
export type Verdict = "accepted" | "rejected" | "unknown";

const ONE_BY_ONE = 4;

/**
 * Tries the first few in turn, then in ever longer strides, and then halves the last stride. So past those few, it
 * takes it that all before a rejected item would be rejected too.
 */
export async function firstAccepted<T>(items: T[], judge: (item: T) => Promise<Verdict>): Promise<T | undefined> {
  let open = [...items];
  let accepted: T | undefined;
  for (let misses = 0; open.length > 0; ) {
    const stride = 2 ** Math.max(0, misses - ONE_BY_ONE + 1);
    const index = accepted === undefined ? Math.min(stride, open.length) - 1 : (open.length - 1) >> 1;
    const item = open[index] as T;
    const verdict = await judge(item);
    if (verdict === "accepted") accepted = item;
    if (verdict === "rejected") misses++;
    open = [
      ...(verdict === "rejected" ? [] : open.slice(0, index)),
      ...(verdict === "accepted" ? [] : open.slice(index + 1)),
    ];
  }
  return accepted;
}
