// The second look: runs a few failed test files again, with a hook that records where they go wrong.

import { type Explanation, explainFailures } from "../diagnose/failed-run.ts";
import { blamedFrame, describeThrown, type Look } from "../diagnose/look.ts";
import { HANG_SIGNAL } from "../diagnose/look-endings.ts";
import { hasFailed, isUnfinished, type TestFile } from "../diagnose/test-file.ts";
import { lastWords } from "../system/text.ts";
import { type HarnessRun, hasPassed, type TestRun } from "../testing/run-tests.ts";
import { freshTemp } from "./change.ts";
import { emptyHome } from "./conditions/empty-home.ts";
import { asOrdinaryUser } from "./conditions/ordinary-user.ts";
import { lookOfPass } from "./flaky.ts";
import { lookAt } from "./look-record.ts";
import { isRoot, whyNoOtherUser } from "./other-user.ts";
import { rerun, type Suite, secondsOf } from "./rerun.ts";
import { unlessRefused } from "./sandbox.ts";
import { failingHashOrder } from "./second-look-seeds.ts";

const MOST_FILES = 8;
/** No file is started that would end after this, if it takes as long as it did the first time. */
const MOST_SECONDS = 120;
const ACCESS = String.raw`chmod|chown|permi|denied|EACCES|EPERM|(un)?(read|writ)e?able|read.?only|\s-[rwx]\s`;
const USER = String.raw`\$[<>]|\b[er]?uid\b|\broot\b`;
/** Words of a test that may fail only as root. Matches `chmod 0`, `ok !-w $file` and `$> == 0`. */
const PRIVILEGE = new RegExp(`${ACCESS}|${USER}`, "i");

/** How long to let a file run that the time limit stopped. Undefined when it was only slow, or the last to start. */
function patienceForHang(test: TestFile, run: TestRun): number | undefined {
  const [ran, heard] = [secondsOf(test, run), test.lastHeard?.() ?? 0];
  const wasQuiet = ran - heard >= Math.max(2, ran / 2);
  if (!wasQuiet && ran < run.seconds / 2) return undefined;
  return Math.min(ran / 2, wasQuiet ? heard * 2 + 3 : 10);
}

