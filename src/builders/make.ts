// Finds the make and the compiler that this Perl was built for.

import { failure } from "../findings/finding.ts";
import { toolchainFolders } from "../perl/environment.ts";
import type { Command } from "../system/child.ts";
import { joinList, splitList } from "../system/platform.ts";
import { which } from "../system/which.ts";
import type { BuildDir } from "./builder.ts";

type Tools = Pick<BuildDir, "perl" | "env" | "platform">;

/** Where the program is that %Config names under `key`. The value may carry flags, as in "cc -std=c99". */
export function findTool(key: "make" | "cc", { perl, env, platform }: Tools): { name: string; file?: string } {
  const value = perl.config[key] || key;
  const PATH = joinList([...toolchainFolders(perl, platform), ...splitList(env.PATH, platform)], platform);
  const [name = value] = value.split(/\s+/);
  return { name, file: which(value, { ...env, PATH }, platform) ?? which(name, { ...env, PATH }, platform) };
}

export function requireMake(tools: Tools): string {
  const { name, file } = findTool("make", tools);
  if (!file) throw failure("no-make", `This Perl builds with "${name}", which is not on PATH.`);
  return file;
}

/** nmake has no parallel mode, and dmake's does not work with MakeMaker's rules on Windows. */
export function parallelFlags(make: string, jobs: number): string[] {
  return jobs > 1 && !/(^|[\\/])[nd]make(\.exe)?$/i.test(make) ? [`-j${jobs}`] : [];
}

export const makeCommand = (buildDir: BuildDir, ...args: string[]): Command => ({
  file: requireMake(buildDir),
  args,
  cwd: buildDir.dir,
  env: buildDir.env,
});

/** Matches `$(NOECHO) $(ECHO) 'name: Demo-Sum' >> META_new.yml`, as MakeMaker writes it for a POSIX shell. */
const ECHO_LINE = String.raw`\t\$\(NOECHO\) \$\(ECHO\) '.{0,500}' >>? META_new\.(?:yml|json)\n`;
const ECHO_LINES = new RegExp(`(?:^${ECHO_LINE}){2,50}`, "gm");

/** MakeMaker writes META with one shell for each line, which is a third of the dist action's time. One does for many. */
export const withFewerShells = (makefile: string): string =>
  makefile.replace(ECHO_LINES, (lines) => lines.replaceAll("\n\t$(NOECHO) ", " && "));
