// Makes a place for a copy of a distribution, from which `../` reaches the same files as from the checkout.

import fs from "node:fs";
import path from "node:path";
import { copyFile, entriesOf, realPath, within } from "../system/files.ts";
import { isFile } from "../system/text.ts";

/** Links a folder. A file is copied, because Windows lets few users link one. */
export function linkTo(target: string, name: string): void {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  if (isFile(target)) copyFile(target, name);
  else fs.symlinkSync(target, name, "junction");
}

/** Makes, in `parent`, the folders from the repository's root down to `dir`, with links to all else in them. */
export function placeCopy({ dir, root = dir }: { dir: string; root?: string }, parent: string): string {
  const steps = (within(root, realPath(dir) ?? dir) ?? "").split("/").filter(Boolean);
  let [from, to] = [root, path.join(parent, path.basename(steps.length ? root : dir))];
  for (const step of steps) {
    for (const { name } of entriesOf(from)) if (name !== step) linkTo(path.join(from, name), path.join(to, name));
    [from, to] = [path.join(from, step), path.join(to, step)];
  }
  fs.mkdirSync(to, { recursive: true });
  return to;
}

/** The same for a checkout. A test may depend on its path, so the copy's path ends in the checkout's own. */
export function placeCheckoutCopy(checkout: { dir: string; root?: string }, parent: string): string {
  const above = path.dirname(checkout.root ?? realPath(checkout.dir) ?? checkout.dir);
  return placeCopy(checkout, path.join(parent, above.slice(path.parse(above).root.length)));
}
