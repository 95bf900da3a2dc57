// A prefix as it was before a refresh, kept inside it until the run has decided about the upgrades.

import fs from "node:fs";
import path from "node:path";
import { copyFile, remove } from "../system/files.ts";
import { readStored, store } from "../system/stored.ts";
import { fingerprint, installFiles, type Ledger, linkFile, OWN_FOLDER, readLedger, writeLedger } from "./ledger.ts";

/** It has a prefix's layout. */
export const checkpointOf = (prefix: string): string => path.join(prefix, OWN_FOLDER, "before-refresh");
const changesOf = (prefix: string) => path.join(checkpointOf(prefix), "changes.json");

/** An installer replaces a file, so a link keeps the old one. Only its own records does it write over. */
function keepFile(from: string, to: string): void {
  if (/[\\/]\.(packlist$|meta[\\/])/.test(from)) copyFile(from, to);
  else linkFile(from, to);
}

/** The ledger comes last: a checkpoint without one is not whole, and nothing has been upgraded yet. */
export function makeCheckpoint(prefix: string, ledger: Ledger): void {
  const folder = checkpointOf(prefix);
  remove(folder);
  for (const file of installFiles(prefix)) keepFile(path.join(prefix, file), path.join(folder, file));
  writeLedger(folder, ledger);
}

/** Each file that differs from the checkpoint's, with its hash now. That is empty for a file that is gone. */
function differences(prefix: string): Record<string, string> {
  const folder = checkpointOf(prefix);
  const files = [...new Set([...installFiles(folder), ...installFiles(prefix)])];
  const hashes = files.map((file) => [file, fingerprint(path.join(prefix, file)) ?? ""] as const);
  return Object.fromEntries(hashes.filter(([file, hash]) => hash !== (fingerprint(path.join(folder, file)) ?? "")));
}

/** Records what the upgrades wrote. Whatever changes after this is someone else's doing. */
export const recordChanges = (prefix: string): void => store(changesOf(prefix), 1, { files: differences(prefix) });

export function dropCheckpoint(prefix: string): void {
  remove(path.join(checkpointOf(prefix), OWN_FOLDER));
  remove(checkpointOf(prefix));
}

/**
 * Undoes the upgrades, and returns the ledger to write. Undefined when there is no checkpoint. If the run was killed
 * before it recorded its changes, a user's install base only gets back the files that are gone or were ours.
 */
export function backToCheckpoint(prefix: string, now: Ledger, isExclusive: boolean): Ledger | undefined {
  const folder = checkpointOf(prefix);
  const before = readLedger(folder);
  if (!before) return undefined;
  const recorded = readStored<{ files: Record<string, string> }>(changesOf(prefix), 1)?.files;
  const isUpgrade = (file: string, hash: string) =>
    recorded
      ? recorded[file] === hash || (file in recorded && !hash)
      : isExclusive || !hash || now.files[file] === hash;
  const files = { ...now.files };
  for (const [file, hash] of Object.entries(differences(prefix))) {
    if (!isUpgrade(file, hash)) continue;
    const [kept, target] = [path.join(folder, file), path.join(prefix, file)];
    remove(target);
    if (fs.lstatSync(kept, { throwIfNoEntry: false })) linkFile(kept, target);
    delete files[file];
  }
  // A file that an upgrade wrote again unchanged, or that an earlier try has put back, is on record as it was.
  for (const [file, hash] of Object.entries(before.files))
    if (fingerprint(path.join(prefix, file)) === hash) files[file] = hash;
  return { ...now, files, key: before.key, installing: before.installing };
}
