// Sorts the files of a checkout into sources and products, and follows them through a run.
//
// A file is a product only if it is a builder's own, or if we saw a build make it and it is unchanged since.

import fs from "node:fs";
import path from "node:path";
import type { Checkout } from "../project/checkout.ts";
import { readManifest } from "../project/manifest.ts";
import { type FileStat, type Snapshot, statFile, takeSnapshot } from "../project/snapshot.ts";
import { remove, removeIfEmpty } from "../system/files.ts";
import { BuilderFileFinder, binaryKindOf } from "./builder-files.ts";
import { fingerprint } from "./fingerprint.ts";
import type { ProductKind, SourceChange } from "./plan.ts";
import type { BuildRecord, Product } from "./record.ts";

export type BuildStage = "configure" | "build";

/** What has happened to the sources and the products since the last look. */
export interface Survey {
  changes: SourceChange[];
  untrusted: Map<string, ProductKind>;
}

const isOutput = (kind: ProductKind) => kind === "configure-output" || kind === "build-output";

/** It keeps `record` true of the folder. */
export class WorkTree {
  readonly dir: string;
  snapshot: Snapshot = { files: new Map(), skipped: [], submodules: [] };
  finder: BuilderFileFinder;
  /** The files that git tracks. Where there is no git, MANIFEST says which came with the sources. */
  private readonly tracked: Set<string>;
  /** The products that this run has removed. */
  private readonly removed = new Set<string>();

  /** `apart` are the folders in the checkout that are no part of it. */
  constructor(
    readonly checkout: Checkout,
    readonly record: BuildRecord,
    private readonly apart: string[] = [],
  ) {
    this.dir = checkout.dir;
    this.tracked = new Set(
      checkout.fromGit ? checkout.files : readManifest(this.dir)?.flatMap(({ file }) => file ?? []),
    );
    this.finder = new BuilderFileFinder(this.dir, this.files);
  }

  get files(): Map<string, FileStat> {
    return this.snapshot.files;
  }

  get sources(): string[] {
    return [...this.files.keys()].filter((file) => !this.record.products.has(file));
  }

  get products(): Map<string, ProductKind> {
    return new Map([...this.record.products].map(([file, { kind }]) => [file, kind]));
  }

  isTracked(file: string): boolean {
    return this.tracked.has(file);
  }

  /** The submodule that holds a file, if any. Nothing in one is ever removed. */
  submoduleOf(file: string): string | undefined {
    return this.snapshot.submodules.find((folder) => file.startsWith(folder));
  }

  survey(): Survey {
    this.look();
    const { record } = this;
    const untrusted = this.checkProducts();
    const before = record.sources;
    const changes: SourceChange[] = [];
    record.sources = new Map();
    for (const [file, stat] of this.files) {
      if (record.products.has(file)) continue;
      const old = before.get(file);
      const now = fingerprint(this.dir, file, stat, old);
      record.sources.set(file, now);
      const codeOnly = now.outline !== undefined && now.outline === old?.outline;
      if (old?.hash !== now.hash) changes.push({ file, how: old ? "edited" : "added", codeOnly });
    }
    for (const file of before.keys()) if (!record.sources.has(file)) changes.push({ file, how: "removed" });
    record.kept = record.kept.filter((file) => record.sources.has(file));
    record.unproven = record.unproven.filter((file) => record.sources.has(file));
    return { changes, untrusted };
  }

  /**
   * Records what a stage wrote, and resolves to whether a source has changed meanwhile. A person may have saved any
   * new file, so `prove` picks those that the stage is shown to make, given the sources from before it.
   */
  async recordStage(
    stage: BuildStage,
    passed: boolean,
    prove: (files: string[], sources: string[]) => Promise<string[]>,
  ): Promise<boolean> {
    const { products, sources } = this.record;
    const [before, oldSources] = [this.files, this.sources];
    this.look();
    const add = (file: string, kind = binaryKindOf(file)) =>
      this.addProduct(file, (stage === "build" && kind) || `${stage}-output`, !passed);
    for (const file of products.keys()) if (!this.files.has(file)) products.delete(file);
    const changed = [...sources.keys()].filter((file) => !this.files.has(file));
    const unknown: string[] = [];
    for (const [file, stat] of this.files) {
      if (before.get(file)?.stamp === stat.stamp) continue;
      const isNew = !before.has(file) && this.mayBeProduct(file, stat);
      const kind = products.get(file)?.kind ?? (isNew ? this.finder.kindOf(file) : undefined);
      // What configure puts in blib/, the build would not put there again.
      if (kind && (products.has(file) || !file.startsWith("blib/"))) this.addProduct(file, kind, !passed);
      else if (kind) add(file, kind as "copy");
      else if (isNew && (this.removed.has(file) || (stage === "build" && this.finder.isTarget(file)))) add(file);
      else if (isNew) unknown.push(file);
      else if (fingerprint(this.dir, file, stat).hash !== sources.get(file)?.hash) changed.push(file);
    }
    // Nobody knows which of the two contents the stage read.
    for (const file of changed) if (sources.has(file)) sources.set(file, { stamp: "", hash: "" });
    // make would take a half-written target for finished. This one is not ours to remove, so it gets its date back.
    for (const file of passed ? [] : changed) {
      const old = this.files.has(file) && this.finder.isTarget(file) && before.get(file);
      if (old) fs.utimesSync(path.join(this.dir, file), new Date(), old.mtimeMs / 1000);
    }

    const proven = new Set(unknown.length ? await prove(unknown, oldSources) : []);
    for (const file of unknown) {
      if (proven.has(file)) add(file);
      else this.record.unproven.push(file);
    }
    return changed.length > 0 || proven.size < unknown.length;
  }

