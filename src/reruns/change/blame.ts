// Finds the edits of a change that broke the tests or the build. It never changes the verdict.

import path from "node:path";
import { hasFailed, type TestFile } from "../../diagnose/test-file.ts";
import { type Finding, groupBy } from "../../findings/finding.ts";
import { type DiffEdit, isInChange, partsOf } from "../../project/change/edits.ts";
import type { Change } from "../../project/change/read-change.ts";
import { readSource } from "../../system/text.ts";
import type { Suite } from "../rerun.ts";
import { type Clues, isProse, rank } from "./rank.ts";
import { Reverter, type RevertSite } from "./revert.ts";
import { type Culprits, type SearchEnd, searchEdits } from "./search.ts";
import { expectedSeconds, tryBuild, tryTests } from "./trials.ts";
import { amongFinding, culpritFindings, failedBeforeFinding, flakyFinding, newTestFinding } from "./wording.ts";

export interface ChangeSearch {
  change: Change;
  site: RevertSite;
  /** For the whole search. */
  seconds: number;
}

/** The files that get a search of their own, and those that are run to see whether a known cause is theirs too. */
const MOST_SEARCHED = 8;
const MOST_CHECKED = 25;
/** To find an edit, and to confirm it both ways. */
const FEWEST_RUNS = 4;
/**
 * A test with these words may give another result in each run, so an answer is confirmed more often. Most uses of the
 * clock and of processes are harmless, so those count only just before the failed assertion.
 */
