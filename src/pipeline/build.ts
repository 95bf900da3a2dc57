// The build stage.

import { Failure, isError } from "../findings/finding.ts";
import { buildOnce } from "../testing/configure-and-build.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function build(context: RunContext, project: Project, { runner, note }: Stage): Promise<void> {
  const findings = await context.originals.watching(() => buildOnce(project, context.build, runner));
  if (findings.some(isError)) throw new Failure(findings);
  note(findings);
}
