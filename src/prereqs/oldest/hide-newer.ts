// Keeps the machine's newer copy of a distribution from supplying the modules that its old release lacks.

import fs from "node:fs";
import path from "node:path";
import type { Requirement } from "../../project/requirement.ts";
import { within } from "../../system/files.ts";
import { type Env, joinList, splitList } from "../../system/platform.ts";
import { hideModules } from "../hide.ts";
import { findModule, isInCore, searchPath } from "../library.ts";
import { type ModuleSearch, reach } from "../missing.ts";

/** `env`, in which each of `modules` that only the machine has, and that nothing requires, fails to load as if absent. */
export function hideNewer(
  env: Env,
  modules: string[],
  requirements: Requirement[],
  search: ModuleSearch,
  scratch: string,
): Env {
  const { perl, platform } = search;
  const [library = "", ...others] = splitList(env.PERL5LIB, platform);
  const folders = searchPath(perl, env, platform);
  const required = new Set(reach(requirements, search).map(({ module }) => module));
  const hidden = modules.filter((module) => {
    const file = findModule(module, folders);
    return file && within(library, file) === undefined && !required.has(module) && !isInCore(module, perl);
  });
  if (hidden.length === 0) return env;
  const folder = fs.mkdtempSync(path.join(scratch, "hidden-"));
  hideModules(hidden, folder, "the oldest release of its distribution has no such module");
  return { ...env, PERL5LIB: joinList([library, folder, ...others], platform) };
}