  /** Records a file as a product, as it was at the last look. */
  addProduct(file: string, kind: ProductKind, untrusted = false): void {
    const stat = this.files.get(file);
    if (!stat) return;
    const hash = kind === "settings" || isOutput(kind) ? fingerprint(this.dir, file, stat).hash : undefined;
    const { stamp, mtimeMs } = stat;
    this.record.products.set(file, { kind, stamp, mtimeMs, hash, untrusted: untrusted || undefined });
  }

  /** Sets a product's date, and trusts it as it is now. */
  setDate(file: string, mtimeMs: number): void {
    const product = this.record.products.get(file);
    const full = path.join(this.dir, file);
    fs.utimesSync(full, new Date(), mtimeMs / 1000);
    const stat = statFile(full);
    if (stat) this.files.set(file, stat);
    if (product) this.addProduct(file, product.kind);
  }

  /** Removes products, and the folders in blib/ that this leaves empty. The build may need any other folder. */
  removeProducts(files: string[]): string[] {
    const removed = files.filter((file) => {
      const product = this.record.products.get(file);
      return product && !this.submoduleOf(file) && this.isUnchanged(file, product, statFile(path.join(this.dir, file)));
    });
    for (const file of removed) {
      remove(path.join(this.dir, file));
      for (const known of [this.record.products, this.files]) known.delete(file);
      this.removed.add(file);
      let folder = path.dirname(file);
      while (/^blib\b/.test(folder) && removeIfEmpty(path.join(this.dir, folder))) folder = path.dirname(folder);
    }
    return removed;
  }

  private look(): void {
    const holdsTracked = (folder: string) => this.checkout.files.some((file) => file.startsWith(folder));
    this.snapshot = takeSnapshot(this.dir, (file) => this.apart.includes(file), holdsTracked);
    // A tracked file counts even in a folder that is otherwise skipped.
    for (const file of this.checkout.fromGit ? this.tracked : []) {
      const stat = this.files.has(file) ? undefined : statFile(path.join(this.dir, file), true);
      if (stat) this.files.set(file, stat);
    }
    this.finder = new BuilderFileFinder(this.dir, this.files);
  }

  private mayBeProduct(file: string, { linked }: FileStat): boolean {
    return !(this.checkout.fromGit && this.tracked.has(file)) && (!linked || file.startsWith("blib/"));
  }

  private isUnchanged(file: string, { stamp, kind, hash }: Product, stat?: FileStat): boolean {
    return (
      stat !== undefined &&
      (stat.stamp === stamp || (isOutput(kind) && fingerprint(this.dir, file, stat).hash === hash))
    );
  }

  /** Drops from the record the products that have changed, and adds the builder's own files that it lacks. */
  private checkProducts(): Map<string, ProductKind> {
    const { products, sources, kept } = this.record;
    const untrusted = new Map<string, ProductKind>();
    for (const [file, product] of products) {
      const stat = this.files.get(file);
      const isSame = stat && this.mayBeProduct(file, stat) && this.isUnchanged(file, product, stat);
      if (!isSame || product.untrusted) untrusted.set(file, product.kind);
      if (isSame) continue;
      products.delete(file);
      if (stat && (isOutput(product.kind) || !this.finder.kindOf(file))) kept.push(file);
    }
    for (const [file, stat] of this.files) {
      if (products.has(file) || this.tracked.has(file) || !this.mayBeProduct(file, stat)) continue;
      const kind =
        sources.get(file)?.stamp === stat.stamp || kept.includes(file) ? undefined : this.finder.kindOf(file);
      if (!kind) continue;
      this.addProduct(file, kind, true);
      untrusted.set(file, kind);
    }
    return untrusted;
  }
}
