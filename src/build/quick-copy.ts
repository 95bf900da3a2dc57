// Brings blib/ up to date after an edit to modules' code, without the launches that a builder spends on that.

import fs from "node:fs";
import path from "node:path";
import { sight } from "../project/snapshot.ts";
import { remove, sha256OfFile } from "../system/files.ts";
import type { Change } from "./staleness.ts";
import type { WorkTree } from "./work-tree.ts";

const COPY_STAMP = "pm_to_blib";

/**
 * For a build that was whole and has no steps of its own: every builder then copies lib/NAME to blib/lib/NAME as it is.
 * `doubtful` are the products that someone else has touched. False when the builder has to run after all.
 */
export function copyEditedModules(changes: Change[], doubtful: string[], tree: WorkTree): boolean {
  const { dir, record } = tree;
  const copies = new Set([
    ...changes.map(({ file }) => `blib/${file}`),
    ...doubtful.filter((file) => file !== COPY_STAMP),
  ]);
  const sourceOf = (copy: string) => copy.slice("blib/".length);
  const isPlainCopy = (copy: string) =>
    /^blib\/lib\/.*\.pm$/.test(copy) && record.products.has(copy) && record.sources.has(sourceOf(copy));
  const isSplit = [...record.products.keys()].some((file) => file.endsWith("/autosplit.ix"));
  if (isSplit || !changes.every(({ codeOnly }) => codeOnly) || ![...copies].every(isPlainCopy)) return false;

  for (const copy of copies) {
    const [source, target] = [path.join(dir, sourceOf(copy)), path.join(dir, copy)];
    const bytes = fs.readFileSync(source);
    const isAsSeen = sight(source)?.stamp === tree.files.get(sourceOf(copy))?.stamp;
    if (!isAsSeen || bytes.includes("AutoLoader")) return false;
    const mode = tree.files.get(copy)?.mode ?? 0o444;
    remove(target);
    fs.writeFileSync(target, bytes, { mode });
    tree.redate(copy, Date.now());
  }
  if (record.products.has(COPY_STAMP)) tree.redate(COPY_STAMP, Date.now());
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
