// The search: finds which few of many changes it takes to make a test fail, or to make it pass. It runs nothing itself.

/** "cannot tell" is for a set of changes that could not be tested, such as one that does not build. */
export type ProbeAnswer = "fails" | "passes" | "cannot tell";

export interface SearchGoal {
  /** The answer to find the changes for. With no changes, the probe must give the other one. */
  wanted: "fails" | "passes";
  /** How many of the first changes to try alone, before all of them together. */
  singles?: number;
  /** Asked before each probe. Once it says no, the search ends with what it has. */
  hasTime?(): boolean;
}

export interface SearchResult<T> {
  /** A set that gave the wanted answer, in the given order. Undefined if none did. */
  fewest?: T[];
  /** Time ran out, so `fewest` may hold more than it needs. If not, no single change can be left out of it. */
  isCutShort: boolean;
}

/** No set is probed twice. Where either of two changes would do, the earlier is chosen. */
export async function minimise<T>(
  changes: T[],
  probe: (made: T[]) => Promise<ProbeAnswer>,
  { wanted, singles = 0, hasTime = () => true }: SearchGoal,
): Promise<SearchResult<T>> {
  const answers = new Map<string, ProbeAnswer>();
  const inOrder = (made: T[]) => changes.filter((change) => made.includes(change));
  let isCutShort = false;

  async function isEnough(made: T[]): Promise<boolean> {
    const key = changes.map((change) => Number(made.includes(change))).join("");
    if (made.length > 0 && !answers.has(key)) {
      isCutShort ||= !hasTime();
      if (!isCutShort) answers.set(key, await probe(inOrder(made)));
    }
    return answers.get(key) === wanted;
  }

  /**
   * The part of `suspects` that is enough together with `kept`. All of them are known to be enough. Halving finds the
   * shortest start of the list that is enough, whose last change must then be needed.
   */
  async function halve(suspects: T[], kept: T[]): Promise<T[]> {
    if (suspects.length === 0 || (await isEnough(kept))) return inOrder(kept);
    let [tooFew, enough] = [0, suspects.length];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if (await isEnough([...kept, ...suspects.slice(0, middle)])) enough = middle;
      else tooFew = middle;
    }
    return halve(suspects.slice(0, tooFew), [...kept, ...suspects.slice(tooFew, enough)]);
  }

  /** Halving can keep too much, where a change undoes another or some sets cannot be tested. */
  async function trim(made: T[]): Promise<T[]> {
    for (const index of made.keys())
      if (await isEnough(made.toSpliced(index, 1))) return trim(made.toSpliced(index, 1));
    return made;
  }

  for (const change of changes.slice(0, singles)) if (await isEnough([change])) return { fewest: [change], isCutShort };
  const fewest = (await isEnough(changes)) ? await trim(await halve(changes, [])) : undefined;
  return { fewest, isCutShort };
}
