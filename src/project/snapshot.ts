// Looks at every file in a folder, to tell later which of them changed.

import fs from "node:fs";
import { entriesOf, realPath, within } from "../system/files.ts";
import { lastingStamp } from "../system/stored.ts";

export interface FileStat {
  stamp: string;
  size: number;
  mode: number;
  mtimeMs: number;
  /** It is a symlink, or lies below one. */
  linked: boolean;
}

export interface Snapshot {
  files: Map<string, FileStat>;
  /** The files and folders that were not looked at. */
  skipped: string[];
  /** The folders that were looked at, and that are git work trees of their own. */
  submodules: string[];
}

/** Matches `.Sum.pm.swp`, `Sum.pm~`, `#Sum.pm#` and `.#Sum.pm`. */
const EDITOR_FILE = String.raw`\.[^/]*\.sw[a-px]|[^/]*~|#[^/]*#|\.#[^/]*|\.DS_Store`;
const ANYWHERE = String.raw`\.(git|hg|svn|bzr|jj)|_darcs|node_modules|lib/perl5`;
const AT_ROOT = String.raw`local|\.?venv|\.build|cover_db|\.idea|\.vscode|nohup\.out|[^/]*\.log`;
const OF_OTHER_TOOLS = new RegExp(`(^|/)(${EDITOR_FILE}|${ANYWHERE})$|^(${AT_ROOT})$`);

/** Whether a file or folder belongs to an editor, a version control system or a package manager. */
export const isOfOtherTool = (file: string): boolean => OF_OTHER_TOOLS.test(file);

export function statFile(file: string, linked = false): FileStat | undefined {
  try {
    const stat = fs.statSync(file);
    const { size, mode, mtimeMs } = stat;
    return stat.isFile() ? { stamp: lastingStamp(stat), size, mode, mtimeMs, linked } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The files below `dir`, through symlinks too. `skip` leaves out a file or a whole folder. Another git work tree and an
 * install base are left out as well, unless `holdsTracked` says that our repository has files there.
 */
export function takeSnapshot(
  dir: string,
  skip: (file: string) => boolean = () => false,
  holdsTracked: (folder: string) => boolean = () => true,
): Snapshot {
  const snapshot: Snapshot = { files: new Map(), skipped: [], submodules: [] };
  const followed = new Set<string>();
  function leadsSomewhereNew(link: string): boolean {
    const target = realPath(link);
    if (!target || followed.has(target) || within(target, realPath(dir) ?? dir) !== undefined) return false;
    return Boolean(followed.add(target));
  }
  function visit(folder: string, belowLink: boolean): void {
    const entries = entriesOf(`${dir}/${folder}`);
    const has = (name: string) => folder !== "" && entries.some((entry) => entry.name === name);
    const isInstallBase = has("lib") && fs.existsSync(`${dir}/${folder}lib/perl5`);
    if ((has(".git") || isInstallBase) && !holdsTracked(folder)) return void snapshot.skipped.push(folder.slice(0, -1));
    if (has(".git")) snapshot.submodules.push(folder);
    for (const entry of entries) {
      const file = folder + entry.name;
      const linked = belowLink || entry.isSymbolicLink();
      const isSkipped = isOfOtherTool(file) || skip(file);
      const stat = isSkipped || entry.isDirectory() ? undefined : statFile(`${dir}/${file}`, linked);
      if (stat) snapshot.files.set(file, stat);
      else if (!isSkipped && (entry.isDirectory() || leadsSomewhereNew(`${dir}/${file}`))) visit(`${file}/`, linked);
      else snapshot.skipped.push(file);
    }
  }
  visit("", false);
  return snapshot;
}
