// Reads what earlier runs recorded about the checkout.

import fs from "node:fs";
import path from "node:path";
import { openRecordFolder, readRecord, writeRecord } from "../build/record.ts";
import { WorkTree } from "../build/work-tree.ts";
import type { Checkout } from "../project/checkout.ts";
import { requireGit } from "../project/git.ts";
import { Originals } from "../project/originals.ts";
import { relativeTo, within } from "../system/files.ts";
import type { RunRequest } from "./source.ts";

/** The folder for what the next run should know. It is one of this run's own where there can be no other. */
export function recordsFor({ host, options, scratch }: RunRequest): string {
  const lasting = options.tarball ? undefined : openRecordFolder(host.records, options.directory);
  return lasting ?? path.join(scratch, "records");
}

/** `ours` are folders that this run writes, and which may lie in the checkout. */
export async function enterCheckout(request: RunRequest, checkout: Checkout, records: string, ours: string[]) {
  const { host, env, platform, scratch, options } = request;
  const { dir } = checkout;
  const uncommitted = async (files: string[]) => {
    const changed = new Set(
      (await requireGit(["diff", "--name-only", "--relative", "-z"], dir, env, platform)).split("\0"),
    );
    return files.filter((file) => changed.has(file));
  };
  const originals = await Originals.open(
    checkout,
    path.join(host.interactive ? records : scratch, "originals"),
    uncommitted,
  );

  const record = readRecord(records);
  // Written now, so that `clean` also finds the folder of a run that is killed.
  record.outputs = [...record.outputs.filter((folder) => fs.existsSync(folder)), path.dirname(scratch)];
  if (host.interactive) writeRecord(records, record);
  const written = [...ours, path.dirname(host.records), options.outputDir];
  const apart = [
    ...written.flatMap((folder) => (folder && relativeTo(dir, folder)) || []),
    ...record.outputs.flatMap((folder) => within(dir, folder) || []),
  ];
  // Without git, a product that its name does not give away would pass for one of the distribution's files.
  if (!checkout.fromGit) checkout.files = checkout.files.filter((file) => !record.products.has(file));
  return { originals, tree: new WorkTree(checkout, record, apart) };
}
