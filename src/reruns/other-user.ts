// Runs a command with another umask, or as an ordinary user, who may not be able to read what root can.

import fs from "node:fs";
import path from "node:path";
import { HELPERS } from "../perl/helper.ts";
import { linkFile } from "../prereqs/ledger.ts";
import type { Command } from "../system/child.ts";
import { entriesOf, realPath, remove, sha256, walk, within } from "../system/files.ts";
import type { Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import type { SandboxChange } from "./change.ts";

export const NOBODY = 65534;
const MOST_COPIED = 30_000;

export const isRoot = (): boolean => process.getuid?.() === 0;

/** Whether any user may get to `file`. For a missing file, whether they may find that out: Perl dies if not. */
function isOpenToAll(file: string): boolean {
  const parent = path.dirname(file);
  const real = realPath(file);
  if (parent === file) return true;
  if (!isOpenToAll(parent)) return false;
  return !real || ((fs.statSync(real).mode & 0o001) !== 0 && (real === file || isOpenToAll(real)));
}

/** Removes a temporary folder if it can. A process that a test left running may hold a file, and that is no failure. */
export function discard(folder: string): void {
  try {
    remove(folder);
  } catch {}
}

let opened: string | undefined;

/** The folder to make sandboxes in. For root, it is one that other users may enter, and is removed when the process ends. */
export function placeForSandboxes(scratch: string, temp: string): string {
  const parent = isRoot() && [temp, "/tmp", "/var/tmp"].find((folder) => realPath(folder) && isOpenToAll(folder));
  if (!parent || opened) return opened ?? scratch;
  const folder = fs.mkdtempSync(path.join(parent, "dist-rerun-"));
  fs.chmodSync(folder, 0o711);
  process.once("exit", () => discard(folder));
  opened = folder;
  return folder;
}

function chownTree(file: string, uid: number, isFolder = true): void {
  fs.lchownSync(file, uid, uid);
  for (const entry of isFolder ? entriesOf(file) : []) chownTree(path.join(file, entry.name), uid, entry.isDirectory());
}

/** `folder` itself, or where only root may read it, a folder beside the sandboxes with the same files. */
function readable(folder: string, root: string): string {
  if (!path.isAbsolute(folder) || within(root, folder) !== undefined || isOpenToAll(folder)) return folder;
  const copy = path.join(path.dirname(root), `open-${sha256(folder).slice(0, 12)}`);
  if (fs.existsSync(copy)) return copy;
  fs.mkdirSync(copy, { mode: 0o755 });
  for (const file of walk(folder).slice(0, MOST_COPIED)) {
    const [from, to] = [realPath(path.join(folder, file)), path.join(copy, file)];
    if (!from) continue;
    fs.mkdirSync(path.dirname(to), { recursive: true, mode: 0o755 });
    if (isFile(from)) linkFile(from, to);
    else fs.symlinkSync(from, to);
  }
  return copy;
}

/** Module::Build writes PERL5LIB into its Build script. So where root builds, it must already name what others can read. */
export const readableLibraries: SandboxChange = {
  needsRebuild: true,
  env({ root, env, platform }) {
    const folders = splitList(env.PERL5LIB, platform);
    return isRoot()
      ? {
          PERL5LIB: joinList(
            folders.map((folder) => readable(folder, root)),
            platform,
          ),
        }
      : {};
  },
};

/** Gives the sandbox to `uid`, and points the command at what that user can read. */
function handOver(command: Command, root: string, uid: number, platform: Platform): Command {
  const env = { ...command.env };
  for (const name of ["PERL5LIB", "PATH", "LOCPATH", "DIST_BUILD_HELPERS"]) {
    const folders = splitList(env[name], platform).map((folder) => readable(folder, root));
    if (folders.length) env[name] = joinList(folders, platform);
  }
  chownTree(root, uid);
  return { ...command, env, args: command.args.map((word) => word.replace(HELPERS, () => readable(HELPERS, root))) };
}

/** Returns a function that makes a command run with this umask and user, in the sandbox at `root`. */
export const asUser =
  ({ umask, uid }: { umask?: number; uid?: number }, root: string, perl: string, platform: Platform) =>
  (command: Command): Command => {
    if (umask === undefined && uid === undefined) return command;
    const { file, args, ...rest } = uid === undefined ? command : handOver(command, root, uid, platform);
    const title = command.title ?? [path.basename(file), ...args].join(" ");
    const entering = [path.join(HELPERS, "enter.pl"), `${umask ?? ""}`, `${uid ?? ""}`];
    return { ...rest, title, file: perl, args: [...entering, file, ...args] };
  };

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
