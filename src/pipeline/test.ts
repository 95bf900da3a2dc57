// The test stage: the checkout's tests, which give the verdict.

import fs from "node:fs";
import path from "node:path";
import { hasProblems } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
import { Failure, finding } from "../findings/finding.ts";
import { withTools } from "../prereqs/tools.ts";
import { listSome } from "../system/text.ts";
import { coverageEnv, judgeCoverage, readCoverage } from "../testing/coverage.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { runTests } from "../testing/run-tests.ts";
import { declaredJobs, selectTests, testsUnder } from "../testing/selection.ts";
import { testsNotRun } from "../testing/tests-not-run.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

function planTests({ options, env, cores }: RunContext, { builder, buildDir }: Project): TestPlan {
  const target = options.tests.length ? undefined : builder.test;
  const chosen = target
    ? []
    : options.tests.length
      ? selectTests(options.tests, buildDir.dir)
      : testsUnder(buildDir.dir, "t");
  const files = [...new Set([...chosen, ...(options.authorTests ? testsUnder(buildDir.dir, "xt") : [])])];
  return { target, files, jobs: options.testJobs ?? declaredJobs(buildDir.dir, env, cores) };
}

function parallelOnly(parallel: TestRun, serial: TestRun, jobs: number, { sources }: Project): Finding[] {
  const passed = new Set(
    serial.files.filter((file) => file.wait !== undefined && !hasProblems(file)).map(({ name }) => name),
  );
  const names = parallel.files.filter((file) => hasProblems(file) && passed.has(file.name)).map(({ name }) => name);
  if (names.length === 0 && !serial.ok) return [];
  const message = `${listSome(names) || "The tests"} failed with ${jobs} test jobs, and passed when run serially.`;
  return [finding("parallel-only", message, names[0] ? sources.locate(names[0]) : undefined)];
}

export async function test(context: RunContext, project: Project, { runner, results, note }: Stage): Promise<void> {
  const { buildDir, sources, builder } = project;
  const { coverage } = context.options;
  const plan = planTests(context, project);
  const tooled = withTools(buildDir.env, context.toolsPrefix, context.platform);
  async function attempt(jobs: number) {
    const database = fs.mkdtempSync(path.join(context.scratch, "cover-"));
    const env = coverage === undefined ? tooled : coverageEnv(tooled, database);
    const work = () => runTests({ ...plan, jobs }, { ...buildDir, env }, runner, sources);
    results.tests = await (context.host.interactive ? work() : context.originals.watching(work));
    return { run: results.tests, database };
  }

  const first = await attempt(plan.jobs);
  const worthRetrying = !first.run.ok && plan.jobs > 1 && !first.run.findings.some(({ code }) => code === "timeout");
  if (worthRetrying) runner.log("Running the tests again, one at a time.");
  const { run, database } = worthRetrying ? await attempt(1) : first;
  if (worthRetrying) note(parallelOnly(first.run, run, plan.jobs, project));
  if (!run.ok) throw new Failure(run.findings);

  const built = {
    dir: buildDir.dir,
    files: context.checkout.files,
    builder: builder.name,
    script: builder.script?.file,
  };
  note(testsNotRun(run, built, plan.target !== undefined));
  if (coverage === undefined) return;
  results.coverage = await readCoverage({ ...context, env: tooled }, database, buildDir.dir, sources);
  note(judgeCoverage(results.coverage, coverage));
}
