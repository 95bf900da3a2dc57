// Releases a given tarball, or given bundles. It installs nothing, and runs none of their code.

import { releasingToolOf } from "../builders/authoring-tool.ts";
import { Failure, failure } from "../findings/finding.ts";
import { findPerl } from "../perl/find.ts";
import { isBundleName } from "../project/output-files.ts";
import { stemOf } from "../release/candidate.ts";
import { archivesIn, openBundle, requireSameRelease } from "../release/given-archives.ts";
import { candidateOf, packingFaults } from "../release/given-candidate.ts";
import { type ReleasePlan, requireBundleRelease } from "../release/plan.ts";
import type { Results } from "../report/results.ts";
import type { GivenTarball } from "../tarball/given.ts";
import { checkAndPublish, publishApplication } from "./release.ts";
import type { RunRequest } from "./source.ts";
import { runStage } from "./stage.ts";

/** Perl compares the versions. It reads none of the given files. */
async function accessTo({ options, env, platform, signal }: RunRequest) {
  return { perl: await findPerl(options.perl, env, { platform, signal }), env, platform, signal };
}

/** There is no `plan` unless the run is for a tag. Without one, the files are only checked. `archives` is that input. */
export function releaseGiven(
  request: RunRequest,
  given: GivenTarball | undefined,
  plan: ReleasePlan | undefined,
  results: Results,
  archives?: string,
) {
  const { options, scratch, signal } = request;
  return runStage("release", request, results, async (plain) => {
    const stage =
      options.failOn === "new-warning" ? await (await import("./change.ts")).withMarks(request, plain) : plain;
    const paths = archives ? archivesIn(archives) : [];
    const files = paths.map((path) => ({ path }));
    if (!given) {
      const bundle = paths.find(isBundleName);
      if (!bundle)
        throw failure("bad-input", `archives is ${archives}, which has no bundle, and tarball is not set.`, {
          hint: "Set bundle to true in the job that builds, or set tarball here.",
        });
      const { folder, ...identity } = await openBundle(bundle, scratch, signal);
      results.identity = identity;
      requireSameRelease(paths, [`${identity.name}-${identity.version}`]);
      if (!plan) return;
      requireBundleRelease(plan, true);
      return publishApplication(await accessTo(request), options, identity, files, plan, stage, folder);
    }

    const candidate = await candidateOf(given);
    results.identity = candidate;
    const faults = packingFaults(given, candidate, releasingToolOf(given.folder));
    if (faults.length) throw new Failure(faults);
    requireSameRelease(paths, [stemOf(candidate), `${candidate.name}-${candidate.version}`]);
    if (plan) await checkAndPublish(await accessTo(request), options, candidate, files, plan, stage, [given.folder]);
  });
}
