// When a stage fails with prerequisites that this run chose or built, looks for the prerequisite to blame.

import type { RunContext } from "./context.ts";
import type { ProjectWithPrereqs } from "./prereqs.ts";
import type { Stage } from "./stage.ts";

/** What the failed stage does, and so what a rerun must do to fail in the same way. */
export type FailedStep = "configure" | "build" | "test" | "distcheck";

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
