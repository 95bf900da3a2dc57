import { Failure, isError } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import { auditDependencies } from "../package/audit/audit.ts";
import { testCleanCopy } from "../package/clean-run.ts";
import type { Package } from "../package/pack.ts";
import { checkUnshipped } from "../package/unshipped.ts";
import type { Project } from "../project/project.ts";
import type { Packing } from "./packing.ts";
import type { Stage } from "./stage.ts";

export async function distcheck(
  job: Job,
  project: Project,
  packing: Packing,
  { runner, results, note }: Stage,
): Promise<Package> {
  const { made, copy } = await packing.join();
  results.tarball = made.tarball;
  note(made.findings);
  if (!project.generated) note(await checkUnshipped(job, new Set(made.files)));
  const audit = auditDependencies(job, project, made, results.tests);
  audit.catch(() => {}); // Awaited below.
  const failures = copy ? await testCleanCopy(job, project, made, copy, results.tests, runner) : [];
  note(await audit);
  if (failures.some(isError)) throw new Failure(failures);
  return made;
}
