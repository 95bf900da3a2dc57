// `dist-build clean`: removes what runs made, and nothing that may be the user's.

import fs from "node:fs";
import path from "node:path";
import { emptyRecord, readRecord, recordFolder, writeRecord } from "../build/record.ts";
import { WorkTree } from "../build/work-tree.ts";
import { BUILDER_FILES, chooseBuilder } from "../builders/all-builders.ts";
import { openCheckout } from "../project/checkout.ts";
import { Originals } from "../project/originals.ts";
import { entriesOf, remove, removeIfEmpty } from "../system/files.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import { count, listSome } from "../system/text.ts";

const MOST_LISTED = 12;

export interface CleanSettings {
  /** The folder of every checkout's records. */
  records: string;
  /** Also remove the prefixes of our own making. */
  all: boolean;
  dryRun: boolean;
}

function removeEmptyFolders(folder: string): void {
  for (const entry of entriesOf(folder))
    if (entry.isDirectory() && entry.name !== ".git") removeEmptyFolders(path.join(folder, entry.name));
  removeIfEmpty(folder);
}

function removeProducts(tree: WorkTree, products: string[]): void {
  const removed = tree.removeProducts(products);
  for (const name of ["blib", ...BUILDER_FILES.flatMap(({ folders }) => folders)])
    removeEmptyFolders(path.join(tree.dir, name));
  for (const file of removed)
    for (let folder = path.dirname(file); folder !== "."; folder = path.dirname(folder))
      removeIfEmpty(path.join(tree.dir, folder));
}

/** Resolves to what it did, in words. */
export async function clean(dir: string, { records, all, dryRun }: CleanSettings): Promise<string> {
  chooseBuilder(dir, "auto");
  const platform = platformOf(process.platform);
  const checkout = await openCheckout(dir, dir, {}, normaliseEnv(process.env, platform), platform);
  const home = recordFolder(records, dir);
  const record = readRecord(home);
  const tree = new WorkTree(checkout, record);
  tree.survey();

  const products = [...record.products.keys()].filter((file) => !tree.submoduleOf(file)).sort();
  const inSubmodules = [...record.products.keys()].filter((file) => tree.submoduleOf(file));
  const outputs = record.outputs.filter((folder) => fs.existsSync(path.join(folder, "logs")));
  const prefixes = record.prefixes.filter((folder) => entriesOf(folder).length > 0);
  const unproven = record.unproven.filter((file) => !tree.isTracked(file));
  const edited = record.kept.filter((file) => !tree.isTracked(file) && !tree.submoduleOf(file));
  const rewritten = Originals.standingIn(path.join(home, "originals"), dir);
  if (!dryRun) {
    removeProducts(tree, products);
    for (const folder of [...outputs, ...(all ? record.prefixes : [])]) remove(folder);
    for (const { name } of entriesOf(home))
      if (name !== "originals" || rewritten.length === 0) remove(path.join(home, name));
    // The next run must still know which files are the user's, also those that look like a builder's own.
    const lookAlikes = tree.sources.filter((file) => tree.finder.kindOf(file));
    const kept = [...new Set([...record.kept, ...lookAlikes, ...inSubmodules])];
    const rest = { ...emptyRecord(), kept, prefixes: all ? [] : prefixes };
    if (rest.kept.length || rest.prefixes.length) writeRecord(home, rest);
    removeIfEmpty(home);
  }

  const removed = dryRun ? "Would remove" : "Removed";
  const names = [...new Set(products.map((file) => file.replace(/^(blib|_\w+)\/.*/, "$1/")))];
  const lines = [
    products.length
      ? `${removed} ${count(products.length, "file")}: ${listSome(names, dryRun ? Infinity : MOST_LISTED)}`
      : "",
    outputs.length ? `${removed} the logs, reports and tarballs of ${count(outputs.length, "run")}.` : "",
    ...prefixes.map((folder) => (all ? `${removed} the prerequisites in ${folder}` : "")),
  ].filter(Boolean);
  const kept = [
    prefixes.length && !all ? "Kept the installed prerequisites, which --all removes too." : "",
    unproven.length ? `Kept ${listSome(unproven)}, which appeared during a build but may be yours.` : "",
    edited.length ? `Kept ${listSome(edited)}, which a build made and someone has changed since.` : "",
    inSubmodules.length ? `Kept ${listSome(inSubmodules)}, because nothing in a submodule is removed.` : "",
    ...rewritten.map(
      ({ file, copy }) => `Kept ${file}, which git tracks, as a build left it. Its earlier content is in ${copy}`,
    ),
  ].filter(Boolean);
  return `${[...(lines.length ? lines : ["Nothing to remove."]), ...kept].join("\n")}\n`;
}
