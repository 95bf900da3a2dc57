import fs from "node:fs";
import path from "node:path";
import { Failure, type Finding, finding } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Project } from "../project/project.ts";
import { coverageEnv, judgeCoverage, readCoverage } from "../testing/coverage.ts";
import { hasProblems } from "../testing/records.ts";
import { runTests, type TestPlan, type TestRun } from "../testing/run.ts";
import { declaredJobs, selectTests, testsUnder } from "../testing/selection.ts";
import { silentPasses } from "../testing/silent.ts";
import { listSome } from "../text.ts";
import type { Stage } from "./stage.ts";

function planTests({ options, env, cores }: Job, { builder, site }: Project): TestPlan {
  const target = options.tests.length ? undefined : builder.test;
  const chosen = target ? [] : options.tests.length ? selectTests(options.tests, site.dir) : testsUnder(site.dir, "t");
  const files = [...new Set([...chosen, ...(options.authorTests ? testsUnder(site.dir, "xt") : [])])];
  return { target, files, jobs: options.testJobs ?? declaredJobs(site.dir, env, cores) };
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

export async function test(job: Job, project: Project, { runner, results, note }: Stage): Promise<void> {
  const { site, sources, builder } = project;
  const { coverage } = job.options;
  const plan = planTests(job, project);
  const tooled = withTools(site.env, job);
  async function attempt(jobs: number) {
    const database = fs.mkdtempSync(path.join(job.scratch, "cover-"));
    const env = coverage === undefined ? tooled : coverageEnv(tooled, database);
    const work = () => runTests({ ...plan, jobs }, { ...site, env }, runner, sources);
    results.tests = await (job.host.interactive ? work() : job.originals.watching(work));
    return { run: results.tests, database };
  }

  const first = await attempt(plan.jobs);
  const worthRetrying = !first.run.ok && plan.jobs > 1 && !first.run.findings.some(({ code }) => code === "timeout");
  if (worthRetrying) runner.log("Running the tests again, one at a time.");
  const { run, database } = worthRetrying ? await attempt(1) : first;
  if (worthRetrying) note(parallelOnly(first.run, run, plan.jobs, project));
  if (!run.ok) throw new Failure(run.findings);

  const built = { dir: site.dir, files: job.checkout.files, builder: builder.name, script: builder.script?.file };
  note(silentPasses(run, built, plan.target !== undefined));
  if (coverage === undefined) return;
  results.coverage = await readCoverage({ ...job, env: tooled }, database, site.dir, sources);
  note(judgeCoverage(results.coverage, coverage));
}
