// Tells a test that cannot run beside others from one that is merely unsteady.

import type { BuildSettings } from "../build/configure-and-build.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import { hasFailed } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { listSome } from "../system/text.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { hasPassed } from "../testing/run-tests.ts";
import type { Suite } from "./rerun.ts";
import { rerun, rerunAll, secondsOf } from "./rerun.ts";
import type { Change } from "./trial.ts";
import { freshTemp } from "./trial.ts";

export const withJobs = (jobs: number): Change => ({
  apply(trial) {
    trial.jobs = jobs;
  },
});

/** `failed`, and the files of their harness that ran at the same time as any of them, in the order they started. */
export function ranBeside(failed: TestFile[], run: TestRun): TestFile[] {
  const span = (test: TestFile) => [test.started ?? 0, (test.started ?? 0) + secondsOf(test, run) * 1000] as const;
  const overlap = (a: TestFile, b: TestFile) => span(a)[0] <= span(b)[1] && span(b)[0] <= span(a)[1];
  return run.files.filter((test) => test.folder === failed[0]?.folder && failed.some((other) => overlap(test, other)));
}

/** The first of a run's errors that this file met. */
export const errorOf = (test: TestFile, run: TestRun): Finding | undefined =>
  run.diagnoses.get(test)?.causes.find(isError);

/** The finding for files that failed once, and passed each time that they were run again. */
export function unsteady(
  tests: TestFile[],
  { first, sources }: Pick<Suite, "first" | "sources">,
  how: string,
): Finding[] {
  return tests.slice(0, 10).map((test) => {
    const error = errorOf(test, first);
    const message = `${test.name} is flaky: it failed once, and passed when run again ${how}.\n${error?.message ?? ""}`;
    return finding(
      "unsteady-test",
      message.trim(),
      error?.file === test.name ? { file: error.file, line: error.line } : sources.locate(test.name),
    );
  });
}

/** The warnings for what failed in the suite's first run, with `jobs` at once, and passed in `serial`. */
async function parallelFailures(
  suite: Suite,
  serial: TestRun,
  jobs: number,
  mayRepeat: boolean,
  runner: Runner,
): Promise<Finding[]> {
  const { first, sources } = suite;
  const failed = first.files.filter((test) => hasFailed(test) && hasPassed(serial, test.name));
  if (failed.length === 0 && !serial.ok) return [];
  if (mayRepeat && failed.length) {
    const group = ranBeside(failed, first);
    const seconds = group.reduce((sum, test) => sum + secondsOf(test, first), 0) * 2 + 5;
    runner.log(`Running ${listSome(failed.map(({ name }) => name))} beside the same files again.`);
    const again = await rerun(suite, group, [freshTemp, withJobs(jobs)], { seconds }, runner);
    const failsAgain = again?.files.some((test) => hasFailed(test) && hasPassed(serial, test.name));
    if (again && !failsAgain) return unsteady(failed, suite, `alone, and with ${jobs} test jobs`);
  }
  const names = failed.map(({ name }) => name);
  const message = `${listSome(names) || "The tests"} failed with ${jobs} test jobs, and passed when run serially.`;
  return [finding("parallel-only", message, names[0] ? sources.locate(names[0]) : undefined)];
}

export interface Retry {
  plan: TestPlan;
  build: BuildSettings;
  /** Whether a test may be run once more, only to learn why it failed. */
  mayRepeat: boolean;
  /** Adds coverage to an environment. */
  measured(env: Env): Env;
}

/** Runs a suite that failed in parallel again, one file at a time and from a clean state. That run gives the verdict. */
export async function rerunSerially(parallel: Suite, { plan, build, mayRepeat, measured }: Retry, runner: Runner) {
  runner.log("Running the tests again, one at a time, in a fresh copy.");
  const coverage: Change = { apply: ({ env }) => Object.assign(env, measured(env)) };
  const suite = await rerunAll(parallel, plan, [freshTemp, coverage], build, runner);
  return { suite, findings: await parallelFailures(parallel, suite.first, plan.jobs, mayRepeat, runner) };
}
