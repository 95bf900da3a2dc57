// Finds which few of many changes it takes to make a trial pass.

/**
 * A part of `changes` with which `passes` holds, and from which none can be left out. It must hold with them all, and
 * not with none. Where either of two would do, the earlier is chosen.
 */
export async function fewestThatPass<T>(
  changes: T[],
  passes: (made: T[]) => Promise<boolean>,
  made: T[] = [],
): Promise<T[]> {
  if (changes.length <= 1) return changes;
  const half = changes.length >> 1;
  const [early, late] = [changes.slice(0, half), changes.slice(half)];
  if (await passes([...made, ...early])) return fewestThatPass(early, passes, made);
  const ofLate = await fewestThatPass(late, passes, [...made, ...early]);
  if (await passes([...made, ...ofLate])) return ofLate;
  return [...(await fewestThatPass(early, passes, [...made, ...ofLate])), ...ofLate];
}
