// The configure stage: runs the script, with whatever it needs to run.

import fs from "node:fs";
import path from "node:path";
import { builderFor } from "../builders/all-builders.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Place } from "../findings/finding.ts";
import { Failure } from "../findings/finding.ts";
import { holdsModule } from "../perl/names.ts";
import { configureRequirements, declarationFinder, readDeclarations } from "../prereqs/collect.ts";
import { lackedModules, missingPlugin } from "../prereqs/configure-needs.ts";
import { readCpanfile } from "../prereqs/cpanfile.ts";
import { searchPath } from "../prereqs/library.ts";
import { encodingFaults } from "../project/encoding.ts";
import { readMeta } from "../project/meta.ts";
import { walk } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { readSource } from "../system/text.ts";
import type { Buildable } from "../testing/configure-and-build.ts";
import { configureCheckout } from "./configure-checkout.ts";
import type { Project, RunContext } from "./context.ts";
import { generate } from "./generate.ts";
import type { Stage } from "./stage.ts";

const MOST_TRIES = 20;

export async function configure(context: RunContext, { runner }: Stage): Promise<Project> {
  const { checkout, builderName, env, perl, platform, scratch } = context;
  const generated = await generate(context, runner);
  const dir = generated ? path.join(scratch, "built") : checkout.dir;
  if (generated) fs.cpSync(generated, dir, { recursive: true, preserveTimestamps: true });
  const builder = builderFor(builderName, dir);
  const buildDir = { dir, env, perl, platform, scratch };
  const buildable = { builder, buildDir, sources: new SourceMap(checkout, dir, platform) };

  const locate = declarationFinder(checkout.dir, generated ? undefined : builder.script?.file);
  const cpanfile = await readCpanfile(context, dir);
  await context.installer.ensureInstalled(await configureRequirements(dir, "META", cpanfile.prereqs, locate), runner);
  const output = await configureUntilSupplied(buildable, locate, context, runner);

  const told = builder.identify(buildDir, output);
  const meta =
    told.name && told.version !== undefined ? undefined : await readMeta(dir, builder.script ? "MYMETA" : "META");
  return {
    ...buildable,
    name: told.name ?? meta?.name ?? path.basename(checkout.dir),
    version: told.version ?? meta?.version ?? "",
    versionFrom: told.versionFrom,
    generated,
    declared: await readDeclarations(buildDir, builder, cpanfile, locate),
    reconfigured: context.originals.overwritten,
  };
}

/** A checkout seldom has the META that names its configure prerequisites, so we install what the script dies for. */
async function configureUntilSupplied(
  buildable: Buildable,
  locate: (module: string) => Place | undefined,
  context: RunContext,
  runner: Runner,
): Promise<string[]> {
  const { dir } = buildable.buildDir;
  for (let tries = 1; ; tries++) {
    const { output, findings } = await configureCheckout(buildable, context, runner);
    if (findings.length === 0) {
      // It may have done without a configure prerequisite that it declares, and so have decided otherwise.
      const declared = await configureRequirements(dir, "MYMETA", [], locate);
      const extra = declared.filter(({ module }) => !/^(ExtUtils::MakeMaker|Module::Build(::Tiny)?)$/.test(module));
      if (tries < MOST_TRIES && extra.length > 0 && (await context.installer.ensureInstalled(extra, runner))) continue;
      return output;
    }
    const lacked = lackedModules(output, buildable.sources)
      .map((item) => ({
        ...item,
        module: item.module.replace(/^inc::(?=Module::Install\b)/, ""),
        place: item.place ?? locate(item.module),
      }))
      .filter(({ module }) => !holdsModule(dir, module) && !/^(inc|t)::/.test(module));
    if (
      tries < MOST_TRIES &&
      findings[0]?.code !== "timeout" &&
      lacked.length > 0 &&
      (await context.installer.ensureInstalled(lacked, runner))
    )
      continue;
    const plugin = missingPlugin(readSource(dir, "Makefile.PL"), output, (command) =>
      hasInstallCommand(command, dir, context),
    );
    const read = output.some((line) => /JSON|CPAN.Meta|YAML|cpanfile/i.test(line))
      ? ["META.json", "META.yml", "cpanfile"]
      : [];
    throw new Failure([...encodingFaults(dir, read), ...(plugin ? [plugin] : findings)]);
  }
}

function hasInstallCommand(command: string, dir: string, { perl, env, platform }: RunContext): boolean {
  const folders = [path.join(dir, "inc"), ...searchPath(perl, env, platform)].map((folder) =>
    path.join(folder, "Module", "Install"),
  );
  const definition = new RegExp(`^sub ${command}\\b|^\\s+${command}$`, "m");
  return folders.some((folder) => walk(folder).some((file) => definition.test(readSource(folder, file))));
}
