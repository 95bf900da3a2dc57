// Tells whether a failed test file fails by the order of hash keys: always with one seed, and never with another.

import type { TestFile } from "../diagnose/test-file.ts";
import { perlNumber } from "../perl/names.ts";
import { sha256 } from "../system/files.ts";
import type { ProbeAnswer } from "./minimise.ts";
import { probe, type Suite, secondsOf } from "./rerun.ts";

/** Code whose result may follow the order of a hash. Matches `keys %h` unless it is sorted, `(%$h)` and `Dumper`. */
const USES_ORDER = /\b(?<!sort[ (])(keys|values|each)[ (]*[%$]|(?<!keys[ (]*)%[$\w{]+\s*[,;)\]]|Dumper|json/i;
/** A failure that came twice is seldom by hash order, so looking for a seed that passes must cost little. */
const SEARCH = { steady: { seeds: 4, seconds: 2 }, flaky: { seeds: 8, seconds: 20 } };
/** A test that fails at random, half of the time, gets through these runs once in 64 times. */
const CONFIRMATIONS = 3;
const SECONDS_TO_CONFIRM = 30;

/** When the search for a steady failure must end, for all the files of a run together. */
const deadlines = new WeakMap<Suite, number>();

/** The variables that make it fail, if hash order is shown to decide. `hasPassed` says that it has passed a rerun. */
export async function failingHashOrder(suite: Suite, test: TestFile, hasPassed: boolean): Promise<string | undefined> {
  const { sources, buildDir } = suite.built;
  const takes = secondsOf(test, suite.first);
  if (perlNumber(buildDir.perl.version) < 5.018 || takes * CONFIRMATIONS * 2 > SECONDS_TO_CONFIRM) return undefined;
  // With a seed that the user has set, both runs had one order, so the second failure tells nothing.
  const given = buildDir.env.PERL_HASH_SEED;
  const { seeds, seconds } = hasPassed || given ? SEARCH.flaky : SEARCH.steady;
  const deadline = (!hasPassed && deadlines.get(suite)) || Date.now() + seconds * 1000;
  if (!hasPassed) deadlines.set(suite, deadline);
  const hasTime = () => Date.now() + takes * 1000 < deadline;
  if (!hasTime() || !(hasPassed || sources.findText(USES_ORDER, [test.name, ...sources.filesLike(/\.pm$/)])))
    return undefined;

  const run = (seed: string) => {
    const env = { PERL_PERTURB_KEYS: "0", PERL_HASH_SEED: seed };
    return probe(suite, { tests: [test], changes: [{ env }], seconds: takes * 3 + 5 });
  };
  const seen = new Map<ProbeAnswer, string>();
  if (given && !hasPassed) seen.set("fails", given);
  // Once a steady failure has passed with some seed, it is worth the whole search.
  const goesOn = (turn: number) =>
    seen.has("passes") && !hasPassed ? turn < SEARCH.flaky.seeds : turn < seeds && hasTime();
  for (let turn = 0; goesOn(turn) && !(seen.has("passes") && seen.has("fails")); turn++) {
    const seed = `0x${sha256(`${turn} ${test.name}`).slice(0, 32)}`;
    const answer = await run(seed);
    if (answer === "cannot tell") return undefined;
    if (!seen.has(answer)) seen.set(answer, seed);
  }
  const [good, bad] = [seen.get("passes"), seen.get("fails")];
  if (!good || !bad) return undefined;
  for (let round = 0; round < CONFIRMATIONS; round++) {
    // Each seed also runs twice in a row, which a test that fails every other time does not get through.
    for (const seed of round % 2 ? [bad, good] : [good, bad])
      if ((await run(seed)) !== (seed === good ? "passes" : "fails")) return undefined;
  }
  return `PERL_HASH_SEED=${bad} PERL_PERTURB_KEYS=0`;
}
