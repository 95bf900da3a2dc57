// Runs tests under the real harness, and explains what failed.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { proveCommand } from "../builders/prove.ts";
import { failureBlocks, innermost } from "../diagnose/assertions.ts";
import { diagnoseCommand, timeoutFinding } from "../diagnose/failed-command.ts";
import type { Diagnosis } from "../diagnose/failed-test.ts";
import { blockFinding, diagnoseTest } from "../diagnose/failed-test.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { Counts, TestFile } from "../diagnose/test-file.ts";
import { hasProblems } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, placeText } from "../findings/finding.ts";
import { HELPERS } from "../perl/helper.ts";
import type { Command } from "../system/child.ts";
import { LIMITS } from "../system/limits.ts";
import type { Env } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import type { Outcome, Runner } from "../system/runner.ts";
import { count } from "../system/text.ts";
import { noCounts, readRecords } from "./records.ts";
import { testScriptRun } from "./test-script.ts";

export interface TestPlan {
  /** The builder's own test command. */
  target?: (buildDir: BuildDir) => Command;
  /** Files to run with prove, after the target if there is one. */
  files: string[];
  jobs: number;
}

export interface TestRun {
  ok: boolean;
  files: TestFile[];
  counts: Counts & { files: number };
  diagnoses: Map<TestFile, Diagnosis>;
  /** Why it failed; empty when it passed. */
  findings: Finding[];
  /** False when the harness kept no records, as Test::Harness 2 does not. */
  observed: boolean;
  seconds: number;
}

function harnessEnv({ env, platform }: BuildDir, records: string, jobs: number): Env {
  const options = (env.HARNESS_OPTIONS ?? "").split(":").filter((option) => option && !/^-?j\d*$/.test(option));
  return {
    ...env,
    HARNESS_OPTIONS: [...options, ...(jobs > 1 ? [`j${jobs}`] : [])].join(":") || undefined,
    HARNESS_SUBCLASS: "DistBuild::Harness",
    DIST_BUILD_SUBCLASS: env.HARNESS_SUBCLASS,
    DIST_BUILD_RECORDS: records,
    DIST_BUILD_HELPERS: HELPERS,
    PERL5LIB: joinList([...splitList(env.PERL5LIB, platform), HELPERS], platform),
  };
}

/** Runs tests under the real harness, and passes only when the exit code and the records agree. */
export async function runTests(
  plan: TestPlan,
  buildDir: BuildDir,
  runner: Runner,
  sources: SourceMap,
): Promise<TestRun> {
  const started = performance.now();
  const run: TestRun = {
    ok: true,
    files: [],
    counts: { files: 0, ...noCounts() },
    diagnoses: new Map(),
    findings: [],
    observed: true,
    seconds: 0,
  };
  const proveFiles = (where: BuildDir) => proveCommand(where, plan.files, plan.jobs);
  for (const command of [plan.target, plan.files.length ? proveFiles : undefined]) {
    if (!command) continue;
    const records = fs.mkdtempSync(path.join(buildDir.scratch, "tests-"));
    const outcome = await runner.run(command({ ...buildDir, env: harnessEnv(buildDir, records, plan.jobs) }));
    const recorded = readRecords(records, buildDir.dir);
    const script = fs.existsSync(path.join(buildDir.dir, "test.pl")) ? testScriptRun(outcome) : undefined;
    const files = script ? [...recorded, script] : recorded;
    run.files.push(...files);
    if (recorded.length === 0) addUnobserved(run, outcome);
    if (outcome.ok && !files.some(hasProblems)) continue;
    run.ok = false;
    run.findings = run.findings.concat(explain(outcome, files, run.diagnoses, sources));
    if (outcome.timedOut) break;
  }
  for (const { counts } of run.files) {
    run.counts.files++;
    for (const key of Object.keys(counts) as (keyof Counts)[]) run.counts[key] += counts[key];
  }
  return { ...run, findings: mergeCauses(run.findings), seconds: (performance.now() - started) / 1000 };
}

/** The counts of a harness that we could not record, from its summary. */
function addUnobserved(run: TestRun, outcome: Outcome): void {
  const text = outcome.lines().slice(-200).join("\n");
  const [, files, total] =
    /^Files=(\d+), Tests=(\d+)/m.exec(text) ??
    /^Failed \d+\/(\d+) test scripts.* \d+\/(\d+) subtests/m.exec(text) ??
    [];
  if (!files) return;
  const failed = Number(/(\d+)\/\d+ subtests failed/.exec(text)?.[1] ?? 0);
  run.observed = false;
  run.counts.files += Number(files);
  run.counts.total += Number(total);
  run.counts.failed += failed;
  run.counts.passed += Number(total) - failed;
}

function explain(
  outcome: Outcome,
  files: TestFile[],
  diagnoses: Map<TestFile, Diagnosis>,
  sources: SourceMap,
): Finding[] {
  const findings: Finding[] = [];
  const running = files.filter(({ wait, bailOut }) => wait === undefined && bailOut === undefined);
  if (outcome.timedOut) {
    for (const { name } of running) {
      findings.push(
        finding("timeout", `${name} was still running at the time limit of ${outcome.limit} s.`, sources.locate(name)),
      );
    }
    if (running.length === 0) findings.push(timeoutFinding(outcome));
  }
  for (const test of files.filter((file) => hasProblems(file) && !running.includes(file))) {
    const diagnosis = diagnoseTest(test, sources);
    const all = [...diagnosis.causes];
    const withinLimit = findings.length < LIMITS.failuresPerRun;
    if (withinLimit) diagnoses.set(test, diagnosis);
    const more = test.counts.failed - diagnosis.assertions.size;
    if (more > 0 && !diagnosis.explainsAll)
      all.push(
        finding("test-failed", `${count(more, "more assertion")} failed in ${test.name}.`, sources.locate(test.name)),
      );
    const named = all.map((item) => (item.file === test.name ? item : { ...item, seenBy: test.name }));
    findings.push(...(withinLimit ? named : named.slice(0, 1)));
  }
  if (findings.length) return findings;
  const blocks = innermost(failureBlocks(outcome.lines())).flatMap(({ causes }) => causes);
  if (blocks.length) return blocks.slice(0, LIMITS.failuresPerRun).map((block) => blockFinding(block, sources, {}));
  return diagnoseCommand(outcome, sources, "test-failed");
}

/** One cause that many test files meet outside themselves is one finding, which names them. */
function mergeCauses(findings: (Finding & { seenBy?: string })[]): Finding[] {
  const merged = new Map<unknown, { item: Finding; tests: Set<string> }>();
  for (const { seenBy, ...item } of findings) {
    // use_ok and a plain `use` meet one compile error under two codes.
    const key = seenBy ? `${placeText(item)} ${item.message.split(/\n| line \d+/, 1)[0]}` : item;
    const entry = merged.get(key) ?? { item, tests: new Set() };
    if (seenBy) entry.tests.add(seenBy);
    merged.set(key, entry);
  }
  const widestFirst = [...merged.values()].sort((a, b) => b.tests.size - a.tests.size);
  return widestFirst.map(({ item, tests }) => (tests.size ? { ...item, seenIn: [...tests] } : item));
}
