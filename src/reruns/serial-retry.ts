// After a parallel run that failed, or whose pass is in doubt, runs the suite one file at a time, as `make test` does.

import fs from "node:fs";
import path from "node:path";
import { hasFailed, type TestFile } from "../diagnose/test-file.ts";
import { type Finding, finding } from "../findings/finding.ts";
import { entriesOf, realPath } from "../system/files.ts";
import { listSome, readSource } from "../system/text.ts";
import { explainRun, type HarnessRun, hasPassed, type TestPlan } from "../testing/run-tests.ts";
import { freshTemp, type SandboxChange } from "./change.ts";
import { flakyFindings } from "./flaky.ts";
import { originOf, probe, ranBeside, rerun, runningAt, type Suite, secondsOf } from "./rerun.ts";
import { NoSandbox, type Sandbox, withSandbox } from "./sandbox.ts";
import { firstTestStart, timesOfChanges } from "./tested-dir.ts";

function requestFor(tests: TestFile[], first: HarnessRun, jobs = 1) {
  const seconds = tests.reduce((sum, test) => sum + secondsOf(test, first), 0) * 2 + 5;
  return { tests, changes: [freshTemp, { jobs }], seconds };
}

/** Runs the builder's whole test command in a fresh copy, or in place if none can be made, and gives it to `use`. */
export async function rerunSerially<T>(
  suite: Suite,
  plan: TestPlan,
  coverage: SandboxChange,
  use: (serial: Suite) => Promise<T>,
): Promise<T> {
  const { builder, buildDir } = suite.built;
  suite.runner.log("Running the tests again, one at a time, in a fresh copy.");
  // A build file that names its own folder would test the old one. The last two parts stay the same through a symlink.
  const ending = (realPath(buildDir.dir) ?? buildDir.dir).split(path.sep).slice(-2).join("/");
  const buildFile = builder.script ? readSource(buildDir.dir, builder.script.product) : "";
  const changes = [freshTemp, coverage, { needsRebuild: buildFile.replace(/\\+/g, "/").includes(ending) }];
  async function work(built: Sandbox): Promise<T> {
    if (built.buildErrors.length) throw new NoSandbox("The copy does not build.");
    return use({ ...suite, built, first: explainRun(await built.test(plan, suite.runner), built.sources) });
  }
  return withSandbox(originOf(suite), changes, work).catch((error) => {
    if (!(error instanceof NoSandbox)) throw error;
    return withSandbox(originOf(suite, true), [freshTemp, coverage], work);
  });
}

/** The warnings for files that failed in the parallel run and passed in `serial`. */
export async function parallelFailures(suite: Suite, serial: HarnessRun, jobs: number, mayRepeat: boolean) {
  const { first, built, runner } = suite;
  const failed = first.files.filter((test) => hasFailed(test) && hasPassed(serial, test.name));
  if (failed.length === 0 && !serial.ok) return [];
  const names = failed.map(({ name }) => name);
  if (mayRepeat && failed.length) {
    runner.log(`Running ${listSome(names)} beside the same files again.`);
    const group = ranBeside(failed, first);
    const watched = group.filter(({ name }) => hasPassed(serial, name));
    const answer = await probe(suite, requestFor(group, first, jobs), watched);
    if (answer === "passes") return flakyFindings(failed, built.sources);
  }
  const message = `${listSome(names) || "The tests"} failed with ${jobs} test jobs, and passed when run serially.`;
  return [finding("parallel-only", message, names[0] ? built.sources.locate(names[0]) : undefined)];
}

/**
 * After a parallel run that passed, the files that fail when they wait for the files before them, and pass alone.
 * One test affects a later one through what it leaves behind, so only files that were running then are run again.
 */
export async function brokenByEarlierFiles(suite: Suite, temp: string): Promise<string[]> {
  const { first, originals, built, runner } = suite;
  const inTemp = entriesOf(temp)
    .filter(({ name }) => !/^dist-(build|rerun)-/.test(name))
    .flatMap(({ name }) => fs.lstatSync(path.join(temp, name), { throwIfNoEntry: false })?.birthtimeMs ?? []);
  const inFolder = timesOfChanges({ ...originals, dir: built.buildDir.dir, since: firstTestStart(first) });
  const group = ranBeside(runningAt([...inFolder, ...inTemp], first), first);
  if (group.length < 2) return [];
  runner.log(`A test left files behind. Running ${listSome(group.map(({ name }) => name))} again, one at a time.`);
  const failed = await rerun(suite, requestFor(group, first), (run) => run.files.filter(hasFailed));
  const broken: string[] = [];
  for (const test of failed) if ((await probe(suite, requestFor([test], first))) === "passes") broken.push(test.name);
  return broken;
}

/** The error for those of `names` that failed in the serial run too. */
export function serialFailures({ first, built }: Suite, names: string[], jobs: number): Finding[] {
  const failed = names.filter((name) => !hasPassed(first, name));
  const message = `${listSome(failed)} passed with ${jobs} test jobs, but failed when the files ran one at a time, as they do under \`make test\`.`;
  return failed[0] ? [finding("fails-serially", message, built.sources.locate(failed[0]))] : [];
}
