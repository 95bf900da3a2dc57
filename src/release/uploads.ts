// Reads the files of a release, and adds a checksum for each.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import type { Upload } from "./http.ts";

/** `sha256` is left out for a file that this run has not checked. */
export interface ReleaseFile {
  path: string;
  sha256?: string;
}

/** The file, and then its .sha256. */
export function uploadsOf({ path: file, sha256: checked }: ReleaseFile): [Upload, Upload] {
  const [name, bytes] = [path.basename(file), fs.readFileSync(file)];
  const digest = sha256(bytes);
  if (checked && digest !== checked) throw failure("release-refused", `${name} has changed since it was checked.`);
  return [
    { name, bytes },
    { name: `${name}.sha256`, bytes: Buffer.from(`${digest}  ${name}\n`) },
  ];
}
