// Lists the checkout's files, from git or from the disk.

import path from "node:path";
import { realPath, walk, within } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import { isBuildProduct } from "./build-products.ts";
import { git, repositoriesAround } from "./git.ts";
import { outputMatcher } from "./output-files.ts";

/** The distribution's folder as the user gave it to us. */
export interface Checkout {
  dir: string;
  /** The real path of the repository that holds it. Nothing from outside may ship. */
  root: string;
  /** Tracked files; where git cannot answer, those on disk less build products. */
  files: string[];
  fromGit: boolean;
  /** Whether git has a tracked file as executable. */
  executable: Map<string, boolean>;
  /** Seconds since 1970. */
  commitTime?: number;
  /** Whether `output-dir` holds this file. Such a file is not among `files`, and never ships. */
  isOutput(file: string): boolean;
}

/** Among test data, a folder called CVS or .svn is a fixture. */
export const VERSION_CONTROL = /(^|\/)(\.git|(?<!(^|\/)(x?t|corpus)\/.*)(\.hg|\.svn|\.bzr|\.jj|CVS|_darcs))(\/|$)/;

function filesOnDisk(dir: string, isLeftOut: (file: string) => boolean): string[] {
  const files = walk(dir, (file) => VERSION_CONTROL.test(file) || isBuildProduct(file) || isLeftOut(file));
  const all = new Set(files);
  const madeFrom = (file: string) => {
    if (/(^|\/)Makefile$/.test(file)) return [`${file}.PL`];
    const [, stem, ending] = /^(.*)\.(c|o|obj|bs|xsc|def)$/.exec(file) ?? [];
    return stem ? [`${stem}.xs`, ...(ending === "c" ? [] : [`${stem}.c`, `${stem}.cpp`])] : [];
  };
  return files.filter((file) => !madeFrom(file).some((source) => all.has(source)));
}

/** The time that a build goes by, so that the same commit gives the same bytes. 2000-01-01 where there is no commit. */
export const sourceTime = ({ commitTime }: Checkout, env: Env): number =>
  Number(/^\d+$/.exec(env.SOURCE_DATE_EPOCH ?? "")?.[0] ?? commitTime ?? 946_684_800);

/** An unpacked tarball, standing in for a checkout. */
export const unpackedCheckout = (dir: string, files: string[]): Checkout => ({
  dir,
  root: dir,
  files,
  fromGit: false,
  executable: new Map(),
  isOutput: () => false,
});

export async function openCheckout(
  dir: string,
  workspace: string,
  { installBase: prefix, outputDir }: { installBase?: string; outputDir?: string },
  env: Env,
  platform: Platform,
): Promise<Checkout> {
  const [index, time] = await Promise.all([
    git(["ls-files", "-z", "--stage", "--recurse-submodules"], dir, env, platform),
    git(["-c", "log.showSignature=false", "log", "-1", "--format=%ct"], dir, env, platform),
  ]);
  const prefixPath = prefix && within(dir, prefix);
  const isPrefix = (file: string) => Boolean(prefixPath) && `${file}/`.startsWith(`${prefixPath}/`);
  const isOutput = outputMatcher(dir, outputDir);
  const executable = new Map<string, boolean>();
  const tracked: string[] = [];
  for (const entry of (index ?? "").split("\0")) {
    const file = entry.slice(entry.indexOf("\t") + 1);
    if (!file || isPrefix(file) || isOutput(file) || tracked.at(-1) === file || !isFile(path.join(dir, file))) continue;
    tracked.push(file);
    if (entry.startsWith("100")) executable.set(file, entry.startsWith("100755"));
  }
  const fromGit = tracked.length > 0;
  const root =
    (index === undefined ? undefined : repositoriesAround(realPath(dir) ?? dir)[0]) ??
    (within(workspace, dir) === undefined ? dir : workspace);
  return {
    dir,
    root: realPath(root) ?? root,
    files: fromGit ? tracked : filesOnDisk(dir, (file) => isPrefix(file) || isOutput(file)),
    fromGit,
    executable,
    isOutput,
    commitTime: fromGit ? Number(time) || undefined : undefined,
  };
}
