// The modules that dist-build itself needs for a run.

import type { BuilderName } from "../builders/builder.ts";
import type { Options } from "../options/parse.ts";
import { libOf } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { perlNumber } from "../perl/names.ts";
import type { Requirement } from "../project/requirement.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { readSource } from "../system/text.ts";

type ToolOptions = Pick<Options, "directory" | "test" | "tests" | "authorTests" | "coverage" | "distcheck">;

/** What dist-build itself needs for this run, except Dist::Zilla and Minilla. */
export function toolRequirements(options: ToolOptions, perl: Perl, builder: BuilderName): Requirement[] {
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
export function withTools(env: Env, toolsPrefix: string | undefined, platform: Platform): Env {
  if (!toolsPrefix) return env;
  const folders = [...splitList(env.PERL5LIB, platform), libOf(toolsPrefix, platform)];
  return { ...env, PERL5LIB: joinList(folders, platform) };
}
