import type { BuilderName } from "../builders/builder.ts";
import type { Job, Setting } from "../job.ts";
import { libOf } from "../perl/environment.ts";
import { perlNumber } from "../perl/names.ts";
import { type Env, joinList, splitList } from "../process/platform.ts";
import { readSource } from "../text.ts";
import type { Requirement } from "./requirement.ts";

/** What dist-build itself needs for this run, bar Dist::Zilla and Minilla. */
export function toolRequirements({ options, perl }: Setting, builder: BuilderName): Requirement[] {
  const proves = builder === "prove" || options.tests.length > 0 || options.authorTests;
  const writesLicence =
    builder === "module-build" && /\bcreate_license['"]?\s*=>\s*1/.test(readSource(options.directory, "Build.PL"));
  const needs = {
    "Devel::Cover": options.test && options.coverage !== undefined,
    "App::Prove": options.test && proves && perlNumber(perl.version) < 5.010001,
    "Software::License": options.distcheck !== "false" && writesLicence,
  };
  return Object.entries(needs).flatMap(([module, needed]) => (needed ? { module, range: "0" } : []));
}

/** `env` with those tools behind all other modules, so that they displace none of the distribution's. */
export function withTools(env: Env, { tools, toolRequirements, platform }: Job): Env {
  if (toolRequirements.length === 0) return env;
  const folders = [...splitList(env.PERL5LIB, platform), libOf(tools.prefix.path, platform)];
  return { ...env, PERL5LIB: joinList(folders, platform) };
}
