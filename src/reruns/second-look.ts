// The second look: runs a few failed test files again, with a hook that records where they go wrong.

import path from "node:path";
import type { Explanation } from "../diagnose/failed-run.ts";
import { explainAttempts } from "../diagnose/failed-run.ts";
import type { Look } from "../diagnose/look.ts";
import { blamedFrame, describeThrown } from "../diagnose/look.ts";
import { HANG_SIGNAL } from "../diagnose/look-endings.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import { hasFailed, isUnfinished } from "../diagnose/test-file.ts";
import { signalProcess } from "../system/kill.ts";
import type { Runner } from "../system/runner.ts";
import { lastWords } from "../system/text.ts";
import type { TestRun } from "../testing/run-tests.ts";
import { hasPassed } from "../testing/run-tests.ts";
import { emptyHome } from "./conditions/empty-home.ts";
import { asOrdinaryUser } from "./conditions/ordinary-user.ts";
import { pidOf, readLook, withHook } from "./look-record.ts";
import { isRoot, whyNoOtherUser } from "./other-user.ts";
import type { RerunOptions, Suite } from "./rerun.ts";
import { rerun, secondsOf } from "./rerun.ts";
import type { Change, Tried } from "./trial.ts";
import { freshTemp, unlessRefused } from "./trial.ts";

const MOST_FILES = 8;
/** No file is started that would, at its first speed, end after this. */
const MOST_SECONDS = 120;
const ACCESS = String.raw`chmod|chown|permi|denied|EACCES|EPERM|(un)?(read|writ)e?able|read.?only|\s-[rwx]\s`;
const USER = String.raw`\$[<>]|\b[er]?uid\b|\broot\b`;
/** What a test that only root fails is about. Matches `chmod 0`, `ok !-w $file` and `$> == 0`. */
const PRIVILEGE = new RegExp(`${ACCESS}|${USER}`, "i");

/** How long to let a file run that the time limit stopped. Undefined when it was only slow, or the last to start. */
function patienceForHang(test: TestFile, run: TestRun): number | undefined {
  const [ran, heard] = [secondsOf(test, run), test.lastHeard?.() ?? 0];
  const wasQuiet = ran - heard >= Math.max(2, ran / 2);
  if (!wasQuiet && ran < run.seconds / 2) return undefined;
  return Math.min(ran / 2, wasQuiet ? heard * 2 + 3 : 10);
}

/** Files that ended with the same words, or none, have the same cause. */
function signatureOf(test: TestFile): string | undefined {
  const words = lastWords(
    test.stderr().filter((line) => !/^\s*#/.test(line)),
    3,
  );
  const isDeath = words && test.counts.failed === 0 && test.wait;
  return isDeath ? words.replaceAll(test.name, "").replace(/0x[\da-f]+|(?<=at {2}line )\d+/g, "") : undefined;
}

/** The files worth a look: first those with no line yet, and of those with one signature, each in turn. */
function candidates(run: TestRun): TestFile[] {
  const doubt = (test: TestFile) => {
    const diagnosis = run.diagnoses.get(test);
    if (isUnfinished(test))
      return run.failures.some(({ outcome }) => outcome?.timedOut) && patienceForHang(test, run) ? 4 : 0;
    if (!diagnosis || diagnosis.isCertain) return 0;
    if (diagnosis.causes.some(({ line }) => !line)) return test.wait ? 4 : 3;
    return diagnosis.others.length ? 2 : 1;
  };
  const ranked = run.files.filter(hasFailed).map((test) => ({ test, rank: doubt(test) }));
  return ranked
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => b.rank - a.rank)
    .map(({ test }) => test);
}

/** Runs one file with the hook. A hung one is asked where it stands, just before it is stopped. */
export async function lookAt(suite: Suite, test: TestFile, changes: Change[], options: RerunOptions, runner: Runner) {
  const hangs = isUnfinished(test);
  let timer: NodeJS.Timeout | undefined;
  const asking: Change = {
    apply(trial) {
      if (!hangs || trial.platform.windows) return;
      timer = setTimeout(() => {
        const pid = pidOf(trial);
        if (pid) signalProcess(pid, `SIG${HANG_SIGNAL}`);
      }, options.seconds * 1000);
    },
  };
  const hook = withHook(hangs || Boolean((test.wait ?? 0) & 127));
  const limit = { ...options, seconds: options.seconds + (hangs ? 1 : 0) };
  const again = await rerun(suite, [test], [...changes, hook, asking], limit, runner).finally(() =>
    clearTimeout(timer),
  );
  return again && { again, look: readLook(again, again.files[0] ?? test) };
}

const endedAlike = (test: TestFile, { files: [again] }: Tried) =>
  again !== undefined &&
  (isUnfinished(test) ? isUnfinished(again) : again.counts.total === test.counts.total && again.wait === test.wait);

async function examine(
  suite: Suite,
  test: TestFile,
  hasTime: () => boolean,
  runner: Runner,
): Promise<Look | undefined> {
  const { first, buildDir, sources } = suite;
  const seconds = (isUnfinished(test) && patienceForHang(test, first)) || secondsOf(test, first) * 3 + 5;
  // What is odd in the checkout's path stays so in the copy's.
  const odd = path.dirname(buildDir.dir).replace(/^\w:|[\w./\\-]/g, "");
  const copied = await lookAt(suite, test, odd ? [{ folder: `a${odd.slice(0, 20)}z` }] : [], { seconds }, runner);
  if (copied && hasPassed(copied.again, test.name)) {
    const wasMeasured = test.setup?.().switches.some((word) => word.includes("-MDevel::Cover"));
    return { ...copied.look, thrown: [], passed: wasMeasured ? "without coverage" : "again" };
  }
  // It may need what an earlier test left, or its very folder.
  const isGood = copied && (endedAlike(test, copied.again) || isUnfinished(test));
  const seen = isGood || !hasTime() ? copied : await lookAt(suite, test, [], { seconds, inPlace: true }, runner);
  if (!seen || !endedAlike(test, seen.again)) return seen && { ...seen.look, thrown: [], stop: undefined };

  const mayBeRoot =
    isRoot() && !isUnfinished(test) && PRIVILEGE.test(sources.textOf(test.name) + lastWords(test.stderr(), 50));
  if (!mayBeRoot || !hasTime() || whyNoOtherUser(suite.place, buildDir.perl.path)) return seen.look;
  const unprivileged = await rerun(suite, [test], [freshTemp, emptyHome, asOrdinaryUser], { seconds }, runner);
  const ranAsMuch = unprivileged && unprivileged.counts.passed > test.counts.passed;
  return ranAsMuch && hasPassed(unprivileged, test.name) ? { ...seen.look, passed: "without root" } : seen.look;
}

/** Whether what `look` showed lies outside the test file, and so holds for another that ended in the same words. */
function isShared(look: Look): boolean {
  const fatal = look.thrown.findLast(({ caught }) => !caught);
  const place = look.stop ? blamedFrame(look.stop.stack)?.place : fatal && describeThrown(fatal, look).place;
  return !look.passed && place?.file?.endsWith(".t") === false;
}

/** The first run's failures, explained with what a second run shows. It has no say in the verdict. */
export async function secondLook(suite: Suite, runner: Runner): Promise<Explanation> {
  const { first } = suite;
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
      look = await unlessRefused(examine(suite, test, hasTime, runner), runner);
      if (signature && look && isShared(look)) shared.set(signature, look);
    }
    if (look) looks.set(test, look);
  }
  return looks.size ? explainAttempts(first.failures, suite.sources, looks) : first;
}
