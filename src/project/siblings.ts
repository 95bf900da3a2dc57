// Finds the other distributions of a repository that `siblings` names, and copies the repository to build them in.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { copyFile, entriesOf, realPath, walk, within, writeFile } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { isFile, readSource } from "../system/text.ts";
import { isBuildProduct } from "./build-products.ts";
import { VERSION_CONTROL } from "./checkout.ts";
import { isInInc, isSample } from "./folders.ts";
import { repositoryOf, requireGit } from "./git.ts";

export interface Sibling {
  /** From the repository's root, as the input names it. */
  folder: string;
  dir: string;
  /** Its sources, from `dir`. */
  files: string[];
  /** The modules that those files seem to hold. Only its build tells for sure. */
  modules: string[];
}

/** The files that siblings are built from. Paths start at `root`. */
export interface SiblingSources {
  root: string;
  siblings: Sibling[];
  /** A build may read any tracked file, as `../shared/typemap`. */
  tracked: string[];
  /** The files in the siblings' folders that git neither tracks nor ignores. */
  untracked: string[];
}

/** Outside the siblings, a larger file is linked and not copied. */
const LARGEST_COPIED = 1024 * 1024;
const PACKAGE = /^\s*(?:package|class)\s+([A-Za-z]\w*(?:::\w+)*)/gm;

const statOf = (file: string) => fs.lstatSync(file, { throwIfNoEntry: false });
const below = (folder: string, files: string[]) =>
  folder === "."
    ? files
    : files.flatMap((file) => (file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : []));

/** A module is known by its path in lib/, and elsewhere by a package that has its file's name. */
function modulesIn(dir: string, files: string[]): string[] {
  return files.flatMap((file) => {
    const stem = /^(.*)(?:\.pm|[._]pm\.PL)$/.exec(file)?.[1];
    if (!stem || isSample(file) || isInInc(file)) return [];
    if (stem.startsWith("lib/")) return stem.slice("lib/".length).replaceAll("/", "::");
    const packages = [...readSource(dir, file).matchAll(PACKAGE)].map(([, name = ""]) => name);
    return packages.filter((name) => name.split("::").at(-1) === path.posix.basename(stem));
  });
}

/** Where git cannot be asked, all that no build has made counts as tracked. */
async function listFiles(root: string, folders: string[], env: Env, platform: Platform) {
  const isProduct = (file: string) =>
    folders.some((folder) =>
      below(folder, [file]).some((inner) =>
        inner.split("/").some((_, index, parts) => isBuildProduct(parts.slice(0, index + 1).join("/"))),
      ),
    );
  const onDisk = (folder: string) =>
    walk(path.join(root, folder), (file) => VERSION_CONTROL.test(file) || isBuildProduct(file)).map((file) =>
      path.posix.join(folder, file),
    );
  if (!repositoryOf(root, env, platform))
    return { tracked: onDisk(".").filter((file) => !isProduct(file)), untracked: [] };
  // git lists a submodule, or a clone within the clone, as one entry.
  const list = async (...args: string[]) =>
    (await requireGit(["--literal-pathspecs", "ls-files", "-z", ...args], root, env, platform))
      .split("\0")
      .flatMap((file) => {
        const stat = file ? statOf(path.join(root, file)) : undefined;
        return stat?.isDirectory() ? onDisk(file) : stat ? file : [];
      });
  const [tracked, others] = await Promise.all([list(), list("--others", "--exclude-standard", "--", ...folders)]);
  return { tracked: [...new Set(tracked)], untracked: others.filter((file) => !isProduct(file)) };
}

/** The distribution in `own` is left out, so that every job can be given the same list. */
export async function findSiblings(
  named: string[],
  { root, own }: { root: string; own: string },
  env: Env,
  platform: Platform,
): Promise<SiblingSources> {
  const found = named.map((name) => {
    const dir = realPath(path.join(root, name));
    const folder = dir && fs.statSync(dir).isDirectory() ? within(root, dir) : undefined;
    if (folder !== undefined) return folder || ".";
    throw failure("bad-input", `siblings names ${name}, which is not a folder in ${root}.`, {
      hint: "Name each folder from the repository's root, and check the repository out first, also with tarball.",
    });
  });
  const folders = [...new Set(found)].filter((folder) => path.join(root, folder) !== (realPath(own) ?? own));
  const { tracked, untracked } = await listFiles(root, folders, env, platform);
  const siblings = folders.map((folder) => {
    const dir = path.join(root, folder);
    const files = below(folder, [...tracked, ...untracked]);
    return { folder, dir, files, modules: modulesIn(dir, files) };
  });
  return { root, siblings, tracked, untracked };
}

/** A link within the repository leads to the same file in the copy. */
function copyLink(from: string, to: string, root: string): void {
  const target = fs.readlinkSync(from);
  const absolute = path.resolve(path.dirname(from), target);
  const isInside = within(root, absolute) !== undefined;
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.symlinkSync(isInside ? path.relative(path.dirname(from), absolute) || "." : absolute, to);
}

/** Builds ask git for versions and lists of files, and look for `../.git` to know that they are in a checkout. */
function linkGit(root: string, copy: string): void {
  const own = path.join(root, ".git");
  const elsewhere = isFile(own) && /^gitdir: (.*)/.exec(readSource(own))?.[1];
  if (elsewhere) writeFile(path.join(copy, ".git"), `gitdir: ${path.resolve(root, elsewhere)}\n`);
  else if (entriesOf(own).length) fs.symlinkSync(own, path.join(copy, ".git"), "junction");
}

/** In `copy` the siblings find each other, and all else, at the same relative paths as in the checkout. */
export function copyRepository(
  { root, siblings, tracked, untracked }: SiblingSources,
  copy: string,
  platform: Platform,
) {
  const isTracked = new Set(tracked);
  fs.mkdirSync(copy, { recursive: true });
  for (const file of [...tracked, ...untracked]) {
    const [from, to] = [path.join(root, file), path.join(copy, file)];
    const stat = statOf(from);
    if (stat?.isSymbolicLink()) copyLink(from, to, root);
    if (!stat?.isFile()) continue;
    const isNeeded = siblings.some(({ dir }) => within(dir, from) !== undefined);
    if (stat.size > LARGEST_COPIED && !isNeeded && !platform.windows) {
      fs.mkdirSync(path.dirname(to), { recursive: true });
      fs.symlinkSync(from, to);
      continue;
    }
    copyFile(from, to);
    // An untracked file may be what an earlier build made. With an old date, it is made again.
    fs.utimesSync(to, stat.atime, isTracked.has(file) ? stat.mtime : 1e9);
  }
  linkGit(root, copy);
}
