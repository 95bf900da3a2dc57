// Sorts the files of a checkout into sources and products, and follows them through a run.

import fs from "node:fs";
import path from "node:path";
import type { Checkout } from "../project/checkout.ts";
import { readManifest } from "../project/manifest.ts";
import { fingerprint, type Sighting, type Snapshot, sight, takeSnapshot } from "../project/snapshot.ts";
import { remove } from "../system/files.ts";
import { BuildScripts, C_LIKE } from "./build-scripts.ts";
import { isOwnWork, type Origin, Provenance } from "./provenance.ts";
import type { BuildRecord, Product } from "./record.ts";
import type { Change } from "./staleness.ts";

/** What a builder picks up by itself. */
const PICKED_UP = /\.(pm|pod|pl|PL|t)$|^(lib|bin|script|share)\//;
const MOST_UNPROVEN = 100;

/** It keeps `record` true of the folder. A tracked file is never a product. */
export class WorkTree {
  files: Snapshot = new Map();
  scripts: BuildScripts;
  readonly dir: string;
  private readonly tracked: Set<string>;

  /** `apart` are folders in the checkout that are no part of it, and `outside` are files beyond it that are. */
  constructor(
    private readonly checkout: Checkout,
    readonly record: BuildRecord,
    private readonly apart: string[] = [],
    private readonly outside: string[] = [],
  ) {
    this.dir = checkout.dir;
    this.tracked = new Set(checkout.fromGit ? checkout.files : []);
    this.scripts = new BuildScripts(this.dir, []);
  }

  get sources(): string[] {
    return [...this.files.keys()].filter((file) => !this.record.products.has(file));
  }

  get products(): Map<string, Origin> {
    return new Map([...this.record.products].map(([file, { origin }]) => [file, origin]));
  }

  get provenance(): Provenance {
    return new Provenance(this.dir, this.files, this.scripts, (file) => !this.checkout.fromGit || this.isTracked(file));
  }

  isTracked(file: string): boolean {
    return this.tracked.has(file);
  }

  /** Looks at the folder afresh. Returns what has become of the sources and the products since the last look. */
  survey(): { changes: Change[]; doubtful: Map<string, Origin> } {
    this.look();
    const doubtful = this.sortProducts();
    const sources = this.sources;
    this.scripts = new BuildScripts(this.dir, sources);
    const before = this.record.sources;
    const changes: Change[] = [];
    this.record.sources = new Map();
    for (const file of sources) {
      const old = before.get(file);
      const now = fingerprint(this.dir, file, this.files.get(file) as Sighting, old);
      this.record.sources.set(file, now);
      if (!old) changes.push({ file, how: "added" });
      else if (old.hash !== now.hash)
        changes.push({
          file,
          how: "edited",
          codeOnly: now.outline !== undefined && now.outline === old.outline,
        });
    }
    for (const file of before.keys()) if (!this.record.sources.has(file)) changes.push({ file, how: "removed" });
    return { changes, doubtful };
  }

  /** Records what a stage wrote. True when a source appeared, changed or went meanwhile. */
  takeIn(stage: "configure" | "build", passed: boolean): boolean {
    const before = this.files;
    this.look();
    const { record, provenance } = this;
    const { products, sources } = record;
    for (const file of products.keys()) if (!this.files.has(file)) products.delete(file);
    let hasChanged = [...sources.keys()].some((file) => !this.files.has(file));
    for (const [file, seen] of this.files) {
      if (before.get(file)?.stamp === seen.stamp) continue;
      const source = sources.get(file);
      if (source && fingerprint(this.dir, file, seen).hash === source.hash) continue;
      const isNew = !before.has(file) && this.mayBeProduct(file, seen);
      const origin = products.get(file)?.origin ?? (isNew ? provenance.ofNewcomer(file, stage) : undefined);
      if (origin) products.set(file, { ...this.describe(file, seen, origin), doubtful: !passed || undefined });
      // Nobody knows which of the two contents the stage read.
      else if (source) sources.set(file, { stamp: "", hash: "" });
      else if (isNew) record.unproven = [...(record.unproven ?? []).slice(-MOST_UNPROVEN), file];
      hasChanged ||= !origin;
    }
    return hasChanged;
  }

