// Tells the files that a person saves in a checkout from those that an editor, a build or a test writes.

import { BuilderFileFinder } from "../build/builder-files.ts";
import { type Fingerprint, fingerprint } from "../build/fingerprint.ts";
import { type FileStat, takeSnapshot } from "../project/snapshot.ts";

/** Where a new file is a source even before git tracks it. */
const SOURCE =
  /^(lib|bin|script)\/|^x?t\/([^/]+\/)?[^/]+\.t$|^t\/lib\/|^[^/]+\.(xs|c|h|PL)$|^(cpanfile|\.dist-build\.yml)$/;
const CODE = /\.(pm|t|xs|c|h|pl|PL)$/;
/** A file that changes in so many runs in a row is written by the run. A person saves code more often than data. */
const MOST_RESTARTS = { code: 10, other: 1 };

/** What the last run knew of the checkout. */
export interface KnownFiles {
  tracked: Set<string>;
  products: Set<string>;
}

export class Saves {
  private files = new Map<string, FileStat>();
  private readonly contents = new Map<string, Fingerprint>();
  /** For each file, in how many runs in a row it has changed. */
  private streaks = new Map<string, number>();
  private changedInRun = new Set<string>();
  private newInRun = new Set<string>();

  constructor(
    private readonly dir: string,
    private readonly isSkipped: (file: string) => boolean,
  ) {
    this.changes();
  }

  /** The files that have changed since the last call, while no run was under way. */
  atRest({ products }: KnownFiles): string[] {
    return this.changes().changed.filter((file) => !products.has(file));
  }

  /** The same while a run is under way. A new file is judged when the run ends, as it may be the build's. */
  duringRun({ tracked, products }: KnownFiles): string[] {
    const { changed, added } = this.changes();
    for (const file of added) if (!tracked.has(file)) this.newInRun.add(file);
    const sources = changed.filter(
      (file) => tracked.has(file) || (SOURCE.test(file) && !products.has(file) && !this.newInRun.has(file)),
    );
    for (const file of sources) this.changedInRun.add(file);
    return sources.filter((file) => (this.streaks.get(file) ?? 0) < MOST_RESTARTS[CODE.test(file) ? "code" : "other"]);
  }

  /** Call it when a run has ended, with what that run knew. Returns the saves that the run has not seen. */
  afterRun(known: KnownFiles): string[] {
    const saved = this.duringRun(known);
    const added = [...this.newInRun].filter(
      (file) => this.files.has(file) && SOURCE.test(file) && !known.products.has(file),
    );
    this.streaks = new Map([...this.changedInRun].map((file) => [file, (this.streaks.get(file) ?? 0) + 1]));
    this.changedInRun = new Set();
    this.newInRun = new Set();
    return [...saved, ...added];
  }

  private changes(): { changed: string[]; added: string[] } {
    const before = this.files;
    this.files = takeSnapshot(this.dir, this.isSkipped).files;
    const finder = new BuilderFileFinder(this.dir, this.files);
    const changed = [...before.keys()].filter((file) => !this.files.has(file) && this.contents.delete(file));
    for (const [file, stat] of this.files) {
      if (before.get(file)?.stamp === stat.stamp || finder.kindOf(file)) continue;
      const [old, now] = [this.contents.get(file), fingerprint(this.dir, file, stat)];
      this.contents.set(file, now);
      if (old?.hash !== now.hash) changed.push(file);
    }
    return { changed, added: changed.filter((file) => !before.has(file)) };
  }
}
