// Asks git a short question, and finds the repository that holds a folder.

import fs from "node:fs";
import path from "node:path";
import { getExecOutput } from "@actions/exec";
import { failure } from "../findings/finding.ts";
import { entriesOf, realPath } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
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

/** The root of the repository that git must be able to read for `dir`. Undefined where there is none, or no git. */
export function repositoryOf(dir: string, env: Env, platform: Platform): string | undefined {
  const root = which("git", env, platform) && trustedRepository(dir);
  // An empty folder of that name is no repository. A file points to the real one.
  return root && (isFile(path.join(root, ".git")) || entriesOf(path.join(root, ".git")).length) ? root : undefined;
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

export interface GitAnswer {
  /** What it printed. Undefined when it failed. */
  output?: string;
  /** Why it failed. */
  error: string;
}

/** Runs a local query in `dir`. Undefined when there is no git on PATH. */
export async function askGit(
  args: string[],
  dir: string,
  env: Env,
  platform: Platform,
): Promise<GitAnswer | undefined> {
  const file = which("git", env, platform);
  if (!file) return undefined;
  async function ask(...settings: string[]): Promise<GitAnswer> {
    const options = { cwd: dir, env: env as Record<string, string>, silent: true, ignoreReturnCode: true };
    try {
      const { exitCode, stdout, stderr } = await getExecOutput(`"${file}"`, [...settings, ...args], options);
      return { output: exitCode === 0 ? stdout : undefined, error: stderr.trim() };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  const answer = await ask();
  // In a job container the checkout is another user's. Every git takes a repository that it is told the place of,
  // while those before 2.38 read safe.directory only from files that are not ours to change.
  const root = answer.output === undefined && answer.error.includes("safe.directory") && trustedRepository(dir);
  return root ? ask(`--git-dir=${path.join(root, ".git")}`, `--work-tree=${root}`, "-c", "core.fsmonitor=") : answer;
}

/** For a question that may have no answer, such as the value of a setting. Undefined when git is missing or fails. */
export const git = async (args: string[], dir: string, env: Env, platform: Platform): Promise<string | undefined> =>
  (await askGit(args, dir, env, platform))?.output;

/** For a question whose answer decides what is shipped, released or removed. A failure ends the run. */
export async function requireGit(args: string[], dir: string, env: Env, platform: Platform): Promise<string> {
  const { output, error } = (await askGit(args, dir, env, platform)) ?? { error: "git is not on PATH." };
  if (output === undefined) throw failure("git-failed", `git ${args.join(" ")} failed in ${dir}:\n${error}`);
  return output;
}
