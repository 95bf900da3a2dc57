// Keeps copies of the tracked files as the author wrote them, and tells which of them a build writes over.

import fs from "node:fs";
import path from "node:path";
import { copyFile, remove, sha256OfFile } from "../system/files.ts";
import { readStored, store } from "../system/stored.ts";
import { isFile } from "../system/text.ts";
import type { Checkout } from "./checkout.ts";
import { statFile } from "./snapshot.ts";

/** No build rewrites a file this large, and copying it would cost more than the guard is worth. */
const LARGEST_GUARDED = 16 * 1024 * 1024;
const LAYOUT = 1;

export type WritingStage = "configure" | "build" | "test";

/** A file that changed while a stage ran. Once may be a person saving it; to do it again is the stage's doing. */
interface Rewrite {
  stage: WritingStage;
  /** Of what was written. */
  hash: string;
  /** Shown to be the stage's doing, so that it needs no showing again. */
  proven?: boolean;
}

interface Stored {
  stamps: [string, string][];
  rewrites: [string, Rewrite][];
}

export class Originals {
  /** Each guarded file as we last saw it. */
  private readonly stamps = new Map<string, string | undefined>();
  private readonly rewrites = new Map<string, Rewrite>();
  /** An earlier run's rewrites, which this run has yet to see repeated. */
  private readonly suspects = new Map<string, Rewrite>();
  private isSaved = true;

  private constructor(
    private readonly dir: string,
    private readonly folder: string,
  ) {}

  /**
   * `folder` may hold an earlier run's copies, of which only those that are out of date are made again.
   * `uncommitted` picks the files that differ from git's index: the author has made any other their own.
   */
  static async open(checkout: Checkout, folder: string, uncommitted: (files: string[]) => Promise<string[]>) {
    const originals = new Originals(checkout.dir, folder);
    const stored = readStored<Stored>(originals.index, LAYOUT);
    const [known, earlier] = [new Map(stored?.stamps), new Map(stored?.rewrites)];
    const standing = originals.standing(stored);
    const rewritten = new Set(standing.length ? await uncommitted(standing) : []);
    for (const file of checkout.fromGit ? checkout.files : []) {
      const [stamp, rewrite] = [originals.stampOf(file), earlier.get(file)];
      if (rewrite && rewritten.has(file)) (rewrite.proven ? originals.rewrites : originals.suspects).set(file, rewrite);
      if (rewritten.has(file) || (!rewrite && known.get(file) === stamp)) originals.stamps.set(file, stamp);
      else originals.keep(file);
    }
    for (const file of known.keys()) if (!originals.stamps.has(file)) remove(originals.copyOf(file));
    return originals;
  }

  /** The files in `dir` that are still as a stage left them, each with the copy in `folder` of what it held before. */
  static standingIn(folder: string, dir: string): { file: string; copy: string }[] {
    const originals = new Originals(dir, folder);
    return originals
      .standing(readStored<Stored>(originals.index, LAYOUT))
      .map((file) => ({ file, copy: originals.copyOf(file) }));
  }

  /** Runs a stage that may write over tracked files. Edits made at other times are the author's. */
  async watching<T>(work: () => Promise<T>, stage: WritingStage = "test"): Promise<T> {
    for (const file of this.touched()) this.keep(file);
    try {
      return await work();
    } finally {
      for (const file of this.touched()) this.noteWritten(file, stage);
    }
  }

  /** The tracked files that are no longer as the author wrote them. */
  get overwritten(): string[] {
    return [...this.rewrites.keys()];
  }

  /** The same, each with its stage and whether that is proven. */
  get written(): (Rewrite & { file: string })[] {
    return [...this.rewrites].map(([file, rewrite]) => ({ file, ...rewrite }));
  }

  /** Whether only the build can tell if a file is as the author wrote it. */
  get undecided(): boolean {
    return [...this.suspects.values()].some(({ stage }) => stage === "build");
  }

