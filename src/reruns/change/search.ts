// Finds the fewest edits whose reversal ends a failure, and confirms them. It runs nothing itself.

import { minimise, type ProbeAnswer } from "../minimise.ts";

export interface TrialResult {
  answer: ProbeAnswer;
  /** It failed as the first run did. */
  isAlike?: boolean;
  /** It failed in something that the first run passed. */
  isWorse?: boolean;
  /** It failed because code did not compile, or called what is not there. */
  isHalfDone?: boolean;
}

export interface EditSearch<T> {
  /** The likeliest first. */
  edits: T[];
  /** Runs with `reverted` undone, in a copy that is made as it would be for `builtLike`. */
  trial(reverted: T[], builtLike?: T[]): Promise<TrialResult>;
  /** Whether to leave it until the others have been tried: it takes a new build, or it is only prose. */
  isLastResort(edit: T): boolean;
  /** Smaller edits that add up to this one. */
  partsOf(edit: T): T[];
  /** The test is new or edited. It may then need some of the edits, and fail without them all. */
  mayNeedEdits: boolean;
  /** How many times to confirm an answer in each direction. */
  rounds: number;
  hasTime(): boolean;
}

export interface Culprits<T> {
  kind: "found";
  /** It passes when all of these are reverted. */
  edits: T[];
  /** Those of them that are shown to be at fault. Any others only have to go with them. */
  faulty: T[];
  /** Other edits, without which these do not cause this failure. */
  partners: T[];
}

export type SearchEnd<T> =
  | Culprits<T>
  /** The fault is somewhere in these. */
  | { kind: "among"; edits: T[] }
  | { kind: "fails without"; isAlike: boolean }
  | { kind: "flaky" | "no time" | "unknown" };

/** How many of the likeliest edits are tried alone, and then together, before all the rest. */
const FIRST_SINGLES = 2;
const FIRST_GROUP = 6;
/** A larger set is more likely a search that has gone astray than so many faults. */
export const MOST_CULPRITS = 4;

