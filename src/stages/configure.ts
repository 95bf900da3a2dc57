import fs from "node:fs";
import path from "node:path";
import { builderFor } from "../builders/detect.ts";
import { buildWithDzil } from "../builders/dzil.ts";
import { buildWithMinilla } from "../builders/minilla.ts";
import { configureOnce, type Workplace } from "../builders/steps.ts";
import { Failure, type Place } from "../diagnose/finding.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { walk } from "../files.ts";
import type { Job } from "../job.ts";
import { fileOfModule } from "../perl/names.ts";
import { configureRequirements, declarationFinder, readDeclarations } from "../prereqs/collect.ts";
import { readCpanfile } from "../prereqs/cpanfile.ts";
import { lackedModules, missingPlugin } from "../prereqs/discover.ts";
import { searchPath } from "../prereqs/library.ts";
import type { Runner } from "../process/runner.ts";
import { encodingFaults } from "../project/encoding.ts";
import { readMeta } from "../project/meta.ts";
import type { Project } from "../project/project.ts";
import { isFile, readSource } from "../text.ts";
import type { Stage } from "./stage.ts";

const MOST_TRIES = 20;

export async function configure(job: Job, { runner }: Stage): Promise<Project> {
  const { checkout, builderName, env, perl, platform, scratch } = job;
  const generate = { dzil: buildWithDzil, minilla: buildWithMinilla }[builderName as string];
  const generated = await generate?.(job, runner);
  const dir = generated ? path.join(scratch, "built") : checkout.dir;
  if (generated) fs.cpSync(generated, dir, { recursive: true, preserveTimestamps: true });
  const builder = builderFor(builderName, dir);
  const site = { dir, env, perl, platform, scratch };
  const workplace = { builder, site, sources: new SourceMap(checkout, dir, platform) };

  const locate = declarationFinder(checkout.dir, generated ? undefined : builder.script?.file);
  const cpanfile = await readCpanfile(job, dir);
  await job.supply.provide(await configureRequirements(dir, "META", cpanfile.prereqs, locate), runner);
  const output = await configureUntilSupplied(workplace, locate, job, runner);

  const told = builder.identify(site, output);
  const meta =
    told.name && told.version !== undefined ? undefined : await readMeta(dir, builder.script ? "MYMETA" : "META");
  return {
    ...workplace,
    name: told.name ?? meta?.name ?? path.basename(checkout.dir),
    version: told.version ?? meta?.version ?? "",
    versionFrom: told.versionFrom,
    generated,
    declared: await readDeclarations(site, builder, cpanfile, locate),
    reconfigured: job.originals.overwritten,
  };
}

/** A checkout seldom has the META that names its configure prerequisites, so we install what the script dies for. */
async function configureUntilSupplied(
  workplace: Workplace,
  locate: (module: string) => Place | undefined,
  job: Job,
  runner: Runner,
): Promise<string[]> {
  const { dir } = workplace.site;
  const isHeld = (module: string) =>
    ["", "lib", "inc"].some((folder) => isFile(path.join(dir, folder, fileOfModule(module))));
  for (let tries = 1; ; tries++) {
    const { output, findings } = await job.originals.watching(() => configureOnce(workplace, job, runner));
    if (findings.length === 0) {
      // It may have done without a configure prerequisite that it declares, and so have decided otherwise.
      const declared = await configureRequirements(dir, "MYMETA", [], locate);
      const extra = declared.filter(({ module }) => !/^(ExtUtils::MakeMaker|Module::Build(::Tiny)?)$/.test(module));
      if (tries < MOST_TRIES && extra.length > 0 && (await job.supply.provide(extra, runner))) continue;
      return output;
    }
    const lacked = lackedModules(output, workplace.sources)
      .map((item) => ({
        ...item,
        module: item.module.replace(/^inc::(?=Module::Install\b)/, ""),
        place: item.place ?? locate(item.module),
      }))
      .filter(({ module }) => !isHeld(module) && !/^(inc|t)::/.test(module));
    if (
      tries < MOST_TRIES &&
      findings[0]?.code !== "timeout" &&
      lacked.length > 0 &&
      (await job.supply.provide(lacked, runner))
    )
      continue;
    const plugin = missingPlugin(readSource(dir, "Makefile.PL"), output, (command) =>
      hasInstallCommand(command, dir, job),
    );
    const read = output.some((line) => /JSON|CPAN.Meta|YAML|cpanfile/i.test(line))
      ? ["META.json", "META.yml", "cpanfile"]
      : [];
    throw new Failure([...encodingFaults(dir, read), ...(plugin ? [plugin] : findings)]);
  }
}

function hasInstallCommand(command: string, dir: string, { perl, env, platform }: Job): boolean {
  const folders = [path.join(dir, "inc"), ...searchPath(perl, env, platform)].map((folder) =>
    path.join(folder, "Module", "Install"),
  );
  const definition = new RegExp(`^sub ${command}\\b|^\\s+${command}$`, "m");
  return folders.some((folder) => walk(folder).some((file) => definition.test(readSource(folder, file))));
}
