// Makes a prefix in which some of a refresh's upgrades are undone. It links files, and installs nothing.

import fs from "node:fs";
import path from "node:path";
import { abiOf } from "../../prereqs/cache-key.ts";
import { checkpointOf } from "../../prereqs/checkpoint.ts";
import { emptyLedger, installFiles, linkFile, readLedger, writeLedger } from "../../prereqs/ledger.ts";
import { filesOf } from "../../prereqs/library.ts";
import type { ModuleSearch } from "../../prereqs/missing.ts";
import { Prefix } from "../../prereqs/prefix.ts";
import { findUndeclared } from "../../prereqs/undeclared.ts";
import type { ReleaseUpgrade } from "../../prereqs/upgrades.ts";
import { relativeTo, remove } from "../../system/files.ts";
import { type Env, joinList, splitList } from "../../system/platform.ts";

/** By file, the folder that it comes from. */
function chooseFiles(prefix: string, undone: ReleaseUpgrade[] | "all"): Map<string, string> {
  const checkpoint = checkpointOf(prefix);
  const [older, newer] = [installFiles(checkpoint), installFiles(prefix)];
  if (undone === "all") return new Map(older.map((file) => [file, checkpoint]));
  const chosen = new Map(newer.map((file) => [file, prefix]));
  for (const { to } of undone) for (const file of filesOf(to.release, prefix, newer)) chosen.delete(file);
  for (const { from } of undone)
    for (const file of filesOf(from.release, checkpoint, older)) chosen.set(file, checkpoint);
  return chosen;
}

/** Returns `env` with that prefix in place of the real one. As in a run, it has only what `modules` lead to. */
export function withUndone(
  undone: ReleaseUpgrade[] | "all",
  modules: string[],
  search: ModuleSearch,
  env: Env,
  scratch: string,
): Env {
  const { prefix, perl, platform } = search;
  const mixed = fs.mkdtempSync(path.join(scratch, "mixed-"));
  for (const [file, source] of chooseFiles(prefix, undone)) linkFile(path.join(source, file), path.join(mixed, file));
  const [older, newer = emptyLedger(abiOf(perl))] = [readLedger(checkpointOf(prefix)), readLedger(prefix)];
  writeLedger(mixed, { ...newer, files: { ...older?.files, ...newer.files } });

  const moved = (folder: string) => {
    const inPrefix = path.isAbsolute(folder) ? relativeTo(prefix, folder) : undefined;
    return inPrefix && /^(bin|lib\/perl5)(\/|$)/.test(inPrefix) ? path.join(mixed, inPrefix) : folder;
  };
  const inMixed = { ...search, prefix: mixed, folders: search.folders.map(moved) };
  for (const { files } of findUndeclared(new Prefix(mixed, abiOf(perl), true), modules, inMixed))
    for (const file of files) remove(path.join(mixed, file));
  const movedList = (list?: string) => joinList(splitList(list, platform).map(moved), platform);
  return { ...env, PERL5LIB: movedList(env.PERL5LIB), PATH: movedList(env.PATH) };
}
