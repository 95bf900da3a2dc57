// `prereq-versions: oldest`: holds the prerequisites back.

import { type Candidate, directRequirements } from "../prereqs/oldest/candidates.ts";
import { hideNewer } from "../prereqs/oldest/hide-newer.ts";
import { installOldest } from "../prereqs/oldest/install-oldest.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import type { Project, RunContext } from "./context.ts";

/** The direct prerequisites that have a minimum, and the releases that stand for them. */
export interface HeldBack {
  bounded: Requirement[];
  held: Candidate[];
}

export async function holdBack(
  { installer, options, scratch }: RunContext,
  project: Project,
  requirements: Requirement[],
  runner: Runner,
) {
  const direct = directRequirements(project.declared, options, installer.search.isOwn);
  const { held, newestModules, findings } = await installOldest({ requirements, ...direct }, installer, runner);
  const env = hideNewer(project.buildDir.env, newestModules, requirements, installer.search, scratch);
  return { heldBack: { bounded: direct.bounded, held }, env, findings };
}