  copyOf(file: string): string {
    return path.join(this.folder, "files", file);
  }

  /** Ends a stage that passed: what it did not write again was the author's edit, unless a rule of its own makes it. */
  settle(stage: WritingStage, hasRule: (file: string) => boolean = () => false): void {
    for (const [file, rewrite] of this.rewrites) rewrite.proven ||= rewrite.stage === stage && hasRule(file);
    for (const [file, suspect] of this.suspects) if (suspect.stage === stage) this.keep(file);
  }

  /** For the next run, in a checkout where nothing is put back. */
  save(): void {
    if (this.isSaved && this.rewrites.size === 0) return;
    // `make test` repeats the build's rules.
    for (const [file, rewrite] of this.rewrites) {
      const hash = this.hashOf(file);
      if (hash !== rewrite.hash) this.rewrites.set(file, { stage: rewrite.stage, hash });
    }
    const stamps = [...this.stamps].map(([file, stamp = ""]): [string, string] => [file, stamp]);
    store(this.index, LAYOUT, { stamps, rewrites: [...this.suspects, ...this.rewrites] } satisfies Stored);
  }

  /** Puts the originals back, moving what displaced them to `keep`. Only for a checkout that nobody edits. */
  restore(keep: string): string[] {
    for (const file of this.overwritten) {
      const current = path.join(this.dir, file);
      if (isFile(current)) copyFile(current, path.join(keep, file));
      remove(current);
      copyFile(this.copyOf(file), current);
    }
    return this.overwritten;
  }

  private get index(): string {
    return path.join(this.folder, "index.json");
  }

  private standing(stored: Stored | undefined): string[] {
    return (stored?.rewrites ?? []).flatMap(([file, { hash }]) =>
      this.hashOf(file) === hash && isFile(this.copyOf(file)) ? file : [],
    );
  }

  private stampOf(file: string): string | undefined {
    return statFile(`${this.dir}/${file}`)?.stamp;
  }

  private hashOf(file: string): string {
    const current = path.join(this.dir, file);
    return isFile(current) ? sha256OfFile(current) : "";
  }

  private touched(): string[] {
    return [...this.stamps].flatMap(([file, known]) => (this.stampOf(file) === known ? [] : file));
  }

  /** Takes the file, as it is now, for the author's. */
  private keep(file: string): void {
    // A run that is killed must not leave an index that no longer describes the copies.
    if (this.isSaved) remove(this.index);
    this.isSaved = false;
    for (const map of [this.stamps, this.rewrites, this.suspects]) map.delete(file);
    const source = path.join(this.dir, file);
    const stat = fs.lstatSync(source, { throwIfNoEntry: false });
    if (!stat?.isFile() || stat.size > LARGEST_GUARDED) return;
    this.stamps.set(file, this.stampOf(file));
    try {
      copyFile(source, this.copyOf(file));
    } catch {
      // The earlier copy is read-only, or a folder has become a file or the other way round.
      for (let part = file; part !== "."; part = path.dirname(part))
        if (part === file ? fs.existsSync(this.copyOf(part)) : isFile(this.copyOf(part))) remove(this.copyOf(part));
      copyFile(source, this.copyOf(file));
    }
  }

  private noteWritten(file: string, stage: WritingStage): void {
    const hash = this.hashOf(file);
    const earlier = this.suspects.get(file) ?? this.rewrites.get(file);
    const proven = earlier?.hash === hash && (earlier.proven || this.suspects.has(file));
    const copy = this.copyOf(file);
    this.isSaved = false;
    this.stamps.set(file, this.stampOf(file));
    this.suspects.delete(file);
    if (!isFile(copy)) this.keep(file);
    else if (hash === sha256OfFile(copy)) this.rewrites.delete(file);
    else this.rewrites.set(file, { stage: earlier?.stage ?? stage, hash, proven });
  }
}
