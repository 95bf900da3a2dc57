// Takes up what earlier runs knew of the checkout.

import path from "node:path";
import { openRecordFolder, readRecord } from "../build/record.ts";
import { WorkTree } from "../build/work-tree.ts";
import { compiledSources } from "../builders/toolchain.ts";
import type { Checkout } from "../project/checkout.ts";
import { git } from "../project/git.ts";
import { Originals } from "../project/originals.ts";
import { realPath, relativeTo, within } from "../system/files.ts";
import type { RunRequest } from "./source.ts";

const HEADERS = ["h", "hh", "hpp", "hxx", "inc", "xsh"].map((ending) => `:(top)*.${ending}`);

/** The folder for what the next run should know. It is one of this run's own where there can be no other. */
export function recordsFor({ host, options, scratch }: RunRequest): string {
  const lasting = options.tarball ? undefined : openRecordFolder(host.records, options.directory);
  return lasting ?? path.join(scratch, "records");
}

/** `ours` are folders that this run writes, and which may lie in the checkout. */
export async function enterCheckout(request: RunRequest, checkout: Checkout, records: string, ours: string[]) {
  const { host, env, platform, scratch, options } = request;
  const { dir } = checkout;
  const namesFrom = async (...args: string[]) => (await git(args, dir, env, platform))?.split("\0").filter(Boolean);
  const uncommitted = async (files: string[]) => {
    const changed = new Set(await namesFrom("diff", "--name-only", "--relative", "-z"));
    return files.filter((file) => changed.has(file));
  };
  const originals = await Originals.open(
    checkout,
    path.join(host.interactive ? records : scratch, "originals"),
    uncommitted,
  );

  // XS in a folder of a larger repository often includes that repository's headers.
  const isNested = checkout.fromGit && realPath(dir) !== checkout.root && compiledSources(checkout).length > 0;
  const headers = isNested ? await namesFrom("ls-files", "-z", "--", ...HEADERS) : [];
  const outside = (headers ?? []).filter((file) => file.startsWith("../"));

  const record = readRecord(records);
  const written = [...ours, path.dirname(scratch), path.dirname(host.records), options.outputDir];
  const apart = [
    ...written.flatMap((folder) => (folder && relativeTo(dir, folder)) || []),
    ...record.outputs.flatMap((folder) => within(dir, folder) || []),
  ];
  // Without git, a product that its name does not give away would pass for one of the distribution's files.
  if (!checkout.fromGit) checkout.files = checkout.files.filter((file) => !record.products.has(file));
  return { originals, tree: new WorkTree(checkout, record, apart, outside) };
}
