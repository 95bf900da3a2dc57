// When the build or the tests fail with prerequisites that this run chose, looks for the prerequisite to blame.

import type { Project, RunContext } from "./context.ts";
import type { ProjectWithPrereqs } from "./prereqs.ts";
import type { Stage } from "./stage.ts";

export async function withPrereqBlame(
  work: (context: RunContext, project: Project, stage: Stage) => Promise<void>,
  context: RunContext,
  project: ProjectWithPrereqs,
  stage: Stage,
): Promise<void> {
  try {
    await work(context, project, stage);
  } catch (error) {
    const { siblings } = context;
    const thrown = siblings
      ? (await import("./sibling-faults.ts")).placedInSiblings(error, project.siblings, siblings)
      : error;
    if (!project.heldBack) throw thrown;
    const { withBlame } = await import("./oldest.ts");
    throw await withBlame(thrown, project.heldBack, context, project, stage);
  }
}