const RANDOM = /\b(s?rand|shuffle)\b/;
const TIMING = /\b(u?sleep|alarm|fork|time|gettimeofday|threads)\b|\$\$(?![\w{$])/;
const ROUNDS_WITH_CHANCE = 5;

function clock(seconds: number): () => number {
  const deadline = performance.now() + seconds * 1000;
  return () => (deadline - performance.now()) / 1000;
}

function cluesOf(test: TestFile, { first, built }: Suite): Clues {
  const causes = first.diagnoses.get(test)?.causes.slice(0, 10) ?? [];
  const text = built.sources.textOf(test.name) || readSource(built.buildDir.dir, test.name);
  const lines = text.split("\n");
  const code = causes.flatMap(({ file, line }) =>
    file === test.name && line ? lines.slice(Math.max(0, line - 6), line) : [],
  );
  const near = [test.name, ...causes.map(({ message }) => message), ...code].join("\n");
  const places = causes.flatMap((item) => [item, item.cause ?? {}]);
  return { near, test: `${test.name}\n${text}`, places };
}

/** The failed files that are worth a search, the quickest first. One that has passed in a rerun is not. */
export function testsToBlame({ first }: Suite): TestFile[] {
  const isSteady = (test: TestFile) =>
    !first.diagnoses.get(test)?.causes.some(({ code }) => /^(unsteady-test|fails-as-root)$|hash-order/.test(code));
  const failed = first.files.filter((test) => hasFailed(test) && isSteady(test));
  return failed.toSorted((a, b) => expectedSeconds(a, first) - expectedSeconds(b, first));
}

export const hasTimeToBlame = (test: TestFile, { first }: Suite, seconds: number): boolean =>
  expectedSeconds(test, first) * FEWEST_RUNS < seconds;

export async function blameTests(suite: Suite, { change, site, seconds }: ChangeSearch): Promise<Finding[]> {
  const { first, built, runner } = suite;
  const left = clock(seconds);
  const reverter = new Reverter(site, change.edits);
  const run = (tests: TestFile[], reverted: DiffEdit[], builtLike?: DiffEdit[]) =>
    tryTests(suite, tests, reverted, reverter.reversalOf(reverted, builtLike), left());

  function search(
    test: TestFile,
    edits: DiffEdit[],
    clues: Clues,
    mayNeedEdits: boolean,
  ): Promise<SearchEnd<DiffEdit>> {
    return searchEdits({
      edits: rank(edits, clues),
      trial: async (reverted, builtLike) => (await run([test], reverted, builtLike))[0] ?? { answer: "cannot tell" },
      isLastResort: (edit) => isProse(edit) || reverter.needsBuild(edit),
      partsOf: (edit) => rank(partsOf(edit), clues),
      mayNeedEdits,
      rounds: RANDOM.test(clues.test) || TIMING.test(clues.near) ? ROUNDS_WITH_CHANCE : 1,
      hasTime: () => left() > expectedSeconds(test, first),
    });
  }

  /** To revert a new assertion makes any test pass. So the test's own edits come last, and only if what failed is old. */
  async function examine(test: TestFile): Promise<SearchEnd<DiffEdit> | { kind: "new" | "edited" }> {
    const clues = cluesOf(test, suite);
    const own = change.edits.filter(({ file }) => file === test.name);
    const isOtherTest = (file: string) => file.endsWith(".t") && !clues.test.includes(path.posix.basename(file));
    const others = change.edits.filter((edit) => !own.includes(edit) && !isOtherTest(edit.file));
    const isUntracked = !site.generated && !built.sources.has(test.name);
    const isNew = isUntracked || own.some(({ kind }) => kind === "added");
    const isEdited = own.some(({ kind }) => kind !== "renamed");
    const end = await search(test, others, clues, isNew || isEdited);
    if (end.kind !== "fails without" || !(isNew || isEdited)) return end;
    if (isNew) return { kind: "new" };

    const inTest = own.filter(({ kind }) => kind !== "renamed");
    const failed = clues.places.filter(({ file, line }) => file === test.name && line);
    if (failed.some(({ file, line }) => isInChange(inTest, file, line))) return { kind: "edited" };
    const ofTest = await search(test, inTest, clues, false);
    if (ofTest.kind === "found" || ofTest.kind === "flaky") return ofTest;
    const [atBase] = await run([test], [...others, ...inTest]);
    return atBase?.answer === "fails"
      ? { kind: "fails without", isAlike: atBase.isAlike === true }
      : { kind: "edited" };
  }

  /** Those of `tests` that also pass without `edits`, and fail again with them. */
  async function alsoBroken(edits: DiffEdit[], tests: TestFile[]): Promise<TestFile[]> {
    let needed = 0;
    const chosen = tests.slice(0, MOST_CHECKED).filter((test) => {
      needed += 2 * expectedSeconds(test, first);
      return needed < left() / 2;
    });
    const without = chosen.length ? await run(chosen, edits) : [];
    const passing = chosen.filter((_, index) => without[index]?.answer === "passes");
    const withThem = passing.length ? await run(passing, [], edits) : [];
    return passing.filter((_, index) => withThem[index]?.answer === "fails");
  }

  const causes: (Culprits<DiffEdit> & { tests: string[] })[] = [];
  const failedBefore: { name: string; isAlike: boolean }[] = [];
  const notices: Finding[] = [];
  let waiting = testsToBlame(suite);
  for (
    let searched = 0;
    waiting[0] && searched < MOST_SEARCHED && hasTimeToBlame(waiting[0], suite, left());
    searched++
  ) {
    const [test, ...rest] = waiting;
    const { name } = test;
    const place = built.sources.locate(name);
    runner.log(`Reverting edits of the change, to find the one that broke ${name}.`);
    const end = await examine(test);
    const beside = rest.filter(({ folder }) => folder === test.folder);
    const explained = end.kind === "found" ? await alsoBroken(end.edits, beside) : [];
    waiting = rest.filter((other) => !explained.includes(other));

    if (end.kind === "found") causes.push({ ...end, tests: [test, ...explained].map((each) => each.name).sort() });
    else if (end.kind === "among") notices.push(amongFinding(end.edits, name, place));
    else if (end.kind === "flaky") notices.push(flakyFinding(name, place));
    else if (end.kind === "new" || end.kind === "edited") notices.push(newTestFinding(name, end.kind === "new", place));
    else if (end.kind === "fails without" && change.isComplete) failedBefore.push({ name, isAlike: end.isAlike });
    else runner.log(`Reverting edits gave no answer for ${name}${end.kind === "no time" ? ` in ${seconds} s` : ""}.`);
  }
  if (waiting.length) runner.log(`Reverting edits stopped at its limit, before ${waiting[0]?.name}.`);
  for (const [isAlike, tests] of groupBy(failedBefore, (test) => test.isAlike)) {
    const names = tests.map(({ name }) => name);
    notices.push(failedBeforeFinding(names, change.base, isAlike, built.sources.locate(tests[0].name)));
  }
  return [...onePerPlace(causes.flatMap((cause) => culpritFindings(cause, cause.tests))), ...notices];
}

/** An edit may break one file by itself, and another together with a second edit. */
function onePerPlace(findings: Finding[]): Finding[] {
  return [...groupBy(findings, ({ file, line }) => `${file}:${line}`).values()].map(([item, ...others]) => {
    const more = others.flatMap(({ breaks = [] }) => breaks);
    const message = `${item.message}\nIt is also a cause of the failure of ${more.join(", ")}.`;
    return more.length ? { ...item, message, breaks: [...(item.breaks ?? []), ...more] } : item;
  });
}

/** `errors` are those of the failed build. */
export async function blameBuild(
  origin: Parameters<typeof tryBuild>[0],
  errors: Finding[],
  { change, site, seconds }: ChangeSearch,
): Promise<Finding[]> {
  const { settings, runner } = origin.build;
  const left = clock(seconds);
  const reverter = new Reverter(site, change.edits);
  const words = errors.map(({ message }) => message).join("\n");
  runner.log("Reverting edits of the change, to find the one that broke the build.");
  const end = await searchEdits({
    edits: rank(change.edits, { near: words, test: words, places: errors }),
    trial(reverted, builtLike) {
      const build = { settings, runner: runner.aside({ seconds: left(), log: () => {} }) };
      return tryBuild({ ...origin, build }, errors, reverter.rebuildingReversalOf(reverted, builtLike));
    },
    isLastResort: isProse,
    partsOf,
    mayNeedEdits: false,
    rounds: 1,
    hasTime: () => left() > 0,
  });
  if (end.kind === "found") return culpritFindings(end, []);
  if (end.kind === "among") return [amongFinding(end.edits, "the build")];
  if (end.kind === "fails without" && change.isComplete)
    return [failedBeforeFinding(["The build"], change.base, end.isAlike)];
  runner.log("Reverting edits gave no answer for the build.");
  return [];
}
