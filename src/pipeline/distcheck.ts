// The distcheck stage: checks the tarball's files, and runs its tests.

import { runChecks } from "../checks/all-checks.ts";
import { Failure, isError } from "../findings/finding.ts";
import { testCleanCopy } from "../reruns/tarball-run.ts";
import type { PackedDist } from "../tarball/pack.ts";
import { selectTests } from "../testing/selection.ts";
import type { Project, RunContext } from "./context.ts";
import type { Packing } from "./packing.ts";
import type { Stage } from "./stage.ts";

export async function distcheck(
  context: RunContext,
  project: Project,
  packing: Packing,
  { runner, results, note }: Stage,
): Promise<PackedDist> {
  const { options, cores, toolsPrefix } = context;
  const { tarball, copy } = await packing.join();
  const { made } = tarball;
  results.tarball = made.tarball;
  note(made.findings);
  const checked = runChecks({ ...context, dist: project, made, prefix: tarball.prefix.path, tests: results.tests });
  checked.catch(() => {}); // Awaited below.
  const files = options.tests.length && options.test ? selectTests(options.tests, project.buildDir.dir) : undefined;
  const tests = { files, jobs: options.testJobs, cores, toolsPrefix };
  const failures = copy ? await testCleanCopy(tarball, copy, tests, results.tests, runner) : [];
  note(await checked);
  if (failures.some(isError)) throw new Failure(failures);
  return made;
}
