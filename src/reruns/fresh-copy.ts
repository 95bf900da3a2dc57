// Copies a built folder as it was before its tests ran.

import fs from "node:fs";
import path from "node:path";
import { copyFile, entriesOf, realPath, within } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { TestRun } from "../testing/run-tests.ts";

/** A folder that tests have run in. */
export interface Used {
  dir: string;
  /** When the first test started, in milliseconds since 1970. */
  since: number;
  /** Its source files, and where each is kept as it was. */
  files: string[];
  originalOf(file: string): string;
  /** The repository around it, which its tests may reach into. */
  root?: string;
}

const MOST_FILES = 100_000;
const MOST_BYTES = 1024 ** 3;
/** The file system's clock runs behind a process's by up to a tick. */
const CLOCK_TICK = 15;
/** Large, and no test's to change: a link does. */
const LINKED = /^(\.git|\.hg|\.svn|\.build|\.?venv|local|node_modules|cover_db)$/;

/** With no records, a tick after the command started: no test runs so soon, and the build may only just have ended. */
export function firstTestStart({ files, started }: Pick<TestRun, "files" | "started">): number {
  const starts = files.flatMap((test) => test.started ?? []);
  return starts.reduce((earliest, time) => Math.min(earliest, time), starts[0] ?? started + CLOCK_TICK);
}

function link(target: string, name: string): void {
  if (isFile(target)) copyFile(target, name);
  else fs.symlinkSync(target, name, "junction");
}

/** Makes the folders from the repository's root down to the copy, with links to all else in them. */
function placeInRepository({ dir, root }: Used, parent: string): string {
  const steps =
    (root &&
      within(root, realPath(dir) ?? dir)
        ?.split("/")
        .filter(Boolean)) ||
    [];
  let [from, to] = [root ?? dir, path.join(parent, path.basename(steps.length && root ? root : dir))];
  for (const step of steps) {
    fs.mkdirSync(to, { recursive: true });
    for (const { name } of entriesOf(from)) if (name !== step) link(path.join(from, name), path.join(to, name));
    [from, to] = [path.join(from, step), path.join(to, step)];
  }
  return to;
}

/** Returns the copy, in `parent`. Undefined when the folder is too large or cannot be read. */
export function freshCopy(used: Used, parent: string): string | undefined {
  const since = used.since - CLOCK_TICK;
  const tops = new Set(used.files.map((file) => file.split("/", 1)[0]));
  const sources = new Set(used.files);
  let [files, bytes] = [0, 0];

  function visit(folder: string, copy: string): boolean {
    for (const { name } of entriesOf(path.join(used.dir, folder))) {
      const file = folder + name;
      const [from, to] = [path.join(used.dir, file), path.join(copy, file)];
      const stat = fs.lstatSync(from);
      const isChanged = stat.ctimeMs >= since;
      const isNew = isChanged && (stat.birthtimeMs || stat.ctimeMs) >= since;
      bytes += stat.size;
      if (++files > MOST_FILES || bytes > MOST_BYTES) return false;
      if (LINKED.test(file) && !tops.has(file)) link(from, to);
      else if (stat.isDirectory()) {
        if (!isNew) fs.mkdirSync(to, { recursive: true });
        if (within(from, parent) === undefined && !visit(`${file}/`, copy)) return false;
      } else if (isChanged && sources.has(file) && isFile(used.originalOf(file))) continue;
      else if (isNew && !sources.has(file)) continue;
      else if (stat.isSymbolicLink()) {
        fs.mkdirSync(path.dirname(to), { recursive: true });
        fs.symlinkSync(fs.readlinkSync(from), to);
      } else if (stat.isFile()) {
        copyFile(from, to);
        fs.utimesSync(to, stat.atimeMs / 1000, stat.mtimeMs / 1000);
      }
    }
    return true;
  }

  try {
    const copy = placeInRepository(used, parent);
    fs.mkdirSync(copy, { recursive: true });
    if (!visit("", copy)) return undefined;
    for (const file of used.files) {
      const [original, to] = [used.originalOf(file), path.join(copy, file)];
      if (fs.lstatSync(to, { throwIfNoEntry: false }) || !isFile(original)) continue;
      copyFile(original, to);
      fs.utimesSync(to, 1e9, 1e9); // Older than all that was built from it.
    }
    return copy;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}
