// The prereqs stage: stocks the prefix, and checks the required commands.

import type { Finding } from "../findings/finding.ts";
import { chosenRequirements } from "../prereqs/collect.ts";
import type { HeadStart } from "../prereqs/head-start.ts";
import { readPins } from "../prereqs/pins.ts";
import { checkCommands } from "../prereqs/required-commands.ts";
import type { Runner } from "../system/runner.ts";
import { type Configured, configureFolder, toolchainOf } from "./configure.ts";
import type { Project, RunContext } from "./context.ts";
import type { HeldBack } from "./oldest.ts";
import { runnerFor, type Stage } from "./stage.ts";

/** The project as it is to be built. */
export interface Stocked extends Project {
  /** Set under `prereq-versions: oldest`. */
  heldBack?: HeldBack;
}

async function stock(context: RunContext, project: Project, runner: Runner): Promise<[Stocked, Finding[]]> {
  const { installer, options } = context;
  if (options.prereqVersions === "oldest") {
    const { holdBack } = await import("./oldest.ts");
    const { heldBack, env, findings } = await holdBack(context, project, runner);
    return [{ ...project, buildDir: { ...project.buildDir, env }, heldBack }, findings];
  }
  const requirements = chosenRequirements(project.declared, options);
  installer.pins = await readPins(context, context.checkout.dir, requirements);
  await installer.meet(requirements, runner);
  return [project, []];
}

export async function prereqs(
  context: RunContext,
  first: Configured,
  headStart: HeadStart,
  stage: Stage,
): Promise<Stocked> {
  const { installer, tools, toolRequirements, options } = context;
  const { runner, results } = stage;
  await headStart.settle(chosenRequirements(first.declared, options), runner);
  let [project, findings] = await stock(context, first, runner);

  // On an old Perl the installers upgrade the toolchain. A run that found it there must not differ from this one.
  if (toolchainOf(first) !== first.toolchain) {
    runner.log("The prefix now has a newer toolchain. Configuring again with that.");
    results.findings = results.findings.filter((item) => !first.warnings.includes(item));
    const again = await configureFolder(context, first, { ...stage, runner: runnerFor(context, "configure") });
    [project, findings] = await stock(context, again, runner);
  }
  stage.note(findings);
  await installer.save(runner);

  // Dist::Zilla and Minilla have brought the other tools with them.
  if (toolRequirements.length > 0 && !project.generated) await tools.finishAndCache(toolRequirements, runner);
  await checkCommands(options.requireCommands, context, runner);
  return project;
}
