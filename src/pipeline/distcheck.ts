// The distcheck stage: checks the tarball's files, and runs its tests.

import { runChecks } from "../checks/all-checks.ts";
import { howToDeclare } from "../checks/how-to-declare.ts";
import type { Finding } from "../findings/finding.ts";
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
  const shipment = { ...context, dist: project, made, prefix: tarball.prefix.path, tests: results.tests };
  const checked = runChecks(shipment);
  checked.catch(() => {}); // Awaited below.
  const tests = {
    files: options.tests.length && options.test ? selectTests(options.tests, project.buildDir.dir) : undefined,
    jobs: options.testJobs,
    secondLook: options.secondLook,
    howToDeclare: (module: string) => howToDeclare(module, "test", shipment),
    ...{ cores, toolsPrefix, checked },
  };
  const verdict = copy && (await testCleanCopy(tarball, copy, tests, results.tests, runner));
  const read = await checked;
  results.portability = verdict?.result;
  note([...read, ...(verdict?.findings.filter((item) => !read.some((other) => isSameFault(item, other))) ?? [])]);
  if (verdict?.errors.some(isError)) throw new Failure(verdict.errors);
  return made;
}

/** Whether a rerun has only shown what reading the files has told already. */
function isSameFault(shown: Finding, read: Finding): boolean {
  if (shown.module) return shown.module === read.module && read.level !== "notice";
  return shown.code === "needs-dot-in-inc" && read.code === "dot-in-inc" && shown.file === read.file;
}
