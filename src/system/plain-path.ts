// Gives a folder a second name, for tools that cut a path at a space or a comma.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { sha256 } from "./files.ts";
import type { Platform } from "./platform.ts";

const isPlain = (folder: string) => !/[\s,]/.test(folder);

/** A folder in `temp` that only this user can write to, and that the next run finds again where it safely can. */
function shelfIn(temp: string): string {
  const user = process.getuid?.();
  const shelf = path.join(temp, `dist-build-links-${user ?? "user"}`);
  fs.mkdirSync(shelf, { recursive: true, mode: 0o755 });
  const stat = fs.lstatSync(shelf);
  const isOurs = stat.isDirectory() && (user === undefined || (stat.uid === user && (stat.mode & 0o022) === 0));
  return isOurs ? shelf : fs.mkdtempSync(`${shelf}-`);
}

/** `folder` if it has no space or comma, else a link to it that has none. Where no link can be made, `folder` again. */
export function plainPath(folder: string, platform: Platform): string {
  if (isPlain(folder)) return folder;
  const temp = [os.tmpdir(), platform.windows ? process.env.ProgramData : "/tmp"].find((each) => each && isPlain(each));
  if (!temp) return folder;
  try {
    const link = path.join(shelfIn(temp), sha256(folder).slice(0, 16));
    if (!fs.lstatSync(link, { throwIfNoEntry: false })) fs.symlinkSync(folder, link, "junction");
    return link;
  } catch {
    return folder;
  }
}
