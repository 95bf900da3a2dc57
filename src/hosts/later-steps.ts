// Works out the environment that a job's later steps get.

import fs from "node:fs";
import path from "node:path";
import { forOldMakeMaker, localLibVariables, missingScriptFolders, toolchainFolders } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { entriesOf } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { which } from "../system/which.ts";

/** A new folder in `home`, with a link to each command in `scripts` that PATH lacks. Empty if PATH has them all. */
function linkMissingCommands(scripts: string[], env: Env, platform: Platform, home: string): string[] {
  const commands = new Map<string, string>();
  for (const folder of scripts)
    for (const { name } of entriesOf(folder)) {
      const file =
        commands.has(name) || which(name, env, platform) ? undefined : which(path.join(folder, name), env, platform);
      if (file) commands.set(name, file);
    }
  if (commands.size === 0) return [];
  fs.mkdirSync(home, { recursive: true });
  const links = fs.mkdtempSync(path.join(home, "commands-"));
  fs.chmodSync(links, 0o755);
  for (const [name, file] of commands) fs.symlinkSync(file, path.join(links, name));
  return [links];
}

/**
 * What later steps get: variables, and folders for the front of PATH in the order they are to have.
 *
 * Perl's script folders must hide no other command. But a runner puts added folders ahead of any PATH that a step sets,
 * and in a job container it ignores the variable PATH. So there we link only the commands that are missing. Windows
 * has no job containers, and its programs need the DLLs beside them, so there the variable gets the folders at its end.
 */
export function laterSteps(
  prefix: string,
  perl: Perl,
  env: Env,
  platform: Platform,
  home: string,
  exists: (folder: string) => boolean = fs.existsSync,
): { variables: Record<string, string>; folders: string[] } {
  const scripts = missingScriptFolders(perl, env, platform).filter((folder) => exists(folder));
  const variables = forOldMakeMaker(localLibVariables(prefix, env, platform), perl, platform);
  const bin = platform.path.join(prefix, "bin");
  if (!platform.windows) return { variables, folders: [bin, ...linkMissingCommands(scripts, env, platform, home)] };
  if (scripts.length) variables.PATH = joinList([...splitList(env.PATH, platform), ...scripts], platform);
  return { variables, folders: [bin, ...toolchainFolders(perl, platform).filter((folder) => exists(folder))] };
}
