import type { Job } from "../job.ts";
import { chosenRequirements } from "../prereqs/collect.ts";
import { checkCommands } from "../prereqs/commands.ts";
import { readPins } from "../prereqs/pins.ts";
import type { Project } from "../project/project.ts";
import type { Stage } from "./stage.ts";

export async function prereqs(job: Job, project: Project, { runner }: Stage): Promise<void> {
  const { supply, tools, toolRequirements } = job;
  const requirements = chosenRequirements(project.declared, job.options);
  supply.pins = await readPins(job, job.checkout.dir, requirements);
  await supply.settle(requirements, runner);
  // Dist::Zilla and Minilla have brought the other tools with them.
  if (toolRequirements.length > 0 && !project.generated) await tools.settle(toolRequirements, runner);
  await checkCommands(job, runner);
}
