// Finds the first of a long list of releases that works, in few tries.

/** "unknown" says nothing of an item's neighbours. */
export type ReleaseVerdict = "accepted" | "rejected" | "unknown";

const ONE_BY_ONE = 4;

/**
 * Tries the first few in turn, then in ever larger steps, and then does a binary search in the last step. After the
 * first few, it assumes that all items before a rejected one would be rejected too.
 */
export async function firstAccepted<T>(
  items: T[],
  judge: (item: T) => Promise<ReleaseVerdict>,
): Promise<T | undefined> {
  let open = [...items];
  let accepted: T | undefined;
  for (let misses = 0; open.length > 0; ) {
    const step = 2 ** Math.max(0, misses - ONE_BY_ONE + 1);
    const index = accepted === undefined ? Math.min(step, open.length) - 1 : (open.length - 1) >> 1;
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
