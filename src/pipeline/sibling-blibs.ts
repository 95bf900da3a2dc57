// Serves a configure script that loads a sibling from its folder, as with `use blib '../Encoder/blib'`.
// The sibling is built in a copy, so its folder gets a link to that blib/ until the run ends.

import fs from "node:fs";
import path from "node:path";
import type { Sibling } from "../project/siblings.ts";
import { readSource } from "../system/text.ts";

/** The folder in the run's scratch folder that holds the copy. A link is known as ours by this name. */
export const SIBLINGS_COPY = "built-siblings";

const statOf = (file: string) => fs.lstatSync(file, { throwIfNoEntry: false });

/** Also removes a link that a killed run has left. */
export function takeBlibsBack(siblings: Sibling[]): void {
  for (const link of siblings.map(({ dir }) => path.join(dir, "blib")))
    if (statOf(link)?.isSymbolicLink() && fs.readlinkSync(link).split(path.sep).includes(SIBLINGS_COPY))
      fs.unlinkSync(link);
}

/** `dir` is the distribution's folder, and `copy` that of the repository. A blib/ of the user's stays. */
export function lendBlibs(dir: string, siblings: Sibling[], copy: string): void {
  takeBlibsBack(siblings);
  const scripts = readSource(dir, "Makefile.PL") + readSource(dir, "Build.PL");
  for (const sibling of /\bblib\b/.test(scripts) ? siblings : []) {
    const [link, built] = [path.join(sibling.dir, "blib"), path.join(copy, sibling.folder, "blib")];
    if (scripts.includes(path.basename(sibling.dir)) && statOf(built) && !statOf(link))
      fs.symlinkSync(built, link, "junction");
  }
}
