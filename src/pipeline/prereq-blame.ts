// When a stage fails with prerequisites that this run chose or built, looks for the prerequisite to blame.

import type { Project, RunContext } from "./context.ts";
import type { HeldBack } from "./oldest.ts";
import type { FailedStep } from "./prereq-search.ts";
import type { BuiltSibling } from "./sibling-build.ts";
import type { Stage } from "./stage.ts";

/** The project as it is to be built. Its `buildDir.env` shows only the prerequisites that it declares. */
export interface ProjectWithPrereqs extends Project {
  siblings: BuiltSibling[];
  /** Set under `prereq-versions: oldest`. */
  heldBack?: HeldBack;
}

/** `thrown`, with what is known of the prerequisites that caused it. */
export async function blamePrereqs(
  error: unknown,
  step: FailedStep,
  context: RunContext,
  project: ProjectWithPrereqs,
  stage: Stage,
): Promise<unknown> {
  const { siblings, installer } = context;
  const thrown = siblings
    ? (await import("./sibling-faults.ts")).placedInSiblings(error, project.siblings, siblings)
    : error;
  const isOldest = project.heldBack && step !== "distcheck";
  if (!isOldest && !installer.prefix.isOnTrial) return thrown;
  const { withOldestBlamed, withUpgradesBlamed } = await import("./prereq-search.ts");
  return project.heldBack
    ? withOldestBlamed(thrown, project.heldBack, context, project, stage)
    : withUpgradesBlamed(thrown, step, context, project, stage);
}

export async function withPrereqBlame<T>(
  work: (context: RunContext, project: ProjectWithPrereqs, stage: Stage) => Promise<T>,
  context: RunContext,
  project: ProjectWithPrereqs,
  stage: Stage,
): Promise<T> {
  try {
    return await work(context, project, stage);
  } catch (error) {
    throw await blamePrereqs(error, stage.runner.settings.name as FailedStep, context, project, stage);
  }
}
