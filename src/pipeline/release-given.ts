// Releases a given tarball. It installs nothing, and runs none of the tarball's code.

import { releasingToolOf } from "../builders/authoring-tool.ts";
import { Failure } from "../findings/finding.ts";
import { findPerl } from "../perl/find.ts";
import { candidateOf, packingFaults } from "../release/given-candidate.ts";
import type { ReleasePlan } from "../release/plan.ts";
import type { Results } from "../report/results.ts";
import type { GivenTarball } from "../tarball/given.ts";
import { checkAndPublish } from "./release.ts";
import type { RunRequest } from "./source.ts";
import { runStage } from "./stage.ts";

/** There is no `plan` unless the run is for a tag. Without one, the tarball is only checked. */
export function releaseGiven(
  request: RunRequest,
  given: GivenTarball,
  plan: ReleasePlan | undefined,
  results: Results,
) {
  return runStage("release", request, results, async (stage) => {
    const candidate = await candidateOf(given);
    results.identity = candidate;
    const faults = packingFaults(given, candidate, releasingToolOf(given.folder));
    if (faults.length) throw new Failure(faults);
    if (!plan) return;
    // Perl compares the versions. It reads no file of the tarball.
    const { options, env, platform, signal } = request;
    const access = { perl: await findPerl(options.perl, env, { platform, signal }), env, platform, signal };
    await checkAndPublish(access, options, candidate, plan, stage, [given.folder]);
  });
}
