// The prereqs stage: stocks the prefix, and checks the required commands.

import { chosenRequirements } from "../prereqs/collect.ts";
import type { HeadStart } from "../prereqs/head-start.ts";
import { readPins } from "../prereqs/pins.ts";
import { checkCommands } from "../prereqs/required-commands.ts";
import { type Configured, configureFolder, toolchainOf } from "./configure.ts";
import type { Project, RunContext } from "./context.ts";
import { runnerFor, type Stage } from "./stage.ts";

async function stock(context: RunContext, project: Project, { runner }: Stage): Promise<void> {
  const { installer } = context;
  const requirements = chosenRequirements(project.declared, context.options);
  installer.pins = await readPins(context, context.checkout.dir, requirements);
  await installer.meet(requirements, runner);
}

/** Resolves to the project as it is configured at the end. */
export async function prereqs(
  context: RunContext,
  first: Configured,
  headStart: HeadStart,
  stage: Stage,
): Promise<Project> {
  const { installer, tools, toolRequirements, options } = context;
  const { runner, results } = stage;
  await headStart.settle(chosenRequirements(first.declared, options), runner);
  await stock(context, first, stage);

  // On an old Perl the installers upgrade the toolchain. A run that found it there must not differ from this one.
  let project = first;
  if (toolchainOf(first) !== first.toolchain) {
    runner.log("The prefix now has a newer toolchain. Configuring again with that.");
    results.findings = results.findings.filter((item) => !first.warnings.includes(item));
    project = await configureFolder(context, first, { ...stage, runner: runnerFor(context, "configure") });
    await stock(context, project, stage);
  }
  await installer.save(runner);

  // Dist::Zilla and Minilla have brought the other tools with them.
  if (toolRequirements.length > 0 && !project.generated) await tools.finishAndCache(toolRequirements, runner);
  await checkCommands(options.requireCommands, context, runner);
  return project;
}
