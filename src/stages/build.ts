import { buildOnce } from "../builders/steps.ts";
import { Failure, isError } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import type { Project } from "../project/project.ts";
import type { Stage } from "./stage.ts";

export async function build(job: Job, project: Project, { runner, note }: Stage): Promise<void> {
  const findings = await job.originals.watching(() => buildOnce(project, job, runner));
  if (findings.some(isError)) throw new Failure(findings);
  note(findings);
}
