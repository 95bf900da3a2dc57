// Hashes a file's content, to tell a real change from a new date.

import fs from "node:fs";
import path from "node:path";
import { POD_BLOCK } from "../perl/pod.ts";
import type { FileStat } from "../project/snapshot.ts";
import { sha256 } from "../system/files.ts";
import { LIMITS } from "../system/limits.ts";

export interface Fingerprint {
  stamp: string;
  /** Of the content and the mode. Empty where nobody knows what the build read. */
  hash: string;
  /** For a module, the hash of the parts that a builder reads while it configures. */
  outline?: string;
}

const DECLARING_LINE = String.raw`^.*(?:VERSION|\b(?:package|class)\s+[A-Z]|\b(?:use|require)\s+v?5|__END__|__DATA__).*`;
const READ_BY_CONFIGURE = new RegExp(`${POD_BLOCK}|${DECLARING_LINE}`, "gm");

export const shortHash = (data: string | Buffer): string => sha256(data).slice(0, 20);

/** A file system that counts whole seconds gives a second edit in that second the same stamp. */
const mayChangeUnseen = ({ mtimeMs }: FileStat) => mtimeMs % 1000 === 0 && Math.abs(Date.now() - mtimeMs) < 2500;

/** Reads the file only if it is not the one that `known` describes. */
export function fingerprint(dir: string, file: string, stat: FileStat, known?: Fingerprint): Fingerprint {
  if (known?.hash && known.stamp === stat.stamp) return known;
  const stamp = mayChangeUnseen(stat) ? "" : stat.stamp;
  try {
    if (stat.size > LIMITS.sourceFileBytes) return { stamp, hash: stat.stamp };
    const bytes = fs.readFileSync(path.join(dir, file));
    const hash = shortHash(bytes) + (stat.mode & 0o100 ? "x" : "");
    if (!/\.(pm|pod)$/.test(file)) return { stamp, hash };
    return { stamp, hash, outline: shortHash((bytes.toString("latin1").match(READ_BY_CONFIGURE) ?? []).join("\n")) };
  } catch {
    return { stamp, hash: stat.stamp }; // The build cannot read it either.
  }
}
