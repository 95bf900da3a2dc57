// Works out the environment that a job's later steps get.

import fs from "node:fs";
import { localLibVariables, missingScriptFolders } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import type { Env, Platform } from "../system/platform.ts";
import { splitList } from "../system/platform.ts";

/**
 * What later steps get: variables, and folders for PATH in the order they are to have. A runner can only put a
 * folder first, so to put Perl's script folders last, we name all that PATH has before them.
 */
export function laterSteps(
  prefix: string,
  perl: Perl,
  env: Env,
  platform: Platform,
  exists: (folder: string) => boolean = fs.existsSync,
) {
  const scripts = missingScriptFolders(perl, env, platform).filter((folder) => exists(folder));
  const ahead = scripts.length ? splitList(env.PATH, platform) : [];
  return {
    variables: localLibVariables(prefix, env, platform),
    folders: [...new Set([platform.path.join(prefix, "bin"), ...ahead, ...scripts])],
  };
}
