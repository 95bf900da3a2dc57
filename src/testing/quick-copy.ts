// Brings blib/ up to date after an edit to modules' code, without the launches that a builder spends on that.

import fs from "node:fs";
import path from "node:path";
import { fingerprint, sight } from "../project/snapshot.ts";
import type { Change } from "../project/staleness.ts";
import type { WorkTree } from "../project/work-tree.ts";

const contentHash = (hash = "") => hash.replace(/x$/, "");

/** The one file in blib/ that holds, byte for byte, what the module held when it was built. */
function copyOf({ file, was }: Change, tree: WorkTree): string | undefined {
  const ending = `/${path.posix.basename(file)}`;
  const copies = [...tree.record.products.keys()].filter((name) => {
    const seen = /^blib\/(lib|arch)\//.test(name) && name.endsWith(ending) && tree.files.get(name);
    return seen && contentHash(fingerprint(tree.dir, name, seen).hash) === contentHash(was);
  });
  return copies.length === 1 ? copies[0] : undefined;
}

/**
 * Only for a build that has no steps of its own and was whole, and only where the builder is seen to have made a plain
 * copy. False when the builder has to run after all.
 */
export function copyEditedModules(changes: Change[], tree: WorkTree): boolean {
  const { dir, record } = tree;
  const pairs = changes.flatMap((change) => {
    const copy = change.codeOnly && change.was ? copyOf(change, tree) : undefined;
    return copy ? { source: change.file, copy } : [];
  });
  const isSplit = [...record.products.keys()].some((file) => file.endsWith("/autosplit.ix"));
  if (isSplit || new Set(pairs.map(({ copy }) => copy)).size < changes.length) return false;

  for (const { source, copy } of pairs) {
    const [bytes, target] = [fs.readFileSync(path.join(dir, source)), path.join(dir, copy)];
    const isAsSeen = sight(path.join(dir, source))?.stamp === tree.files.get(source)?.stamp;
    if (!isAsSeen || bytes.includes("AutoLoader")) return false;
    const mode = tree.files.get(copy)?.mode ?? 0o444;
    fs.chmodSync(target, 0o644); // Windows removes no read-only file.
    fs.unlinkSync(target);
    fs.writeFileSync(target, bytes, { mode });
    tree.redate(copy, Date.now());
  }
  if (record.products.has("pm_to_blib")) tree.redate("pm_to_blib", Date.now());
  return true;
}
