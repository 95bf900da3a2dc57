// Asks git a short question, and finds the repository that holds a folder.

import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { realPath } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { which } from "../system/which.ts";

/** The folders with a .git, from `dir` upwards. All but the last are submodules, or clones within a clone. */
export function repositoriesAround(dir: string): string[] {
  const above = path.dirname(dir) === dir ? [] : repositoriesAround(path.dirname(dir));
  return fs.existsSync(path.join(dir, ".git")) ? [dir, ...above] : above;
}

/** The repository of `dir`, unless a third user has put it there: as a .git in /tmp, it could name programs to run. */
function trustedRepository(dir: string): string | undefined {
  const real = realPath(dir) ?? dir;
  const [root] = repositoriesAround(real);
  if (!root || root === real) return root;
  const { uid } = fs.statSync(path.join(root, ".git"));
  return uid === process.getuid?.() || uid === fs.statSync(real).uid ? root : undefined;
}

/** For a tool that runs git in `dir`: has git take that one repository, whoever owns it. Git 2.38 and later obey. */
export function trustingRepository(env: Env, dir: string): Env {
  const root = trustedRepository(dir);
  if (!root) return env;
  const index = Number(env.GIT_CONFIG_COUNT) || 0;
  return {
    ...env,
    GIT_CONFIG_COUNT: String(index + 1),
    [`GIT_CONFIG_KEY_${index}`]: "safe.directory",
    [`GIT_CONFIG_VALUE_${index}`]: root.replaceAll(path.sep, "/"),
  };
}

/** What git prints in `dir`; undefined when it is missing or fails. */
export async function git(args: string[], dir: string, env: Env, platform: Platform): Promise<string | undefined> {
  const file = which("git", env, platform);
  if (!file) return undefined;
  const ask = (...settings: string[]) =>
    new Promise<{ output?: string; complaint: string }>((resolve) => {
      const options = { cwd: dir, env, maxBuffer: Number.POSITIVE_INFINITY, windowsHide: true };
      execFile(file, [...settings, ...args], options, (error, output, complaint) =>
        resolve({ output: error ? undefined : output, complaint }),
      ).stdin?.destroy();
    }).catch(() => ({ output: undefined, complaint: "" }));

  const { output, complaint } = await ask();
  // In a job container the checkout is another user's. Every git takes a repository that it is told the place of,
  // while those before 2.38 read safe.directory only from files that are not ours to change.
  const root = output === undefined && complaint.includes("safe.directory") && trustedRepository(dir);
  if (!root) return output;
  return (await ask(`--git-dir=${path.join(root, ".git")}`, `--work-tree=${root}`, "-c", "core.fsmonitor=")).output;
}
