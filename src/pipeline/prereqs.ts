// The prereqs stage: installs the prerequisites, and checks the required commands.

import type { Finding } from "../findings/finding.ts";
import { chosenRequirements } from "../prereqs/collect.ts";
import { readPins } from "../prereqs/pins.ts";
import { checkCommands } from "../prereqs/required-commands.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import { listSome } from "../system/text.ts";
import { type Configured, configureFolder, toolchainOf } from "./configure.ts";
import type { RunContext } from "./context.ts";
import { blamePrereqs, type ProjectWithPrereqs } from "./prereq-blame.ts";
import { isRefreshing } from "./refresh.ts";
import { runnerFor, type Stage } from "./stage.ts";

/** A script may ask for other modules each time that it sees other modules. */
const MOST_CONFIGURES = 4;

async function installFor(
  context: RunContext,
  project: Configured,
  requirements: Requirement[],
  runner: Runner,
): Promise<{ project: ProjectWithPrereqs; findings: Finding[] }> {
  const { installer, options, checkout } = context;
  const dist = project.declaredName;
  if (options.prereqVersions === "oldest") {
    installer.declare({ dist, requirements }, runner);
    const { holdBack } = await import("./oldest.ts");
    const { heldBack, env, findings } = await holdBack(context, project, requirements, runner);
    return { project: { ...project, buildDir: { ...project.buildDir, env }, heldBack }, findings };
  }
  const isApplication = !project.builder.script;
  const wanted = { requirements, cpanfile: project.cpanfile.prereqs, isApplication };
  const { pins, findings } = await readPins(installer.settings, checkout.dir, wanted);
  // No user of a distribution gets its snapshot, so a machine that is not ours to change need not match it.
  installer.declare(
    { dist, requirements, pins: isApplication || options.installer !== "none" ? pins : undefined },
    runner,
  );
  await installer.installDeclared(runner);
  return { project, findings };
}

async function requirementsOf(project: Configured, context: RunContext): Promise<Requirement[]> {
  const chosen = chosenRequirements(project.declared, context.options);
  if (!context.siblings) return chosen;
  const { withSiblingRequirements } = await import("./siblings.ts");
  return withSiblingRequirements(chosen, project, context.siblings, context);
}

function configureAgain(context: RunContext, configured: Configured, requirements: Requirement[], stage: Stage) {
  stage.results.findings = stage.results.findings.filter((item) => !configured.warnings.includes(item));
  return configureFolder(context, configured, { ...stage, runner: runnerFor(context, "configure") }, requirements);
}

/** Installs, and configures again until configure has seen the same modules as the build and the tests will. */
async function installUntilStable(context: RunContext, first: Configured, stage: Stage) {
  const { runner } = stage;
  for (let configured = first, count = 1; ; count++) {
    const requirements = await requirementsOf(configured, context);
    const installed = await installFor(context, configured, requirements, runner);
    const { hidden } = configured.view.forModules(requirements.map(({ module }) => module));
    const isSameView = hidden.join() === configured.hidden.join();
    // On an old Perl the installers upgrade the toolchain. A run that found it there must not differ from this one.
    const isSameToolchain = toolchainOf(configured) === configured.toolchain;
    if ((isSameView && isSameToolchain) || count === MOST_CONFIGURES)
      return { ...installed, configured, requirements, hidden };

    const change = isSameView ? "The prefix now has a newer toolchain." : "The set of declared modules has changed.";
    runner.log(`${change} Configuring again.`);
    configured = await configureAgain(context, configured, requirements, stage);
  }
}

type Stable = Awaited<ReturnType<typeof installUntilStable>>;

/** Upgrades what is newer in the index. The configure script may load one of those, so it then runs again. */
async function refresh(context: RunContext, before: Stable, stage: Stage): Promise<Stable> {
  const { installNewer } = await import("./refresh-install.ts");
  if (!(await installNewer(context.installer, before.hidden, stage))) return before;
  try {
    return await installUntilStable(
      context,
      await configureAgain(context, before.configured, before.requirements, stage),
      stage,
    );
  } catch (error) {
    throw await blamePrereqs(error, "configure", context, before.project, stage);
  }
}

export async function prereqs(context: RunContext, configured: Configured, stage: Stage): Promise<ProjectWithPrereqs> {
  const { installer, tools, toolRequirements, options, platform, signal, scratch } = context;
  const { runner } = stage;
  const stable = await installUntilStable(context, configured, stage);
  stage.note(stable.findings);
  if (stable.hidden.length) runner.log(`Not declared, and so hidden from this run: ${listSome(stable.hidden, 30)}`);
  await installer.save(runner, stable.hidden);
  const { project } = isRefreshing(context) ? await refresh(context, stable, stage) : stable;

  // Dist::Zilla and Minilla have brought the other tools with them.
  if (!tools.key && toolRequirements.length + tools.earlyRequirements.length > 0)
    await tools.installAndSave(toolRequirements, runner);
  await checkCommands(options.requireCommands, { env: project.buildDir.env, platform, signal, scratch }, runner);
  return project;
}
