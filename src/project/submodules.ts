// Finds the git submodules that were not fetched.

import fs from "node:fs";
import path from "node:path";
import type { Place } from "../findings/finding.ts";
import { entriesOf, realPath, within } from "../system/files.ts";
import { readSource } from "../system/text.ts";
import type { Checkout } from "./checkout.ts";

export interface Submodule {
  /** From the distribution's root. */
  folder: string;
  /** Its line of .gitmodules, where that file lies in the distribution. */
  place: Place;
}

/** Git leaves each as an empty folder. A line of .gitmodules that outlived its submodule has no folder. */
export function unfetchedSubmodules({ dir, root }: Pick<Checkout, "dir" | "root">): Submodule[] {
  const base = realPath(dir) ?? dir;
  const repositories = new Set([root]);
  const found: Submodule[] = [];
  for (const repository of repositories) {
    const list = path.join(repository, ".gitmodules");
    for (const [index, row] of readSource(list).split("\n").entries()) {
      const name = /^\s*path\s*=\s*"?(.*[^"\s])/.exec(row)?.[1];
      const location = name && realPath(path.join(repository, name));
      if (!location || !within(repository, location) || !fs.statSync(location).isDirectory()) continue;
      const [folder, file] = [within(base, location), within(base, list)];
      if (entriesOf(location).some((entry) => entry.name !== ".git")) repositories.add(location);
      else if (folder) found.push({ folder, place: file ? { file, line: index + 1 } : {} });
    }
  }
  return found;
}
