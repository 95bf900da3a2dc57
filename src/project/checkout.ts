// Lists the checkout's files, from git or from the disk.

import fs from "node:fs";
import path from "node:path";
import { realPath, walk, within } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { isFile, readSource } from "../system/text.ts";
import { isBuildProduct } from "./build-products.ts";
import { git, repositoryOf, requireGit } from "./git.ts";
import { outputMatcher } from "./output-files.ts";

/** The distribution's folder as the user gave it to us. */
export interface Checkout {
  dir: string;
  /** The real path of the repository that holds it. Nothing from outside may ship. */
  root: string;
  /** Tracked files; where there is no git, those on disk that are not build products. */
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

/** With no MANIFEST every file would ship, so what a .gitignore names is left out even where git cannot be asked. */
async function withoutIgnored(dir: string, files: string[]): Promise<string[]> {
  const lists = files.filter((file) => /(^|\/)\.gitignore$/.test(file));
  if (lists.length === 0 || files.includes("MANIFEST")) return files;
  const { default: ignore } = await import("ignore");
  return lists.reduce((rest, list) => {
    const [folder, rules] = [list.slice(0, -".gitignore".length), ignore().add(readSource(dir, list))];
    return rest.filter((file) => !file.startsWith(folder) || !rules.ignores(file.slice(folder.length)));
  }, files);
}

async function filesOnDisk(dir: string, isLeftOut: (file: string) => boolean): Promise<string[]> {
  const found = walk(dir, (file) => VERSION_CONTROL.test(file) || isBuildProduct(file) || isLeftOut(file));
  const files = await withoutIgnored(dir, found);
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

/** What git tracks below `dir`, each file with its mode. Before 2.36, git cannot give the modes in submodules at once. */
async function trackedFiles(dir: string, env: Env, platform: Platform): Promise<[file: string, mode: string][]> {
  const entries = (await requireGit(["ls-files", "-z", "--stage"], dir, env, platform)).split("\0").filter(Boolean);
  const files: [string, string][] = [];
  for (const entry of entries) {
    const [file, mode] = [entry.slice(entry.indexOf("\t") + 1), entry.slice(0, 6)];
    if (mode !== "160000") files.push([file, mode]);
    else if (file !== "./" && fs.existsSync(path.join(dir, file, ".git"))) {
      const inner = await trackedFiles(
        path.join(dir, file),
        { ...env, GIT_DIR: undefined, GIT_INDEX_FILE: undefined },
        platform,
      );
      for (const [name, innerMode] of inner) files.push([`${file}/${name}`, innerMode]);
    }
  }
  return files;
}

export async function openCheckout(
  dir: string,
  workspace: string,
  { installBase: prefix, outputDir }: { installBase?: string; outputDir?: string },
  env: Env,
  platform: Platform,
): Promise<Checkout> {
  const repository = repositoryOf(dir, env, platform);
  const [index, time] = await Promise.all([
    repository ? trackedFiles(dir, env, platform) : [],
    repository && git(["-c", "log.showSignature=false", "log", "-1", "--format=%ct"], dir, env, platform),
  ]);
  const prefixPath = prefix && within(dir, prefix);
  const isOutput = outputMatcher(dir, outputDir);
  const isOurs = (file: string) => isOutput(file) || (Boolean(prefixPath) && `${file}/`.startsWith(`${prefixPath}/`));
  const tracked = new Map(index.filter(([file]) => !isOurs(file) && isFile(path.join(dir, file))));
  const fromGit = tracked.size > 0;
  const root = repository ?? (within(workspace, dir) === undefined ? dir : workspace);
  return {
    dir,
    root: realPath(root) ?? root,
    files: fromGit ? [...tracked.keys()] : await filesOnDisk(dir, isOurs),
    fromGit,
    executable: new Map(
      [...tracked].flatMap(([file, mode]) => (mode.startsWith("100") ? [[file, mode === "100755"]] : [])),
    ),
    isOutput,
    commitTime: fromGit ? Number(time) || undefined : undefined,
  };
}
