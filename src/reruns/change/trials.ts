// Runs failed test files, or a failed build, with some edits reverted, and compares the result with the first run's.

import { hasFailed, isUnfinished, type TestFile } from "../../diagnose/test-file.ts";
import { Failure, type Finding } from "../../findings/finding.ts";
import type { DiffEdit } from "../../project/change/edits.ts";
import { isInTests } from "../../project/folders.ts";
import type { Runner } from "../../system/runner.ts";
import { type HarnessRun, hasPassed } from "../../testing/run-tests.ts";
import { freshTemp } from "../change.ts";
import { rerun, type Suite, secondsOf } from "../rerun.ts";
import { NoSandbox, type SandboxOrigin, unlessRefused, withSandbox } from "../sandbox.ts";
import type { Reversal } from "./revert.ts";
import type { TrialResult } from "./search.ts";

const CANNOT_TELL: TrialResult = { answer: "cannot tell" };
/** What Perl says when one part of an edit is reverted, and another part that it needs is not. */
const HALF_REVERTED =
  /syntax error|Compilation failed|compilation errors|Can't locate |Undefined subroutine|undefined symbol|does not match bootstrap|is not exported/;

/** How long a run of the file should take. One that hung is not waited for as long again. */
export const expectedSeconds = (test: TestFile, run: HarnessRun): number =>
  isUnfinished(test) ? Math.min(secondsOf(test, run) / 2, (test.lastHeard?.() ?? 0) * 2 + 3) : secondsOf(test, run);

const failedNumbers = (test: TestFile) =>
  [...test.rows()].flatMap(({ status, number }) => (status === "fail" ? number : []));

const complaintOf = (test: TestFile) => HALF_REVERTED.exec(test.stderr().join("\n"))?.[0];

/** A file that passes because it now skips what failed, or no longer has it, shows nothing. */
function hasDodged({ counts: first }: TestFile, { counts: again }: TestFile, reverted: DiffEdit[]): boolean {
  const skipsMore = again.skipped + again.todo > first.skipped + first.todo;
  return (
    again.passed === 0 ||
    (skipsMore && again.passed < first.passed + Math.max(1, first.failed)) ||
    (again.total < first.total && reverted.some(({ file }) => isInTests(file)))
  );
}

function compare(first: TestFile, run: HarnessRun, reverted: DiffEdit[]): TrialResult {
  const again = run.files.find(({ name }) => name === first.name);
  if (hasPassed(run, first.name))
    return again && hasDodged(first, again, reverted) ? CANNOT_TELL : { answer: "passes" };
  if (!again || !hasFailed(again) || (isUnfinished(again) && !isUnfinished(first))) return CANNOT_TELL;
  const [before, now] = [failedNumbers(first), failedNumbers(again)];
  const isWorse = again.counts.total < first.counts.total || now.some((number) => !before.includes(number));
  const isLoaded = !complaintOf(again) || complaintOf(again) === complaintOf(first);
  const isAlike = isLoaded && !isWorse && now.length === before.length && again.wait === first.wait;
  return {
    answer: "fails",
    isAlike: isAlike && again.counts.total === first.counts.total,
    isWorse,
    isHalfDone: !isLoaded,
  };
}

/** A revert that does not build is no answer. */
function ifBuilt<T>(work: Promise<T>, runner: Runner): Promise<T | undefined> {
  const built = work.catch((error) => {
    if (runner.settings.signal.aborted || !(error instanceof NoSandbox || error instanceof Failure)) throw error;
    return undefined;
  });
  return unlessRefused(built, runner);
}

/** One result for each of `tests`, which one harness ran. It takes at most about `secondsLeft`. */
export async function tryTests(
  suite: Suite,
  tests: TestFile[],
  reverted: DiffEdit[],
  reversal: Reversal | undefined,
  secondsLeft: number,
): Promise<TrialResult[]> {
  const limitOf = (test: TestFile) => expectedSeconds(test, suite.first) * (isUnfinished(test) ? 1 : 3);
  const patience = tests.reduce((sum, test) => sum + limitOf(test), tests.some(isUnfinished) ? 0 : 5);
  // A hang cannot be told from a run that has less time.
  const hasTime = secondsLeft >= patience || !tests.some(isUnfinished);
  if (!reversal || !hasTime) return tests.map(() => CANNOT_TELL);
  const { change, content } = reversal;
  const request = { tests, changes: [freshTemp, change], content, seconds: Math.min(patience, secondsLeft) };
  const limited = { ...suite, runner: suite.runner.aside({ seconds: secondsLeft }) };
  const results = rerun(limited, request, (run) => tests.map((test) => compare(test, run, reverted)));
  return (await ifBuilt(results, suite.runner)) ?? tests.map(() => CANNOT_TELL);
}

/** Its code and its last words, less the numbers and the folders that differ in each copy. */
const gistOf = ([error]: Finding[]) =>
  `${error?.code} ${error?.message
    .split("\n")
    .at(-1)
    ?.replace(/\S*\/|\d+/g, "")}`;

/** `errors` are those of the first build. */
export async function tryBuild(
  origin: SandboxOrigin & Required<Pick<SandboxOrigin, "build">>,
  errors: Finding[],
  reversal: Reversal | undefined,
): Promise<TrialResult> {
  if (!reversal) return CANNOT_TELL;
  const copy = { ...origin, content: reversal.content ?? origin.content };
  const built = withSandbox(copy, [reversal.change, { needsRebuild: true }], ({ buildErrors }) => buildErrors);
  const again = await ifBuilt(built, origin.build.runner);
  if (!again || again.some(({ code }) => code === "timeout")) return CANNOT_TELL;
  const isAlike = gistOf(again) === gistOf(errors);
  return again.length ? { answer: "fails", isAlike, isWorse: !isAlike, isHalfDone: !isAlike } : { answer: "passes" };
}
