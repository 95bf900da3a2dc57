// The test stage: the checkout's tests, which give the verdict.

import fs from "node:fs";
import path from "node:path";
import { perlWarnings } from "../diagnose/warnings.ts";
import { Failure } from "../findings/finding.ts";
import { withTools } from "../prereqs/tools.ts";
import { placeForTrials } from "../reruns/other-user.ts";
import type { Suite } from "../reruns/rerun.ts";
import { walk } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import type { Buildable } from "../testing/configure-and-build.ts";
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

function suiteOf(context: RunContext, project: Project, first: TestRun) {
  const { checkout, originals, scratch, host } = context;
  const { generated } = project;
  const origin = generated
    ? { files: walk(generated), originalOf: (file: string) => path.join(generated, file) }
    : { files: checkout.files, originalOf: (file: string) => originals.copyOf(file), root: checkout.root };
  const env = withTools(project.buildDir.env, context.toolsPrefix, context.platform);
  const buildDir = { ...project.buildDir, env };
  return { ...project, ...origin, buildDir, first, place: placeForTrials(scratch, host.temp) };
}

export async function test(context: RunContext, project: Project, { runner, results, note }: Stage): Promise<void> {
  const { options } = context;
  const plan = planTests(context, project);
  const tooled = withTools(project.buildDir.env, context.toolsPrefix, context.platform);
  let database = "";
  function measured(env: Env): Env {
    if (options.coverage === undefined) return env;
    database = fs.mkdtempSync(path.join(context.scratch, "cover-"));
    return coverageEnv(env, database);
  }

  const work = () => runTests(plan, { ...project.buildDir, env: measured(tooled) }, runner, project.sources);
  let run = await (context.host.interactive ? work() : context.originals.watching(work));
  let tested: Buildable = project;
  results.tests = run;
  if (!run.ok) {
    let suite: Suite = suiteOf(context, project, run);
    try {
      if (plan.jobs > 1 && !run.findings.some(({ code }) => code === "timeout")) {
        const { rerunSerially } = await import("../reruns/parallel-failures.ts");
        const retry = { plan, build: context.build, mayRepeat: options.secondLook, measured };
        const serial = await rerunSerially(suite, retry, runner);
        note(serial.findings);
        [suite, tested, run] = [serial.suite, serial.suite, serial.suite.first];
      }
      if (!run.ok && options.secondLook) {
        const { secondLook } = await import("../reruns/second-look.ts");
        run = { ...run, ...(await secondLook(suite, runner)) };
      }
    } catch (error) {
      if (!context.signal.aborted) throw error; // On Ctrl-C, what had failed is still shown.
    }
    results.tests = run;
    if (!run.ok) throw new Failure(run.findings);
  }

  const { builder, buildDir, sources } = tested;
  const built = {
    dir: buildDir.dir,
    files: context.checkout.files,
    builder: builder.name,
    script: builder.script?.file,
  };
  note([...testsNotRun(run, built, plan.target !== undefined), ...perlWarnings(run.files, sources)]);
  if (options.coverage === undefined) return;
  results.coverage = await readCoverage({ ...context, env: tooled }, database, buildDir.dir, sources);
  note(judgeCoverage(results.coverage, options.coverage));
}
