// The test stage: the checkout's tests, which give the verdict.

import fs from "node:fs";
import path from "node:path";
import type { Buildable } from "../build/configure-and-build.ts";
import type { BuildDir } from "../builders/builder.ts";
import { perlWarnings } from "../diagnose/warnings.ts";
import { Failure } from "../findings/finding.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Env } from "../system/platform.ts";
import { coverageEnv, judgeCoverage, readCoverage, xsCountsOf } from "../testing/coverage.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { runTests } from "../testing/run-tests.ts";
import { declaredJobs, selectionVariables, selectTests, testsUnder } from "../testing/selection.ts";
import { testsNotRun } from "../testing/tests-not-run.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export function planTests({ options, env, cores, host }: RunContext, { builder, buildDir }: Project): TestPlan {
  const { shard } = options;
  const { test: testCommand } = builder;
  const target =
    testCommand && !options.tests.length
      ? (where: BuildDir) => testCommand(where, shard && shard.index > 1)
      : undefined;
  const chosen = target
    ? []
    : options.tests.length
      ? selectTests(options.tests, buildDir.dir)
      : testsUnder(buildDir.dir, "t");
  const files = [...new Set([...chosen, ...(options.authorTests ? testsUnder(buildDir.dir, "xt") : [])])];
  return {
    target,
    files,
    selection: { ...host.selection, shard },
    jobs: options.testJobs ?? declaredJobs(buildDir.dir, env, cores),
  };
}

export async function test(context: RunContext, project: Project, stage: Stage): Promise<void> {
  const { runner, results, note } = stage;
  const { options, perl, platform, signal } = context;
  const plan = planTests(context, project);
  // The arguments go into the environment, where every rerun gets them too.
  const tooled = withTools(
    { ...project.buildDir.env, ...selectionVariables({ args: context.host.selection?.args }) },
    context.toolsPrefix,
    context.platform,
  );
  let database = "";
  function measured(env: Env): Env {
    if (options.coverage === undefined) return env;
    database = fs.mkdtempSync(path.join(context.scratch, "cover-"));
    return coverageEnv(env, database);
  }

  const work = () => runTests(plan, { ...project.buildDir, env: measured(tooled) }, runner, project.sources);
  const first = await (context.host.interactive ? work() : context.originals.watching(work));
  results.tests = first;

  async function judge(run: TestRun, { builder, buildDir, sources }: Buildable): Promise<void> {
    results.tests = run;
    if (!run.ok) throw new Failure(run.findings);
    const built = {
      dir: buildDir.dir,
      files: context.checkout.files,
      builder: builder.name,
      script: builder.script?.file,
    };
    note([
      ...(options.shard ? [] : testsNotRun(run, built, plan.target !== undefined)),
      ...perlWarnings(run.files, sources),
    ]);
    if (options.coverage === undefined) return;
    const ofPerl = await readCoverage({ perl, platform, signal, env: tooled }, database, buildDir.dir, sources);
    const { readXsCoverage } = await import("../testing/coverage-xs.ts");
    results.coverage = [
      ...ofPerl,
      ...(await readXsCoverage(xsCountsOf(database), project.buildDir, project.sources, signal)),
    ];
    if (!options.shard) note(judgeCoverage(ofPerl, options.coverage));
  }
  if (first.ok && plan.jobs === 1) return judge(first, project);
  const { afterFirstRun } = await import("./test-failure.ts");
  await afterFirstRun(context, project, { run: first, plan, env: tooled, measured }, stage, judge);
}
