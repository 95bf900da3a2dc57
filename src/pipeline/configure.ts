// The configure stage: runs the script, with whatever it needs to run.

import fs from "node:fs";
import path from "node:path";
import type { Buildable } from "../build/configure-and-build.ts";
import { authoringToolFor, builderFor } from "../builders/all-builders.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { configureWarnings } from "../diagnose/warnings.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { Failure } from "../findings/finding.ts";
import { holdsModule } from "../perl/names.ts";
import { configureRequirements, declarationFinder, readDeclarations } from "../prereqs/collect.ts";
import { lackedModules, missingPlugin } from "../prereqs/configure-needs.ts";
import { readCpanfile } from "../prereqs/cpanfile.ts";
import { forecast } from "../prereqs/forecast.ts";
import type { HeadStart } from "../prereqs/head-start.ts";
import { findModule, searchPath } from "../prereqs/library.ts";
import { encodingFaults } from "../project/encoding.ts";
import { readMeta } from "../project/meta.ts";
import { describeRequirement, type Requirement } from "../project/requirement.ts";
import { sha256OfFile, walk } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import { configureCheckout, rewrittenToShip } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import { generate } from "./generate.ts";
import type { Stage } from "./stage.ts";

const MOST_TRIES = 20;

/** The module that writes each builder's build file. An install may bring a newer one. */
const TOOLCHAINS: Record<string, string> = { makemaker: "ExtUtils::MakeMaker", "module-build": "Module::Build" };

export interface Configured extends Project {
  /** Differs once the toolchain that configured it is no longer the one that loads. */
  toolchain: string;
  warnings: Finding[];
}

/** Names the copy of the builder's toolchain that loads in `buildDir`. */
export function toolchainOf({ builder, buildDir: { perl, env, platform } }: Buildable): string {
  const module = TOOLCHAINS[builder.name];
  const file = module && findModule(module, searchPath(perl, env, platform));
  return file ? sha256OfFile(file) : "";
}

export async function configure(context: RunContext, headStart: HeadStart, stage: Stage): Promise<Configured> {
  const { checkout, builderName, env, perl, platform, scratch } = context;
  const make = () => generate(context, stage.runner);
  // Dist::Zilla's plugins may write into the checkout.
  const generated = await (authoringToolFor(builderName) ? context.originals.watching(make, "configure") : make());
  const dir = generated ? path.join(scratch, "built") : checkout.dir;
  if (generated) fs.cpSync(generated, dir, { recursive: true, preserveTimestamps: true });
  const buildDir = { dir, env, perl, platform, scratch };
  const sources = new SourceMap(checkout, dir, platform);
  const folder = { builder: builderFor(builderName, dir), buildDir, sources, generated };
  return configureFolder(context, folder, stage, headStart);
}

/** Configures the checkout, or the folder that an authoring tool made, and reads what it declares. */
export async function configureFolder(
  context: RunContext,
  { builder, buildDir, sources, generated }: Buildable & { generated?: string },
  { runner, note }: Stage,
  headStart?: HeadStart,
): Promise<Configured> {
  const { checkout, installer, options } = context;
  const { dir } = buildDir;
  const script = builder.script?.file;
  const locate = declarationFinder(checkout.dir, generated && !context.given ? undefined : script);
  const cpanfile = await readCpanfile(context, dir);
  const supplied = await configureRequirements(dir, "META", cpanfile.prereqs, locate);
  await installer.ensureInstalled(supplied, runner);
  if (script && headStart && !installer.prefix.isUsed) {
    const mayInstall = options.installer !== "none" && options.prereqVersions === "newest";
    headStart.begin(await forecast({ dir, script, cpanfile: cpanfile.prereqs }, locate, mayInstall), runner);
  }
  const attempt = { context, runner, locate, supplied, headStart };
  const { buildable, output, toolchain } = await configureUntilSupplied({ builder, buildDir, sources }, attempt);
  const warnings = configureWarnings(output, sources);
  note(warnings);

  const told = builder.identify(buildDir, output);
  const meta = told.name && told.version !== undefined ? undefined : await readMeta(dir, script ? "MYMETA" : "META");
  installer.ownDist = told.name ?? meta?.name;
  return {
    ...buildable,
    name: told.name ?? meta?.name ?? path.basename(checkout.dir),
    version: told.version ?? meta?.version ?? "",
    versionFrom: told.versionFrom,
    generated,
    declared: await readDeclarations(buildDir, builder, cpanfile, locate),
    reconfigured: rewrittenToShip(context),
    toolchain,
    warnings,
  };
}

