// Walks, copies, hashes and compares files.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** Files and symlinks below `root`, sorted, with `/` separators. `prune` leaves out a file or a whole folder. */
export function walk(root: string, prune: (relative: string) => boolean = () => false): string[] {
  const found: string[] = [];
  const visit = (folder: string) => {
    for (const entry of entriesOf(path.join(root, folder))) {
      const relative = folder + entry.name;
      if (prune(relative)) continue;
      if (entry.isDirectory()) visit(`${relative}/`);
      else if (entry.isFile() || entry.isSymbolicLink()) found.push(relative);
    }
  };
  visit("");
  return found.sort();
}

/** What a folder holds; nothing when it is absent or unreadable. */
export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function realPath(file: string): string | undefined {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return undefined;
  }
}

/** `file` relative to `folder` with `/` separators, or undefined when it lies outside. */
export function within(folder: string, file: string, rules: path.PlatformPath = path): string | undefined {
  const relative = rules.relative(folder, file);
  const parts = relative.split(rules.sep);
  return parts[0] === ".." || rules.isAbsolute(relative) ? undefined : parts.join("/");
}

export function copyFile(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}

export function writeFile(file: string, content: string | Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** Replaces one of the user's files whole or not at all. It keeps its mode, and a symlink still leads to it. */
export function replaceFile(file: string, content: Buffer): void {
  const target = realPath(file) ?? file;
  const draft = `${target}.${process.pid}~`;
  try {
    fs.writeFileSync(draft, content, { flag: "wx", mode: 0o600 });
    fs.chmodSync(draft, fs.statSync(target).mode);
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Whether the disk that holds `folder` has no room left. One that does not tell its size has. */
export function isFull(folder: string): boolean {
  try {
    const { blocks, bavail, bfree, bsize } = fs.statfsSync(folder);
    return blocks > 0 && (process.getuid?.() === 0 ? bfree : bavail) * bsize < 64 * 1024;
  } catch {
    return false;
  }
}

function makeWritable(folder: string): void {
  if (!fs.lstatSync(folder).isDirectory()) return;
  fs.chmodSync(folder, 0o700);
  for (const { name } of entriesOf(folder)) makeWritable(path.join(folder, name));
}

/** Removes a file or a whole folder, also one in which a test has left read-only folders. */
export function remove(target: string): void {
  const options = { recursive: true, force: true, maxRetries: 3 };
  try {
    fs.rmSync(target, options);
  } catch {
    makeWritable(target);
    fs.rmSync(target, options);
  }
}

/** False when the folder holds something, or is not there. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}

/** Changes whenever the file does; undefined when it is absent. */
export function stamp(file: string): string | undefined {
  try {
    const stat = fs.lstatSync(file);
    return `${stat.ino} ${stat.size} ${stat.mtimeMs}`;
  } catch {
    return undefined;
  }
}

const block = Buffer.allocUnsafe(256 * 1024);

/** A file's bytes from `start` to `end`. Each chunk is valid only until the next is read, by anyone. */
export function* chunksOf(file: string, start = 0, end = Infinity): Generator<Buffer> {
  const descriptor = fs.openSync(file, "r");
  try {
    for (let position = start; position < end; ) {
      const size = fs.readSync(descriptor, block, 0, Math.min(block.length, end - position), position);
      if (size === 0) return;
      position += size;
      yield block.subarray(0, size);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export const sha256 = (data: string | Buffer): string => createHash("sha256").update(data).digest("hex");

export function sha256OfFile(file: string): string {
  const hash = createHash("sha256");
  for (const chunk of chunksOf(file)) hash.update(chunk);
  return hash.digest("hex");
}

/** `dir` as a path from `base`, whether or not either is spelt through a symlink. Undefined when it lies outside. */
export const relativeTo = (base: string, dir: string): string | undefined =>
  within(base, dir) ?? within(realPath(base) ?? base, realPath(dir) ?? dir);
