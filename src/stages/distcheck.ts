import path from "node:path";
import { Failure, isError } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import { auditDependencies } from "../package/audit/audit.ts";
import { buildCleanCopy, type CleanCopy, testCleanCopy } from "../package/clean-run.ts";
import { type ManifestRow, OPTIONAL, readManifest } from "../package/manifest.ts";
import { type Package, pack } from "../package/pack.ts";
import { checkUnshipped } from "../package/unshipped.ts";
import type { Project } from "../project/project.ts";
import { isFile } from "../text.ts";
import { Background } from "./background.ts";
import { runnerFor, type Stage } from "./stage.ts";

export type Packing = Background<{ made: Package; copy?: CleanCopy }>;

/** Whether MANIFEST lists a file that only the build may bring. */
export function awaitsBuild({ checkout }: Job, { generated }: Project): boolean {
  const isAbsent = ({ file }: ManifestRow) => file && !OPTIONAL.test(file) && !isFile(path.join(checkout.dir, file));
  return !generated && (readManifest(checkout.dir) ?? []).some(isAbsent);
}

/** Copies the checkout at once, before a test can change it; packs and builds the tarball while other stages run. */
export function startPacking(job: Job, project: Project): Packing {
  return new Background(runnerFor(job, "distcheck"), async (runner) => {
    const made = await pack(job, project, runner);
    return {
      made,
      copy: job.options.distcheck === "true" ? await buildCleanCopy(job, project, made, runner) : undefined,
    };
  });
}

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
