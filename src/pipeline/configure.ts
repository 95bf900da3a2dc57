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
import { type Cpanfile, readCpanfile } from "../prereqs/cpanfile.ts";
import { findModule, searchPath } from "../prereqs/library.ts";
import { PrefixView, type VisiblePrefix } from "../prereqs/prefix-view.ts";
import { encodingFaults } from "../project/encoding.ts";
import { readMeta } from "../project/meta.ts";
import { describeRequirement, type Requirement } from "../project/requirement.ts";
import { sha256OfFile, walk } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import { chooseBuildFolder, configureCheckout, rewrittenToShip } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import { generate } from "./generate.ts";
import type { BuiltSibling } from "./sibling-build.ts";
import type { Stage } from "./stage.ts";

const MOST_TRIES = 20;
const MODULE_NAME = /\b[A-Z]\w*(?:::\w+)+/g;

/** The module that writes each builder's build file. An install may bring a newer one. */
const TOOLCHAINS: Record<string, string> = { makemaker: "ExtUtils::MakeMaker", "module-build": "Module::Build" };

export interface Configured extends Project {
  /** The name that configure or META gives. `name` falls back on the folder's. */
  declaredName?: string;
  cpanfile: Cpanfile;
  view: PrefixView;
  siblings: BuiltSibling[];
  /** What that view hid from configure. */
  hidden: string[];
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

export async function configure(context: RunContext, stage: Stage): Promise<Configured> {
  const { installer, records, checkout, builderName, env, perl, platform, scratch } = context;
  const siblings = context.siblings
    ? await (await import("./siblings.ts")).buildSiblings(context, context.siblings, stage.runner)
    : [];
  const make = () => generate(context, stage.runner);
  // Dist::Zilla's plugins may write into the checkout.
  const generated = await (authoringToolFor(builderName) ? context.originals.watching(make, "configure") : make());
  const dir = generated ? path.join(scratch, "built") : checkout.dir;
  if (generated) fs.cpSync(generated, dir, { recursive: true, preserveTimestamps: true });
  const sources = new SourceMap(checkout, dir, platform);
  const builder = builderFor(builderName, dir);
  const script = builder.script ? readSource(dir, builder.script.file) : "";
  installer.prepareCacheFor(`${script}\n${readSource(dir, "cpanfile")}`.match(MODULE_NAME) ?? []);
  const view = new PrefixView(installer, path.join(records, "prefix-view"), env, script);
  const buildDir = { dir, env: view.beforeConfigure().env, perl, platform, scratch };
  const folder = chooseBuildFolder({ builder, buildDir, sources }, context, stage);
  return configureFolder(context, { ...folder, generated, view, siblings }, stage);
}

/**
 * Configures the checkout, or the folder that an authoring tool made, and reads what it declares.
 * `requirements` are those that an earlier configure of this run has told.
 */
export async function configureFolder(
  context: RunContext,
  {
    builder,
    buildDir,
    sources,
    generated,
    view,
    siblings,
  }: Buildable & Pick<Configured, "generated" | "view" | "siblings">,
  { runner, note }: Stage,
  requirements?: Requirement[],
): Promise<Configured> {
  const { checkout, installer, options } = context;
  const { dir } = buildDir;
  const script = builder.script?.file;
  const locate = declarationFinder(checkout.dir, generated && !context.given ? undefined : script);
  const cpanfile = await readCpanfile(installer.search, dir);
  const plugins = options.extraModules.filter(({ module }) => module.startsWith("Module::Install::"));
  const supplied = [...(await configureRequirements(dir, "META", cpanfile.prereqs, locate)), ...plugins];
  await installer.ensureInstalled(supplied, runner);
  const visible = () =>
    requirements ? view.forModules(requirements.map(({ module }) => module)) : view.beforeConfigure();
  const attempt = { context, runner, locate, supplied, visible };
  const { buildable, output, toolchain, hidden } = await configureUntilSupplied(
    { builder, buildDir, sources },
    attempt,
  );
  const warnings = configureWarnings(output, sources);
  note(warnings);

  const told = builder.identify(buildDir, output);
  const meta = told.name && told.version !== undefined ? undefined : await readMeta(dir, script ? "MYMETA" : "META");
  const declaredName = told.name ?? meta?.name;
  return {
    ...buildable,
    declaredName,
    name: declaredName ?? path.basename(checkout.dir),
    version: told.version ?? meta?.version ?? "",
    versionFrom: told.versionFrom,
    generated,
    declared: await readDeclarations(buildDir, builder, cpanfile, locate),
    reconfigured: rewrittenToShip(context),
    cpanfile,
    view,
    siblings,
    hidden,
    toolchain,
    warnings,
  };
}

interface ConfigureAttempt {
  context: RunContext;
  runner: Runner;
  locate(module: string): Place | undefined;
  /** The configure prerequisites that are known to be met. */
  supplied: Requirement[];
  /** The prefix as configure may see it now. */
  visible(): VisiblePrefix;
}

/** A checkout seldom has the META that names its configure prerequisites, so we install each module that the script fails to load. */
async function configureUntilSupplied(first: Buildable, attempt: ConfigureAttempt) {
  const { context, runner, locate, visible } = attempt;
  const { installer } = context;
  const { dir } = first.buildDir;
  for (let tries = 1, { builder } = first; ; tries++) {
    const { env, hidden } = visible();
    /** True when the script will now find more than it did. */
    const supply = async (requirements: Requirement[]) =>
      requirements.length > 0 &&
      ((await installer.ensureInstalled(requirements, runner)) || visible().hidden.length < hidden.length);
    const buildable = { builder, sources: first.sources, buildDir: { ...first.buildDir, env } };
    const toolchain = toolchainOf(buildable);
    const { output, findings } = await configureCheckout(buildable, context, runner);
    const mayRetry = tries < MOST_TRIES && findings[0]?.code !== "timeout";
    if (findings.length === 0) {
      if (mayRetry && (await supply(await unmetConfigureRequires(buildable, attempt)))) continue;
      return { buildable, output, toolchain, hidden };
    }
    if (findings[0]?.code === "helper-not-fetched") throw new Failure(findings);
    const lacked = lackedModules(output, buildable.sources).map((item) => ({
      ...item,
      module: item.module.replace(/^inc::(?=Module::Install\b)/, ""),
      place: item.place ?? locate(item.module),
    }));
    const foreign = lacked.filter(({ module }) => !holdsModule(dir, module) && !/^(inc|t)::/.test(module));
    if (mayRetry && (await supply(foreign))) continue;
    const { ownModulesLacked, withLastRelease } = await import("../prereqs/last-release.ts");
    const own = mayRetry && builder === first.builder ? ownModulesLacked(lacked, output, env, installer.search) : [];
    if (own.length === 0) throw whyItFailed(dir, output, findings, context);
    builder = withLastRelease(builder, await installer.installLastRelease(own, runner));
  }
}

/** The script may have run without a configure prerequisite that it declares. With it, the script may decide otherwise. */
async function unmetConfigureRequires(
  { builder, buildDir }: Buildable,
  { locate, supplied }: ConfigureAttempt,
): Promise<Requirement[]> {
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
