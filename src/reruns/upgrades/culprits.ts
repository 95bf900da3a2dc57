// Finds which upgrades make a run fail. It runs nothing itself.

import { minimise } from "../minimise.ts";

/** `needs` are the upgrades that cannot be undone while this one stays. */
interface Linked<T> {
  needs: T[];
}

/** An upgrade that has to be undone, and the others without which it does no harm. */
export interface Culprit<T> {
  upgrade: T;
  together: T[];
}

function withNeeds<T extends Linked<T>>(upgrades: T[]): T[] {
  const all = new Set(upgrades);
  for (const upgrade of all) for (const needed of upgrade.needs) all.add(needed);
  return [...all];
}

/**
 * The run must fail with all `upgrades`, and pass with none. `passes` is asked only about sets that an installer would
 * accept. Undefined if time ran out.
 */
export async function findCulprits<T extends Linked<T>>(
  upgrades: T[],
  passes: (kept: T[]) => Promise<boolean>,
  hasTime: () => boolean,
): Promise<Culprit<T>[] | undefined> {
  const probe = async (kept: T[]) => ((await passes(kept)) ? "passes" : "fails");
  const without = (undone: T[]) => upgrades.filter((item) => !withNeeds([item]).some((each) => undone.includes(each)));
  // To undo an upgrade also undoes those that need it. So those are tried first, or it would be blamed in their place.
  const ordered = upgrades.toSorted((a, b) => withNeeds([b]).length - withNeeds([a]).length);
  const { fewest, isCutShort } = await minimise(ordered, (undone) => probe(without(undone)), {
    wanted: "passes",
    hasTime,
  });
  if (!fewest || isCutShort) return undefined;

  const culprits: Culprit<T>[] = [];
  for (const upgrade of fewest) {
    const withIt = (others: T[]) => probe(withNeeds([upgrade, ...others]));
    const isEnough = (await withIt([])) === "fails";
    const partners = isEnough ? undefined : await minimise(without(fewest), withIt, { wanted: "fails", hasTime });
    culprits.push({ upgrade, together: partners?.fewest ?? [] });
  }
  return culprits;
}
