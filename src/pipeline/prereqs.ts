// The prereqs stage: stocks the prefix, and checks the required commands.

import { chosenRequirements } from "../prereqs/collect.ts";
import { readPins } from "../prereqs/pins.ts";
import { checkCommands } from "../prereqs/required-commands.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

export async function prereqs(context: RunContext, project: Project, { runner }: Stage): Promise<void> {
  const { installer, tools, toolRequirements } = context;
  const requirements = chosenRequirements(project.declared, context.options);
  installer.pins = await readPins(context, context.checkout.dir, requirements);
  await installer.finishAndCache(requirements, runner);
  // Dist::Zilla and Minilla have brought the other tools with them.
  if (toolRequirements.length > 0 && !project.generated) await tools.finishAndCache(toolRequirements, runner);
  await checkCommands(context.options.requireCommands, context, runner);
}
