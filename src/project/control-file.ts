// Reads MANIFEST, META and their like, within the size limit.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { formatBytes, LIMITS } from "../system/limits.ts";
import { decodeFile, sizeOf } from "../system/text.ts";

/** Undefined when absent; refused when oversized. */
export function readControlFile(dir: string, file: string): string | undefined {
  const size = sizeOf(path.join(dir, file));
  if (size === undefined) return undefined;
  if (size > LIMITS.controlFileBytes) {
    const message = `${file} is ${formatBytes(size)}; the limit is ${formatBytes(LIMITS.controlFileBytes)}.`;
    throw failure("limit-exceeded", message, { file });
  }
  return decodeFile(fs.readFileSync(path.join(dir, file)));
}
