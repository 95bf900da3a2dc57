// Asks git a short question.

import { getExecOutput } from "@actions/exec";
import type { Env, Platform } from "../system/platform.ts";
import { which } from "../system/which.ts";

/** What git prints in `dir`; undefined when it is missing, fails, or refuses the folder. */
export async function git(args: string[], dir: string, env: Env, platform: Platform): Promise<string | undefined> {
  const file = which("git", env, platform);
  if (!file) return undefined;
  const variables = Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined);
  // The toolkit splits an unquoted path at spaces, and leaves stdin open unless it is given some.
  const result = await getExecOutput(`"${file}"`, args, {
    cwd: dir,
    env: Object.fromEntries(variables),
    input: Buffer.alloc(0),
    silent: true,
    ignoreReturnCode: true,
  }).catch(() => undefined);
  return result?.exitCode === 0 ? result.stdout : undefined;
}
