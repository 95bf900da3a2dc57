// Runs tests under the real harness, and explains what failed.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { proveCommand } from "../builders/prove.ts";
import type { Explanation, FailedCommand } from "../diagnose/failed-run.ts";
import { explainFailures } from "../diagnose/failed-run.ts";
import { failedFilesIn, skippedFilesIn } from "../diagnose/harness-log.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { Counts, SkippedFile, TestFile } from "../diagnose/test-file.ts";
import { hasFailed, hasProblems, isUnfinished } from "../diagnose/test-file.ts";
import { Failure } from "../findings/finding.ts";
import { HELPERS } from "../perl/helper.ts";
import type { Command } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import type { Outcome, Runner } from "../system/runner.ts";
import { noCounts, readRecords, skippedFilesAmong } from "./records.ts";
import { selectionVariables, type TestSelection } from "./selection.ts";
import { testScriptRun } from "./test-script.ts";

export interface TestPlan {
  /** The builder's own test command. */
  target?: (buildDir: BuildDir) => Command;
  /** Files to run with prove, after the target if there is one. */
  files: string[];
  jobs: number;
  selection?: TestSelection;
  /** Starts each command in another way. */
  wrap?(command: Command): Command;
}

/** What a run of the harness gave, with no explanation. */
export interface HarnessRun {
  ok: boolean;
  files: TestFile[];
  counts: Counts & { files: number };
  skipped: SkippedFile[];
  /** The commands that failed. */
  failures: FailedCommand[];
  /** False when the harness kept no records, as Test::Harness before 3.18 does not. `files` then has only the failed. */
  observed: boolean;
  /** What the first command got, and when: in milliseconds since 1970. */
  env: Env;
  started: number;
  seconds: number;
}

export interface TestRun extends HarnessRun, Explanation {}

/** Whether the run shows that this file passed. */
export function hasPassed({ ok, files, observed }: HarnessRun, name: string): boolean {
  const own = files.filter((file) => file.name === name);
  if (own.length) return !own.some((file) => hasFailed(file) || file.cutOff);
  // With no records, a file has passed if the harness went through them all and did not name it.
  return !observed && (ok || (files.length > 0 && files.every(({ wait }) => wait !== undefined)));
}

function harnessEnv({ env, platform }: BuildDir, records: string, { jobs, selection }: TestPlan): Env {
  const options = (env.HARNESS_OPTIONS ?? "").split(":").filter((option) => option && !/^-?j\d*$/.test(option));
  return {
    ...env,
    ...selectionVariables(selection),
    HARNESS_OPTIONS: [...options, ...(jobs > 1 ? [`j${jobs}`] : [])].join(":") || undefined,
    HARNESS_SUBCLASS: "DistBuild::Harness",
    DIST_BUILD_SUBCLASS: env.HARNESS_SUBCLASS,
    DIST_BUILD_RECORDS: records,
    DIST_BUILD_HELPERS: HELPERS,
    PERL5LIB: joinList([...splitList(env.PERL5LIB, platform), HELPERS], platform),
  };
}

/** Runs the tests and explains what failed. If the run is cancelled, the failures so far are still reported. */
export async function runTests(
  plan: TestPlan,
  buildDir: BuildDir,
  runner: Runner,
  sources: SourceMap,
): Promise<TestRun> {
  const run = await runHarness(plan, buildDir, runner, (failures) => {
    const { findings } = explainFailures(failures, sources);
    if (findings.length) throw new Failure(findings);
  });
  return explainRun(run, sources);
}

export const explainRun = (run: HarnessRun, sources: SourceMap): TestRun => ({
  ...run,
  ...explainFailures(run.failures, sources),
});

/** Runs the tests and explains nothing. The run passes only when the exit code and the records agree. */
export async function runHarness(
  plan: TestPlan,
  buildDir: BuildDir,
  runner: Runner,
  onInterrupt?: (failures: FailedCommand[]) => void,
): Promise<HarnessRun> {
  const started = Date.now();
  const counts = { files: 0, ...noCounts() };
  const files: TestFile[] = [];
  const failures: FailedCommand[] = [];
  const skipped: SkippedFile[] = [];
  let observed = true;
  const proveFiles = (where: BuildDir) => proveCommand(where, plan.files, plan.jobs);
  for (const commandFor of [plan.target, plan.files.length ? proveFiles : undefined]) {
    if (!commandFor) continue;
    const records = fs.mkdtempSync(path.join(buildDir.scratch, "tests-"));
    const command = commandFor({ ...buildDir, env: harnessEnv(buildDir, records, plan) });
    const outcome = await runner.run(plan.wrap?.(command) ?? command).catch((error) => {
      const failed = runner.settings.signal.aborted ? readRecords(records, buildDir.dir).filter(hasProblems) : [];
      onInterrupt?.([...failures, { files: failed }]);
      throw error;
    });
    const recorded = readRecords(records, buildDir.dir);
    const script = fs.existsSync(path.join(buildDir.dir, "test.pl")) ? testScriptRun(outcome) : undefined;
    const known = script ? [...recorded, script] : recorded;
    const isSummed = recorded.length === 0 && addSummary(counts, outcome);
    const logged = recorded.length === 0 && (isSummed || !outcome.ok) ? loggedFailures(outcome, buildDir.dir) : [];
    const ran = [...logged, ...known];
    // A summary has already counted the files that were read from the log.
    for (const file of isSummed ? known : ran) {
      counts.files++;
      for (const key of Object.keys(file.counts) as (keyof Counts)[]) counts[key] += file.counts[key];
    }
    observed &&= !isSummed && logged.length === 0;
    files.push(...ran);
    skipped.push(...(isSummed ? skippedFilesIn(outcome.lines()) : []), ...skippedFilesAmong(known));
    if (outcome.ok && !ran.some(hasProblems)) continue;
    failures.push({ outcome, files: ran });
    if (outcome.timedOut || plan.selection?.bail) break;
  }
  const seconds = (Date.now() - started) / 1000;
  return { ok: failures.length === 0, files, counts, skipped, failures, observed, env: buildDir.env, started, seconds };
}

/** Any command may hang after a line with dots in it, so a file that was running must exist. */
const loggedFailures = (outcome: Outcome, dir: string): TestFile[] =>
  failedFilesIn(outcome.lines(), outcome.timedOut).filter(
    (test) => !isUnfinished(test) || fs.existsSync(path.join(dir, test.name)),
  );

/** Adds the counts of a harness that we could not record, from its summary. False when there is none. */
function addSummary(counts: TestRun["counts"], outcome: Outcome): boolean {
  const text = outcome.lines().slice(-200).join("\n");
  const [, files, total] =
    /^Files=(\d+), Tests=(\d+)/m.exec(text) ??
    /^Failed \d+\/(\d+) test scripts.* \d+\/(\d+) subtests/m.exec(text) ??
    [];
  if (!files) return false;
  const failed = Number(/(\d+)\/\d+ subtests failed/.exec(text)?.[1] ?? 0);
  counts.files += Number(files);
  counts.total += Number(total);
  counts.failed += failed;
  counts.passed += Number(total) - failed;
  return true;
}
