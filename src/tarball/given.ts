// Opens the tarball that a run is given in place of a checkout.

import path from "node:path";
import { failure } from "../findings/finding.ts";
import { unpack } from "../system/archive.ts";
import type { SpawnContext } from "../system/child.ts";
import { copyFile, realPath, remove, sha256OfFile, walk, within } from "../system/files.ts";
import { formatBytes, LIMITS } from "../system/limits.ts";
import { isFile, sizeOf } from "../system/text.ts";
import { findGiven } from "./find-given.ts";
import { type Inspection, inspect } from "./inspect.ts";
import { checkSize, type Tarball } from "./write-tarball.ts";

export interface GivenTarball extends Inspection {
  tarball: Tarball;
  /** What it holds, unpacked. Nothing is built here. */
  folder: string;
  files: string[];
}

/** A link can leave the folder through another link. Only the file system can tell. */
function checkLinks(folder: string, name: string): void {
  const leavesFolder = (file: string) => within(folder, realPath(path.join(folder, file)) ?? folder) === undefined;
  const link = walk(folder).find(leavesFolder);
  if (link) throw failure("bad-tarball", `${name} has the member ${link}, which is a link that leaves its folder.`);
}

/** Finds, checks and unpacks it below `scratch`. The checks and the digest use a copy, which cannot change meanwhile. */
export async function openGiven(
  { pattern, cwd }: { pattern: string; cwd: string },
  scratch: string,
  { platform, signal }: SpawnContext,
): Promise<GivenTarball> {
  const file = findGiven(pattern, cwd, platform);
  const name = path.basename(file);
  const size = sizeOf(file) ?? 0;
  if (size > LIMITS.tarballBytes)
    throw failure(
      "limit-exceeded",
      `${name} is ${formatBytes(size)}; the limit is ${formatBytes(LIMITS.tarballBytes)}.`,
    );

  const copy = path.join(scratch, "given.tar.gz");
  copyFile(file, copy);
  const inspection = await inspect(copy, name, signal);
  await unpack(copy, path.join(scratch, "given")).catch((error) => {
    if (error.code === "ENOSPC" || error.code === "EDQUOT") throw error;
    throw failure("bad-tarball", `${name} cannot be unpacked: ${error.entry?.path ?? ""} ${error.message}`);
  });
  const sha256 = sha256OfFile(copy);
  remove(copy);

  const folder = path.join(scratch, "given", inspection.top);
  checkLinks(folder, name);
  const files = walk(folder).filter((member) => isFile(path.join(folder, member)));
  if (!files.includes("Makefile.PL") && !files.includes("Build.PL"))
    throw failure("bad-tarball", `${name} is not a release: it has neither a Makefile.PL nor a Build.PL.`);
  const members = checkSize(folder, files); // Links count once they are followed.
  return { ...inspection, folder, files, tarball: { path: file, sha256, size, members, given: true } };
}
