// The whole of a run that releases a given tarball. It installs nothing, and runs none of the tarball's code.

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

/** With no `plan`, this is not a tag, and the tarball is only read. */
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
    const perl = await findPerl(request.options.perl, request.env, request);
    await checkAndPublish({ ...request, perl }, candidate, plan, stage, [given.folder]);
  });
}
