// `dist-build clean`: removes what runs made, and nothing that may be the user's.

import fs from "node:fs";
import path from "node:path";
import { readRecord, recordFolder, writeRecord } from "../build/record.ts";
import { WorkTree } from "../build/work-tree.ts";
import { chooseBuilder } from "../builders/all-builders.ts";
import { openCheckout } from "../project/checkout.ts";
import { Originals } from "../project/originals.ts";
import { entriesOf, remove } from "../system/files.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import { count, listSome } from "../system/text.ts";

/** The builders make folders in these that never get a file. */
const BUILDERS_FOLDERS = ["blib", "_build", "_eumm", "inc/.author"];
const MOST_LISTED = 12;

export interface CleanSettings {
  /** The folder of every checkout's records. */
  records: string;
  /** Also remove the prefixes of our own making. */
  all: boolean;
  dryRun: boolean;
}

function removeIfEmpty(folder: string, deep = false): void {
  for (const entry of deep ? entriesOf(folder) : [])
    if (entry.isDirectory()) removeIfEmpty(path.join(folder, entry.name), true);
  try {
    fs.rmdirSync(folder);
  } catch {
    // It holds something else, or is not there.
  }
}

function removeProducts(tree: WorkTree, products: string[]): void {
  tree.discard(products);
  for (const name of BUILDERS_FOLDERS) removeIfEmpty(path.join(tree.dir, name), true);
  for (const file of products)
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

  const products = [...record.products.keys()].sort();
  const outputs = record.outputs.filter((folder) => fs.existsSync(path.join(folder, "logs")));
  const prefixes = record.prefixes.filter((folder) => entriesOf(folder).length > 0);
  const unproven = (record.unproven ?? []).filter((file) => record.sources.has(file) && !tree.isTracked(file));
  const rewritten = Originals.standingIn(path.join(home, "originals"), dir);
  if (!dryRun) {
    removeProducts(tree, products);
    for (const folder of [...outputs, ...(all ? record.prefixes : [])]) remove(folder);
    for (const { name } of entriesOf(home))
      if (name !== "originals" || rewritten.length === 0) remove(path.join(home, name));
    if (!all && prefixes.length) writeRecord(home, { ...readRecord(home), prefixes });
    removeIfEmpty(home);
  }

  const removed = dryRun ? "Would remove" : "Removed";
  const names = [...new Set(products.map((file) => file.replace(/^(blib|_build|_Inline)\/.*/, "$1/")))];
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
    ...rewritten.map(
      ({ file, copy }) => `Kept ${file}, which git tracks, as a build left it. Before, it was as ${copy}`,
    ),
  ].filter(Boolean);
  return `${[...(lines.length ? lines : ["Nothing to remove."]), ...kept].join("\n")}\n`;
}
