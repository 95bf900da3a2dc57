// Looks at every file in a folder, to tell later which of them changed.

import fs from "node:fs";
import path from "node:path";
import { entriesOf, realPath, sha256, within } from "../system/files.ts";
import { LIMITS } from "../system/limits.ts";
import { lastingStamp } from "../system/stored.ts";

export interface Sighting {
  stamp: string;
  size: number;
  mode: number;
  mtimeMs: number;
  /** It is a symlink, or lies below one. */
  linked: boolean;
}

export type Snapshot = Map<string, Sighting>;

export interface Fingerprint {
  stamp: string;
  /** Of the content and the mode. Empty where nobody knows what the build read. */
  hash: string;
  /** Of a module, the hash of all that a builder reads as it configures. */
  outline?: string;
  /** It appeared while the tests ran, and no part of the build names it. */
  litter?: boolean;
}

/** Matches `.Sum.pm.swp`, `Sum.pm~`, `#Sum.pm#` and `.#Sum.pm`. */
const EDITOR_FILE = String.raw`\.[^/]*\.sw[a-p]|[^/]*~|#[^/]*#|\.#[^/]*|\.DS_Store`;
const VERSION_CONTROL = String.raw`\.(git|hg|svn|bzr|jj)|_darcs`;
const OF_OTHER_TOOLS = String.raw`node_modules|local|\.build|cover_db|\.idea|\.vscode|nohup\.out|[^/]*\.log`;
const NO_PART_OF_A_BUILD = new RegExp(`(^|/)(${EDITOR_FILE}|${VERSION_CONTROL})$|^(${OF_OTHER_TOOLS})$`);

export function sight(file: string, linked = false): Sighting | undefined {
  try {
    const stat = fs.statSync(file);
    const { size, mode, mtimeMs } = stat;
    return stat.isFile() ? { stamp: lastingStamp(stat), size, mode, mtimeMs, linked } : undefined;
  } catch {
    return undefined;
  }
}

/** The files below `dir`, through symlinks too. `prune` leaves out a file or a whole folder. */
export function takeSnapshot(dir: string, prune: (file: string) => boolean): Snapshot {
  const snapshot: Snapshot = new Map();
  const followed = new Set<string>();
  function leadsSomewhereNew(link: string): boolean {
    const target = realPath(link);
    if (!target || followed.has(target) || within(target, realPath(dir) ?? dir) !== undefined) return false;
    return Boolean(followed.add(target));
  }
  function visit(folder: string, belowLink: boolean): void {
    for (const entry of entriesOf(`${dir}/${folder}`)) {
      const file = folder + entry.name;
      if (NO_PART_OF_A_BUILD.test(file) || prune(file)) continue;
      const linked = belowLink || entry.isSymbolicLink();
      const seen = entry.isDirectory() ? undefined : sight(`${dir}/${file}`, linked);
      if (seen) snapshot.set(file, seen);
      else if (entry.isDirectory() || leadsSomewhereNew(`${dir}/${file}`)) visit(`${file}/`, linked);
    }
  }
  visit("", false);
  return snapshot;
}

const POD_BLOCK = String.raw`^=[a-z][\s\S]*?(?:^=cut|$(?![\s\S]))`;
const DECLARING_LINE = String.raw`^.*(?:VERSION|\b(?:package|class)\s+[A-Z]|\b(?:use|require)\s+v?5|__END__|__DATA__).*`;
const READ_BY_CONFIGURE = new RegExp(`${POD_BLOCK}|${DECLARING_LINE}`, "gm");

/** A file system that counts whole seconds gives a second edit in that second the same stamp. */
const mayChangeUnseen = ({ mtimeMs }: Sighting) => mtimeMs % 1000 === 0 && Math.abs(Date.now() - mtimeMs) < 2500;

/** Reads the file only if it is not the one that `known` describes. */
export function fingerprint(dir: string, file: string, seen: Sighting, known?: Fingerprint): Fingerprint {
  if (known?.hash && known.stamp === seen.stamp) return known;
  const stamp = mayChangeUnseen(seen) ? "" : seen.stamp;
  const short = (data: string | Buffer) => sha256(data).slice(0, 20);
  try {
    if (seen.size > LIMITS.sourceFileBytes) return { stamp, hash: seen.stamp };
    const bytes = fs.readFileSync(path.join(dir, file));
    const hash = short(bytes) + (seen.mode & 0o100 ? "x" : "");
    if (!/\.(pm|pod)$/.test(file)) return { stamp, hash };
    return { stamp, hash, outline: short((bytes.toString("latin1").match(READ_BY_CONFIGURE) ?? []).join("\n")) };
  } catch {
    return { stamp, hash: seen.stamp }; // The build cannot read it either.
  }
}
