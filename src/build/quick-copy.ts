// Brings blib/ up to date after an edit to modules' code, without the processes that a builder starts for that.

import fs from "node:fs";
import path from "node:path";
import { statFile } from "../project/snapshot.ts";
import { remove, sha256OfFile } from "../system/files.ts";
import type { WorkTree } from "./work-tree.ts";

/** Copies each lib/NAME to blib/lib/NAME. False when the builder has to run after all. */
export function copyModules(modules: string[], tree: WorkTree): boolean {
  for (const file of modules) {
    const [source, target] = [path.join(tree.dir, file), path.join(tree.dir, "blib", file)];
    const bytes = fs.readFileSync(source);
    if (statFile(source)?.stamp !== tree.files.get(file)?.stamp || bytes.includes("AutoLoader")) return false;
    remove(target);
    fs.writeFileSync(target, bytes, { mode: tree.files.get(`blib/${file}`)?.mode ?? 0o444 });
    tree.setDate(`blib/${file}`, Date.now());
  }
  for (const [file, kind] of tree.products) if (kind === "copy-stamp") tree.setDate(file, Date.now());
  return true;
}

/** Whether a module has been changed since its copy in blib/ was made, by whatever build. */
export function hasOutdatedCopy({ dir, sources, files }: WorkTree): boolean {
  const changedAt = (file: string) => fs.statSync(path.join(dir, file)).ctimeMs;
  const differs = (file: string, copy: string) =>
    sha256OfFile(path.join(dir, file)) !== sha256OfFile(path.join(dir, copy));
  return sources.some((file) => {
    const copy = `blib/${file}`;
    return file.startsWith("lib/") && files.has(copy) && changedAt(file) > changedAt(copy) && differs(file, copy);
  });
}