export async function searchEdits<T>(search: EditSearch<T>): Promise<SearchEnd<T>> {
  const { edits, trial, hasTime } = search;
  const ids = new Map<T, number>();
  const results = new Map<string, TrialResult>();
  let isCutShort = false;
  let lastRun = "";

  function keyOf(reverted: T[]): string {
    for (const edit of reverted) if (!ids.has(edit)) ids.set(edit, ids.size);
    return String(reverted.map((edit) => ids.get(edit)).sort());
  }
  async function run(reverted: T[], builtLike?: T[]): Promise<TrialResult> {
    const result: TrialResult = hasTime() ? await trial(reverted, builtLike) : { answer: "cannot tell" };
    isCutShort ||= result.answer === "cannot tell" && !hasTime();
    lastRun = keyOf(reverted);
    return result;
  }
  async function resultOf(reverted: T[]): Promise<TrialResult> {
    const key = keyOf(reverted);
    const result = results.get(key) ?? (await run(reverted));
    results.set(key, result);
    return result;
  }
  const probe = async (reverted: T[]) => (await resultOf(reverted)).answer;
  const without = (some: T[], all = edits) => all.filter((edit) => !some.includes(edit));
  const fewestOf = async (pool: T[]) => (await minimise(pool, probe, { wanted: "passes" })).fewest;
  async function singleOf(pool: T[]): Promise<T[] | undefined> {
    for (const edit of pool) if (!isCutShort && (await probe([edit])) === "passes") return [edit];
    return undefined;
  }

  async function findIn(pool: T[]): Promise<T[] | undefined> {
    const likely = pool.filter((edit) => !search.isLastResort(edit));
    const found =
      (await singleOf(pool.slice(0, FIRST_SINGLES))) ??
      (await fewestOf(likely.slice(0, FIRST_GROUP))) ??
      (await fewestOf(likely)) ??
      (await fewestOf(pool));
    // Halving keeps too much where edits depend on each other.
    if (found) return (found.length > MOST_CULPRITS && (await singleOf(pool))) || found;
    if ((await resultOf(pool)).isAlike && !search.mayNeedEdits) return undefined;
    const single = await singleOf(pool);
    if (single) return single;
    const needless: T[] = [];
    for (const edit of pool) {
      const { answer, isWorse } = await resultOf([edit]);
      if (answer === "fails" && !isWorse) needless.push(edit);
    }
    return fewestOf(needless);
  }

  /** It must pass twice in a row, which a test that fails every second or third time cannot. */
  async function doubtAbout(found: T[]): Promise<SearchEnd<T> | undefined> {
    const needed = [...(lastRun === keyOf(found) ? [] : [found]), found, []];
    const more = Array.from({ length: search.rounds - 1 }, () => [[], found]).flat();
    for (const [index, reverted] of [...needed, ...more].entries()) {
      const { answer } = await run(reverted, found);
      if (answer === "cannot tell" && !isCutShort) return { kind: "unknown" };
      if (answer === "cannot tell") return index < needed.length ? { kind: "no time" } : undefined;
      if (answer !== (reverted.length ? "passes" : "fails")) return { kind: "flaky" };
    }
    return undefined;
  }

  /** The other way round: the base, with only these edits made. */
  const alone = async (found: T[]): Promise<TrialResult> =>
    found.length === edits.length ? { answer: "fails", isAlike: true } : resultOf(without(found));

  /** The fewest other edits that must be made too, for the failure to be the one that was seen. */
  async function partnersOf(found: T[]): Promise<T[]> {
    const others = without(found);
    const fails = async (made: T[]) => ((await resultOf(without(made, others))).isAlike ? "fails" : "passes");
    const { fewest = [] } = await minimise(others, fails, { wanted: "fails" });
    return isCutShort || fewest.length > MOST_CULPRITS ? [] : fewest;
  }

  /** A part is chosen only if the other parts can all stay. */
  async function narrowed(found: T[]): Promise<T[]> {
    const [only] = found;
    const parts = only && found.length === 1 && !search.isLastResort(only) ? search.partsOf(only) : [];
    const fewer = parts.length > 1 ? await fewestOf(parts) : undefined;
    return fewer?.length === 1 && (await run(fewer)).answer === "passes" ? fewer : found;
  }

  async function culprits(found: T[], partners: T[] = []): Promise<SearchEnd<T>> {
    if (found.length > MOST_CULPRITS) return { kind: "among", edits: found };
    const faulty: T[] = [];
    for (const edit of found.length > 1 ? found : []) {
      const { answer, isHalfDone } = await resultOf(without([edit], found));
      if (answer === "fails" && !isHalfDone) faulty.push(edit);
    }
    if (isCutShort && found.length > 1) return { kind: "among", edits: found };
    const standsAlone = faulty.length > 0 && faulty.length < found.length && (await probe(faulty)) === "passes";
    const fewest = standsAlone ? faulty : await narrowed(found);
    return { kind: "found", edits: fewest, faulty: faulty.length ? faulty : fewest.slice(0, 1), partners };
  }

  const found = await findIn(edits);
  if (!found) {
    const { answer, isAlike = false } = await resultOf(edits);
    if (answer !== "fails" || (isCutShort && !isAlike)) return { kind: isCutShort ? "no time" : "unknown" };
    // If it fails in another way, that may be the doing of the copy.
    const control = isAlike ? undefined : await run([], edits);
    if (!control || control.isAlike) return { kind: "fails without", isAlike };
    return { kind: control.answer === "passes" ? "flaky" : "unknown" };
  }
  const doubt = await doubtAbout(found);
  if (doubt) return doubt;
  const onBase = await alone(found);
  if (onBase.isAlike || found.length > MOST_CULPRITS) return culprits(found);
  if (isCutShort) return { kind: "among", edits: found };

  // To revert a harmless edit may only hide the fault of another, such as a new call of a sub that the change broke.
  const others = without(found);
  const rival = onBase.answer === "passes" ? await findIn(others) : await singleOf(others.slice(0, FIRST_GROUP));
  if (!rival && onBase.answer === "passes") return { kind: "among", edits: found };
  if (!rival) return culprits(found, (await probe(edits)) === "passes" ? await partnersOf(found) : []);
  const rivalOnBase = await alone(rival);
  if (rivalOnBase.isAlike) return (await doubtAbout(rival)) ?? culprits(rival);
  const areHarmlessApart = onBase.answer === "passes" && rivalOnBase.answer === "passes";
  return areHarmlessApart ? culprits(found, rival) : { kind: "among", edits: [...found, ...rival] };
}
