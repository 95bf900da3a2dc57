// Unpacks tarballs.

import fs from "node:fs";
import path from "node:path";
import { extract } from "tar/extract";
import { entriesOf } from "./files.ts";

/** Unpacks a tarball into `folder`, and returns its top folder. */
export async function unpack(tarball: string, folder: string): Promise<string> {
  fs.mkdirSync(folder, { recursive: true });
  const now = new Date();
  await extract({
    file: tarball,
    cwd: folder,
    strict: true,
    preserveOwner: false,
    maxReadSize: 256 * 1024,
    maxDecompressionRatio: Number.POSITIVE_INFINITY,
    onReadEntry: (entry) => {
      if (entry.mode) entry.mode = (entry.mode & 0o777) | 0o400;
      // make refuses a file from the future.
      if (entry.mtime && entry.mtime > now) entry.mtime = now;
    },
  });
  return path.join(folder, entriesOf(folder).find((entry) => entry.isDirectory())?.name ?? "");
}