  /** Records what the tests left, so that it does not pass for a change to the sources. */
  takeInLitter(): void {
    const { products, sources } = this.record;
    const untracked = takeSnapshot(this.dir, (file) => file === "blib" || this.tracked.has(file) || this.isApart(file));
    const { provenance } = this;
    for (const [file, seen] of untracked) {
      if (this.files.get(file)?.stamp === seen.stamp || !this.mayBeProduct(file, seen)) continue;
      const isNew = !this.files.has(file) || products.get(file)?.origin === "test";
      const origin = isNew ? provenance.ofNewcomer(file, "test") : undefined;
      const mayBeRead = PICKED_UP.test(file) || C_LIKE.test(file) || this.scripts.name(file);
      if (origin)
        products.set(file, { ...this.describe(file, seen, origin), doubtful: origin !== "test" || undefined });
      else if (!products.has(file) && !mayBeRead && (isNew || sources.get(file)?.litter))
        sources.set(file, { ...fingerprint(this.dir, file, seen), litter: true });
    }
  }

  /** Sets a product's date, and vouches for it as it is now. */
  redate(file: string, mtimeMs: number): void {
    const full = path.join(this.dir, file);
    fs.utimesSync(full, new Date(), mtimeMs / 1000);
    const [seen, product] = [sight(full), this.record.products.get(file)];
    if (!seen || !product) return;
    this.files.set(file, seen);
    product.stamp = seen.stamp;
    product.doubtful = undefined;
  }

  /** Removes products, and the folders in blib/ that this leaves empty. The build may need any other folder. */
  discard(products: string[]): void {
    const folders = new Set<string>();
    for (const file of products.filter((name) => this.record.products.delete(name))) {
      remove(path.join(this.dir, file));
      this.files.delete(file);
      for (let folder = path.dirname(file); /^blib\b/.test(folder); folder = path.dirname(folder)) folders.add(folder);
    }
    for (const folder of [...folders].sort().reverse()) {
      try {
        fs.rmdirSync(path.join(this.dir, folder));
      } catch {
        // It holds something else.
      }
    }
  }

  private look(): void {
    this.files = takeSnapshot(this.dir, (file) => this.isApart(file));
    // A tracked file counts even in a folder that is otherwise passed over.
    for (const file of [...this.outside, ...this.tracked]) {
      const seen = this.files.has(file) ? undefined : sight(path.join(this.dir, file), true);
      if (seen) this.files.set(file, seen);
    }
  }

  private isApart(file: string): boolean {
    return this.apart.includes(file);
  }

  private mayBeProduct(file: string, { linked }: Sighting): boolean {
    return !this.tracked.has(file) && (!linked || file.startsWith("blib/"));
  }

  private describe(file: string, seen: Sighting, origin: Origin): Product {
    const hash = origin === "configured" || isOwnWork(origin) ? fingerprint(this.dir, file, seen).hash : undefined;
    return { origin, stamp: seen.stamp, hash };
  }

  /** Drops from the record what is no longer provably a product, and adds what another build has left. */
  private sortProducts(): Map<string, Origin> {
    const { products, sources } = this.record;
    const { provenance } = this;
    const doubtful = new Map<string, Origin>();
    const edited = new Set<string>();
    for (const [file, product] of products) {
      const seen = this.files.get(file);
      const isSame =
        seen &&
        this.mayBeProduct(file, seen) &&
        (seen.stamp === product.stamp ||
          (isOwnWork(product.origin) && fingerprint(this.dir, file, seen).hash === product.hash));
      if (!isSame) products.delete(file);
      if (!isSame && seen && isOwnWork(product.origin)) edited.add(file);
      if ((!isSame || product.doubtful) && product.origin !== "test") doubtful.set(file, product.origin);
    }
    let shipped: Set<string | undefined> | undefined;
    for (const [file, seen] of this.files) {
      if (products.has(file) || edited.has(file) || !this.mayBeProduct(file, seen)) continue;
      const origin = sources.get(file)?.stamp === seen.stamp ? undefined : provenance.ofLeftover(file);
      if (!origin || (isOwnWork(origin) && sources.has(file))) continue;
      // Without git, only MANIFEST can say that a generated file was shipped with the sources.
      shipped ??= new Set(this.checkout.fromGit ? [] : readManifest(this.dir)?.map((row) => row.file));
      if (shipped.has(file)) continue;
      products.set(file, { ...this.describe(file, seen, origin), doubtful: true });
      doubtful.set(file, origin);
    }
    return doubtful;
  }
}