/** Files that died with the same message have the same cause. Undefined for a file that did not die. */
function signatureOf(test: TestFile): string | undefined {
  const printed = test.stderr().filter((line) => !/^\s*#/.test(line));
  const words = lastWords(printed, 3);
  const isDeath = words && test.counts.failed === 0 && test.wait;
  return isDeath ? words.replaceAll(test.name, "").replace(/0x[\da-f]+|(?<=at {2}line )\d+/g, "") : undefined;
}

/** The files that a second run may tell more about. Those whose failure has no line yet come first. */
function candidates(run: TestRun): TestFile[] {
  const doubt = (test: TestFile) => {
    const diagnosis = run.diagnoses.get(test);
    if (isUnfinished(test))
      return run.failures.some(({ outcome }) => outcome?.timedOut) && patienceForHang(test, run) ? 4 : 0;
    if (!diagnosis || diagnosis.isCertain) return 0;
    if (diagnosis.causes.some(({ line }) => !line)) return test.wait ? 4 : 3;
    return diagnosis.others.length ? 2 : 1;
  };
  return run.files.filter((test) => hasFailed(test) && doubt(test) > 0).sort((a, b) => doubt(b) - doubt(a));
}

const endedAlike = (test: TestFile, { files: [again] }: HarnessRun) =>
  again !== undefined &&
  (isUnfinished(test) ? isUnfinished(again) : again.counts.total === test.counts.total && again.wait === test.wait);

async function examine(suite: Suite, test: TestFile, hasTime: () => boolean): Promise<Look | undefined> {
  const { first, built, runner } = suite;
  const seconds = (isUnfinished(test) && patienceForHang(test, first)) || secondsOf(test, first) * 3 + 5;
  const lookIn = (inPlace: boolean, traced = false) =>
    lookAt(suite, test, { changes: [], seconds: seconds * (traced ? 3 : 1), inPlace, traced }, (look, again) => ({
      look,
      again,
    }));
  const copied = await unlessRefused(lookIn(false), runner);
  // The signal that asks where a test hangs also ends a `sleep`, so the test may go on and pass.
  if (copied?.look.stop?.detail === HANG_SIGNAL) return copied.look;
  if (copied && hasPassed(copied.again, test.name)) {
    const wasMeasured = test.setup?.().switches.some((word) => word.includes("-MDevel::Cover"));
    const hashSeed = await failingHashOrder(suite, test, true);
    if (hashSeed) return { ...lookOfPass(test, built.sources, "in another hash order"), hashSeed };
    return lookOfPass(test, built.sources, wasMeasured ? "without coverage" : "again");
  }
  // No handler runs on a corrupted heap, on a full stack or after SIGKILL.
  if (copied && (test.wait ?? 0) & 127 && !blamedFrame(copied.look.stop?.stack ?? []) && hasTime()) {
    const traced = await unlessRefused(lookIn(false, true), runner);
    if (traced?.look.stop?.kind === "signal") return traced.look;
  }
  // If it fails in another way in the copy, it may need the original folder, or what an earlier test left there.
  const isGood = copied && (endedAlike(test, copied.again) || isUnfinished(test));
  const seen = isGood || !hasTime() ? copied : await lookIn(true);
  if (!seen || !endedAlike(test, seen.again)) return seen && { ...seen.look, thrown: [], stop: undefined };

  const hashSeed = hasTime() && (await failingHashOrder(suite, test, false));
  if (hashSeed) return { ...seen.look, passed: "in another hash order", hashSeed };

  const words = built.sources.textOf(test.name) + lastWords(test.stderr(), 50);
  const mayBeRoot = isRoot() && !isUnfinished(test) && PRIVILEGE.test(words);
  if (!mayBeRoot || !hasTime() || whyNoOtherUser(suite.place, built.buildDir.perl.path)) return seen.look;
  const request = { tests: [test], changes: [freshTemp, emptyHome, asOrdinaryUser], seconds };
  const passes = (run: HarnessRun) => hasPassed(run, test.name) && run.counts.passed > test.counts.passed;
  const hasPassedAsUser = await unlessRefused(rerun(suite, request, passes), runner);
  return hasPassedAsUser ? { ...seen.look, passed: "without root" } : seen.look;
}

/** Whether what `look` showed is outside the test file, and so is also true of other files that died with the same message. */
function isShared(look: Look): boolean {
  const fatal = look.thrown.findLast(({ caught }) => !caught);
  const place = look.stop ? blamedFrame(look.stop.stack)?.place : fatal && describeThrown(fatal, look).place;
  return !look.passed && place?.file?.endsWith(".t") === false;
}

/** The first run's failures, explained with what a second run shows. It never changes the verdict. */
export async function secondLook(suite: Suite): Promise<Explanation> {
  const { first, built, runner } = suite;
  const looks = new Map<TestFile, Look>();
  const shared = new Map<string | undefined, Look>();
  const deadline = Date.now() + MOST_SECONDS * 1000;
  let looked = 0;
  for (const test of candidates(first)) {
    const signature = signatureOf(test);
    let look = signature ? shared.get(signature) : undefined;
    const expected = (isUnfinished(test) && patienceForHang(test, first)) || secondsOf(test, first);
    const hasTime = () => Date.now() + expected * 1000 < deadline;
    if (!look && looked < MOST_FILES && hasTime()) {
      looked++;
      runner.log(`Running ${test.name} again, to find the cause.`);
      look = await unlessRefused(examine(suite, test, hasTime), runner);
      if (signature && look && isShared(look)) shared.set(signature, look);
    }
    if (look) looks.set(test, look);
  }
  return looks.size ? explainFailures(first.failures, built.sources, looks) : first;
}
