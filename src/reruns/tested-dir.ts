// A folder that tests have run in: what they changed there, and how to copy it as it was before they ran.

import fs from "node:fs";
import path from "node:path";
import { linkTo, placeCheckoutCopy, placeCopy } from "../project/copy-place.ts";
import { copyFile, entriesOf, within } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { HarnessRun } from "../testing/run-tests.ts";

export interface SourceFiles {
  files: string[];
  /** Where a source file is kept unchanged. */
  originalOf(file: string): string;
  /**
   * Tests may read the files around a checkout, or depend on its path. So a copy of one gets links to those files, and a
   * path that ends in the checkout's own.
   */
  checkout?: { dir: string; root?: string };
  /** Files that an earlier build made. They are left out of a copy that is built again. */
  products?: string[];
}

export interface TestedDir extends SourceFiles {
  dir: string;
  /** When the first test started, in milliseconds since 1970. */
  since: number;
}

const MOST_FILES = 100_000;
const MOST_BYTES = 1024 ** 3;
/** The file system's clock runs behind a process's clock by up to this many milliseconds. */
export const CLOCK_TICK = 15;
/** Large folders that no test should change. A copy gets a link to them. */
const LINKED = /^(\.git|\.hg|\.svn|\.build|\.?venv|local|cover_db|(.*\/)?node_modules)$/;

/** With no records, one tick after the command started. No test runs so soon, and the build may have just ended. */
export function firstTestStart({ files, started }: Pick<HarnessRun, "files" | "started">): number {
  const starts = files.flatMap((test) => test.started ?? []);
  return starts.reduce((earliest, time) => Math.min(earliest, time), starts[0] ?? started + CLOCK_TICK);
}

/** Everything in the folder, parents first, with what has happened to it since the first test. It skips `outside`. */
function* entriesIn({ dir, files, since }: TestedDir, outside = "") {
  const sourceFolders = new Set(files.map((file) => /^(.*?\/)?node_modules(?=\/)|^[^/]*/.exec(file)?.[0]));
  const folders = [""];
  for (const folder of folders)
    for (const { name } of entriesOf(path.join(dir, folder))) {
      const file = folder + name;
      const stat = fs.lstatSync(path.join(dir, file));
      const isChanged = stat.ctimeMs >= since - CLOCK_TICK;
      const isNew = isChanged && (stat.birthtimeMs || stat.ctimeMs) >= since - CLOCK_TICK;
      const isLinked = LINKED.test(file) && !sourceFolders.has(file);
      const isOutside = outside !== "" && stat.isDirectory() && within(path.join(dir, file), outside) !== undefined;
      if (stat.isDirectory() && !isLinked && !isOutside) folders.push(`${file}/`);
      yield { file, stat, isChanged, isNew, isLinked };
    }
}

/** The times at which the tests left, changed or removed something in the folder. */
export function timesOfChanges(tested: TestedDir): number[] {
  const missing = new Set(tested.files);
  const times: number[] = [];
  for (const { file, stat, isChanged, isNew, isLinked } of entriesIn(tested)) {
    missing.delete(file);
    if (!isLinked && (stat.isDirectory() ? isNew : isChanged)) times.push(stat.ctimeMs);
  }
  const folders = [...missing].map((file) => path.dirname(path.join(tested.dir, file)));
  return [...times, ...folders.flatMap((folder) => fs.statSync(folder, { throwIfNoEntry: false })?.ctimeMs ?? [])];
}

/** For the sandbox only. Returns the copy, or undefined when the folder is too large or cannot be read. */
export function copyAsItWas(tested: TestedDir, parent: string): string | undefined {
  const sources = new Set(tested.files);
  let [files, bytes] = [0, 0];
  try {
    const copy = tested.checkout ? placeCheckoutCopy(tested.checkout, parent) : placeCopy(tested, parent);
    for (const { file, stat, isChanged, isNew, isLinked } of entriesIn(tested, parent)) {
      const [from, to] = [path.join(tested.dir, file), path.join(copy, file)];
      bytes += stat.size;
      if (++files > MOST_FILES || bytes > MOST_BYTES) return undefined;
      if (isLinked) linkTo(from, to);
      else if (sources.has(file) ? isChanged && isFile(tested.originalOf(file)) : isNew) continue;
      else if (stat.isDirectory()) fs.mkdirSync(to, { recursive: true });
      else if (stat.isSymbolicLink()) {
        fs.mkdirSync(path.dirname(to), { recursive: true });
        fs.symlinkSync(fs.readlinkSync(from), to);
      } else if (stat.isFile()) {
        copyFile(from, to);
        fs.utimesSync(to, stat.atimeMs / 1000, stat.mtimeMs / 1000);
      }
    }
    for (const file of tested.files) {
      const [original, to] = [tested.originalOf(file), path.join(copy, file)];
      if (fs.lstatSync(to, { throwIfNoEntry: false }) || !isFile(original)) continue;
      copyFile(original, to);
      fs.utimesSync(to, 1e9, 1e9); // Older than everything that was built from it.
    }
    return copy;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}