interface Attempt {
  context: RunContext;
  runner: Runner;
  locate(module: string): Place | undefined;
  /** The configure prerequisites that are known to be met. */
  supplied: Requirement[];
  headStart?: HeadStart;
}

/** The script must not see an install that is under way. The prefix was empty, so it loses nothing. */
function withoutPrefix(buildable: Buildable, { installSettings }: RunContext): Buildable {
  const { buildDir } = buildable;
  const { PERL5LIB, PATH } = installSettings.env;
  return { ...buildable, buildDir: { ...buildDir, env: { ...buildDir.env, PERL5LIB, PATH } } };
}

/** A checkout seldom has the META that names its configure prerequisites, so we install what the script dies for. */
async function configureUntilSupplied(first: Buildable, attempt: Attempt) {
  const { context, runner, locate, headStart } = attempt;
  const { installer } = context;
  const { dir } = first.buildDir;
  /** True when the script may now do otherwise. */
  async function supply(requirements: Requirement[]): Promise<boolean> {
    if (requirements.length === 0) return false;
    const gained = await headStart?.wait(runner);
    return (await installer.ensureInstalled(requirements, runner)) || gained === true;
  }

  for (let tries = 1, buildable = first; ; tries++) {
    const seen = headStart?.isInstalling ? withoutPrefix(buildable, context) : buildable;
    const toolchain = toolchainOf(seen);
    const { output, findings } = await configureCheckout(seen, context, runner);
    const mayRetry = tries < MOST_TRIES && findings[0]?.code !== "timeout";
    if (findings.length === 0) {
      if (mayRetry && (await supply(await doneWithout(buildable, attempt)))) continue;
      return { buildable, output, toolchain };
    }
    const lacked = lackedModules(output, buildable.sources).map((item) => ({
      ...item,
      module: item.module.replace(/^inc::(?=Module::Install\b)/, ""),
      place: item.place ?? locate(item.module),
    }));
    const foreign = lacked.filter(({ module }) => !holdsModule(dir, module) && !/^(inc|t)::/.test(module));
    if (mayRetry && (await supply(foreign))) continue;
    const { lendLastRelease, ownModulesLacked } = await import("../prereqs/last-release.ts");
    const own = mayRetry && !installer.behind ? ownModulesLacked(lacked, output, installer) : [];
    if (own.length === 0) throw whyItFailed(dir, output, findings, context);
    buildable = { ...buildable, builder: await lendLastRelease(own, buildable.builder, installer, runner) };
  }
}

/** The script may have done without a configure prerequisite that it declares, and so have decided otherwise. */
async function doneWithout({ builder, buildDir }: Buildable, { locate, supplied }: Attempt): Promise<Requirement[]> {
  const known = new Set(supplied.map(describeRequirement));
  const declared = await configureRequirements(
    buildDir.dir,
    "MYMETA",
    builder.fallbackPrereqs?.(buildDir) ?? [],
    locate,
  );
  return declared.filter(
    (item) =>
      !known.has(describeRequirement(item)) && !/^(ExtUtils::MakeMaker|Module::Build(::Tiny)?)$/.test(item.module),
  );
}

function whyItFailed(dir: string, output: string[], findings: Finding[], context: RunContext): Failure {
  const plugin = missingPlugin(readSource(dir, "Makefile.PL"), output, (command) =>
    hasInstallCommand(command, dir, context),
  );
  const read = output.some((line) => /JSON|CPAN.Meta|YAML|cpanfile/i.test(line))
    ? ["META.json", "META.yml", "cpanfile"]
    : [];
  return new Failure([...encodingFaults(dir, read), ...(plugin ? [plugin] : findings)]);
}

function hasInstallCommand(command: string, dir: string, { perl, env, platform }: RunContext): boolean {
  const folders = [path.join(dir, "inc"), ...searchPath(perl, env, platform)].map((folder) =>
    path.join(folder, "Module", "Install"),
  );
  const definition = new RegExp(`^sub ${command}\\b|^\\s+${command}$`, "m");
  return folders.some((folder) => walk(folder).some((file) => definition.test(readSource(folder, file))));
}
