// Finds the tags of a checkout, and makes a fresh clone of the tagged commit.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { git, repositoriesAround, requireGit } from "../project/git.ts";
import { versionTags } from "../project/trial.ts";
import { realPath } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";

/** The commit that a run builds. On a runner only `tags` is known, from its ref. */
export interface TaggedCommit {
  tags: string[];
  commit?: string;
  /** Set for a dry run in a terminal, before the commit has the tag of its release: the tags that exist already. */
  tagsSoFar?: string[];
  /** Tracked files differ from the commit. */
  isEdited?: boolean;
  /** Files and folders that git neither tracks nor ignores, from the repository's root. */
  untracked?: string[];
}

/** The tags on the commit that `dir` is at. A git query that fails ends the run. */
export async function findTags(dir: string, env: Env, platform: Platform): Promise<TaggedCommit> {
  if (repositoriesAround(realPath(dir) ?? dir).length === 0) return { tags: [] };
  const status = ["status", "--porcelain=v2", "--branch", "-z", "-unormal", "--ignore-submodules=untracked"];
  const rows = (await requireGit(["--no-optional-locks", ...status], dir, env, platform)).split("\0");
  const [commit] = rows.flatMap((row) => /^# branch\.oid (\w+)/.exec(row)?.[1] ?? []);
  const tags = commit ? await requireGit(["tag", "--no-column", "--points-at", commit], dir, env, platform) : "";
  return {
    tags: tags.match(/\S+/g) ?? [],
    commit,
    isEdited: rows.some((row) => /^[^#?]/.test(row)),
    untracked: rows.flatMap((row) => (row.startsWith("? ") ? row.slice(2) : [])),
  };
}

/** For a dry run. It is before the tag unless HEAD has one and is unchanged: edits are the start of the next release. */
export async function allowingNoTag(
  found: TaggedCommit,
  dir: string,
  env: Env,
  platform: Platform,
): Promise<TaggedCommit> {
  if (!found.isEdited && versionTags(found.tags).length > 0) return found;
  const all = found.commit ? await requireGit(["tag", "--no-column"], dir, env, platform) : "";
  return { ...found, tags: [], tagsSoFar: all.match(/\S+/g) ?? [] };
}

/** A git hook has these set. They would turn a command that is meant for the clone on the user's own repository. */
const NAMES_A_REPOSITORY = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;
/** git has already answered in this repository. In a container it may still belong to another user. */
const UPLOAD_PACK = "--upload-pack=git -c 'safe.directory=*' upload-pack";

/** Clones `from` at `commit`, with the submodules that it has fetched. It uses no network. */
async function cloneAt(commit: string, from: string, to: string, env: Env, platform: Platform): Promise<void> {
  const inClone = (...args: string[]) => requireGit(args, to, env, platform);
  fs.mkdirSync(to, { recursive: true });
  await inClone(
    "clone",
    "--shared",
    "--no-checkout",
    "--origin=origin",
    "-c",
    "core.autocrlf=false",
    UPLOAD_PACK,
    from,
    to,
  );
  await inClone("reset", "--hard", "--no-recurse-submodules", commit);
  // Authoring tools write the address of the origin into META.
  const origin = (await git(["config", "--get", "remote.origin.url"], from, env, platform))?.trim();
  await inClone("remote", ...(origin ? ["set-url", "--", "origin", origin] : ["remove", "origin"]));
  for (const entry of (await inClone("ls-files", "--stage", "-z")).split("\0")) {
    const [, pinned, folder] = /^160000 (\w+) 0\t(.*)/s.exec(entry) ?? [];
    if (!pinned || !folder || !fs.existsSync(path.join(from, folder, ".git"))) continue;
    await inClone("submodule", "init", "--", folder);
    await cloneAt(pinned, path.join(from, folder), path.join(to, folder), env, platform);
  }
}

/**
 * Clones the repository of `dir` below `scratch`, and resolves to the same folder in the clone. No edit, untracked
 * file or earlier build can reach a release that is made there.
 */
export async function cloneForRelease(dir: string, commit: string, scratch: string, env: Env, platform: Platform) {
  const real = realPath(dir) ?? dir;
  const [root = real] = repositoriesAround(real);
  // Minilla takes the distribution's name from the folder's.
  const clone = path.join(scratch, "tag", path.basename(root));
  const plainEnv = Object.fromEntries(Object.entries(env).filter(([name]) => !NAMES_A_REPOSITORY.test(name)));
  await cloneAt(commit, root, clone, plainEnv, platform);
  const folder = path.join(clone, path.relative(root, real));
  if (fs.existsSync(folder)) return folder;
  throw failure("release-setup", `The tagged commit does not have ${dir}.`, { hint: "Commit it, and tag again." });
}
