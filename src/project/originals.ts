// Keeps copies of the tracked files, as the author wrote them.

import fs from "node:fs";
import path from "node:path";
import { copyFile, remove, sha256OfFile, stamp } from "../system/files.ts";
import { isFile } from "../system/text.ts";
import type { Checkout } from "./checkout.ts";

/** No build rewrites a file this large, and copying it would cost more than the guard is worth. */
const LARGEST_GUARDED = 16 * 1024 * 1024;

/** Copies of the tracked files, to undo what a configure script or a Makefile writes over them. */
export class Originals {
  private readonly stamps = new Map<string, string | undefined>();
  private readonly changed = new Set<string>();

  constructor(
    private readonly checkout: Checkout,
    private readonly folder: string,
  ) {
    for (const file of checkout.fromGit ? checkout.files : []) {
      const source = path.join(checkout.dir, file);
      const stat = fs.lstatSync(source);
      if (!stat.isFile() || stat.size > LARGEST_GUARDED) continue;
      copyFile(source, path.join(folder, file));
      this.stamps.set(file, stamp(source));
    }
  }

  /** Runs a stage that may write over tracked files. Edits made at other times are the user's, and stay. */
  async watching<T>(work: () => Promise<T>): Promise<T> {
    const look = () =>
      [...this.stamps]
        .filter(([file, known]) => stamp(path.join(this.checkout.dir, file)) !== known)
        .map(([file]) => file);
    for (const file of look()) if (!this.changed.has(file)) this.stamps.delete(file);
    try {
      return await work();
    } finally {
      for (const file of look()) this.changed.add(file);
    }
  }

  /** The tracked files that were written over so far. */
  get overwritten(): string[] {
    return [...this.changed];
  }

  copyOf(file: string): string {
    return path.join(this.folder, file);
  }

  /** Puts the originals back, moving what displaced them to `keep`. Returns the files that differed. */
  restore(keep: string): string[] {
    return this.overwritten.filter((file) => {
      const current = path.join(this.checkout.dir, file);
      if (isFile(current)) {
        if (sha256OfFile(current) === sha256OfFile(this.copyOf(file))) return false;
        copyFile(current, path.join(keep, file));
        remove(current);
      }
      copyFile(this.copyOf(file), current);
      return true;
    });
  }
}
