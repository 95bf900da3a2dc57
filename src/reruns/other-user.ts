// Lets root run a command as an ordinary user, who may not be able to read what root can.

import fs from "node:fs";
import path from "node:path";
import { HELPERS } from "../perl/helper.ts";
import type { Command } from "../system/child.ts";
import { copyFile, entriesOf, realPath, remove, sha256, walk, within } from "../system/files.ts";
import type { Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { isFile } from "../system/text.ts";

export const NOBODY = 65534;
const MOST_COPIED = 30_000;

export const isRoot = (): boolean => process.getuid?.() === 0;

/** Whether any user may get to `file`. Of a missing file, whether they may learn that: Perl dies if not. */
export function isOpenToAll(file: string): boolean {
  const parent = path.dirname(file);
  const real = realPath(file);
  if (parent === file) return true;
  if (!isOpenToAll(parent)) return false;
  return !real || ((fs.statSync(real).mode & 0o001) !== 0 && (real === file || isOpenToAll(real)));
}

let opened: string | undefined;

/** A folder for trials. For root it is one that others may pass through, and it goes when the process ends. */
export function placeForTrials(scratch: string, temp: string): string {
  const parent = isRoot()
    ? [temp, "/tmp", "/var/tmp"].find((folder) => realPath(folder) && isOpenToAll(folder))
    : undefined;
  if (!parent) return scratch;
  if (!opened) {
    const folder = fs.mkdtempSync(path.join(parent, "dist-trial-"));
    fs.chmodSync(folder, 0o711);
    process.once("exit", () => {
      try {
        remove(folder);
      } catch {
        // It is a temporary folder, and the verdict stands.
      }
    });
    opened = folder;
  }
  return opened;
}

function chownTree(folder: string, uid: number): void {
  fs.lchownSync(folder, uid, uid);
  for (const entry of entriesOf(folder)) {
    if (entry.isDirectory()) chownTree(path.join(folder, entry.name), uid);
    else fs.lchownSync(path.join(folder, entry.name), uid, uid);
  }
}

const isClosed = (folder: string, root: string) =>
  path.isAbsolute(folder) && within(root, folder) === undefined && !isOpenToAll(folder);

/** `folder` itself, or where only root may read it, a folder beside the trials with the same files. */
function readable(folder: string, root: string): string {
  if (!isClosed(folder, root)) return folder;
  const copy = path.join(path.dirname(root), `open-${sha256(folder).slice(0, 12)}`);
  if (fs.existsSync(copy)) return copy;
  fs.mkdirSync(copy, { mode: 0o755 });
  for (const file of walk(folder).slice(0, MOST_COPIED)) {
    const [from, to] = [realPath(path.join(folder, file)), path.join(copy, file)];
    if (!from) continue;
    fs.mkdirSync(path.dirname(to), { recursive: true, mode: 0o755 });
    if (!isFile(from)) fs.symlinkSync(from, to);
    else
      try {
        fs.linkSync(from, to);
      } catch {
        copyFile(from, to); // Another disk.
      }
  }
  return copy;
}

/** Gives the trial's folder to `uid`, and points the command at what that user can read. */
export function handOver(command: Command, root: string, uid: number, platform: Platform): Command {
  const env = { ...command.env };
  for (const name of ["PERL5LIB", "PATH", "LOCPATH", "DIST_BUILD_HELPERS"]) {
    const folders = splitList(env[name], platform).map((folder) => readable(folder, root));
    if (folders.length) env[name] = joinList(folders, platform);
  }
  chownTree(root, uid);
  return { ...command, env, args: command.args.map((word) => word.replace(HELPERS, () => readable(HELPERS, root))) };
}

/** Why no command can run as an ordinary user here; undefined when one can. */
export function whyNoOtherUser(place: string, perl: string): string | undefined {
  if (!isOpenToAll(place)) return "no temporary folder is open to other users";
  if (!isOpenToAll(perl)) return "only root may run this Perl";
  try {
    fs.chownSync(fs.mkdtempSync(path.join(place, "t")), NOBODY, NOBODY);
    return undefined;
  } catch {
    return "this machine has no other user";
  }
}
