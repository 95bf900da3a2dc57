// Changes the files of a prefix, under its lock and in its ledger.

import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { remove, sha256, stamp } from "../system/files.ts";
import {
  emptyLedger,
  fingerprint,
  firstDamaged,
  hasLedger,
  installFiles,
  type Ledger,
  OWN_FOLDER,
  readLedger,
  writeLedger,
} from "./ledger.ts";

/** Puts a file in a second place, without copying its bytes where the file system allows. */
function share(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  if (fs.lstatSync(from).isSymbolicLink()) {
    fs.symlinkSync(fs.readlinkSync(from), to);
    return;
  }
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** An install base, and the ledger of what we put there. Whatever changes it runs within `locked`. */
export class Prefix {
  private ledger: Ledger;

  /** `exclusive` is true for a folder of our own making, where nobody else's files can be. */
  constructor(
    readonly path: string,
    private readonly abi: string,
    private readonly exclusive: boolean,
  ) {
    this.ledger = readLedger(path) ?? emptyLedger(abi);
  }

  get key(): string | undefined {
    return this.ledger.key;
  }

  get oldest(): unknown {
    return this.ledger.oldest;
  }

  get files(): string[] {
    return Object.keys(this.ledger.files);
  }

  /** Differs whenever what we installed does. */
  get digest(): string {
    return sha256(JSON.stringify([this.ledger.files, this.ledger.oldest]));
  }

  /** Whether an earlier run left anything to verify. */
  get isUsed(): boolean {
    return hasLedger(this.path);
  }

  /** Runs `work` while no other run changes this prefix. A killed run's lock lapses after 20 s. */
  async locked<T>(work: () => Promise<T>, signal: AbortSignal, onWait: () => void): Promise<T> {
    const folder = path.join(this.path, OWN_FOLDER);
    fs.mkdirSync(folder, { recursive: true });
    const { lock } = (await import("proper-lockfile")).default;
    const settings = { lockfilePath: path.join(folder, "lock"), stale: 20_000, update: 2000, onCompromised: () => {} };
    for (let tries = 0; ; tries++) {
      const release = await lock(folder, settings).catch((error) =>
        error.code === "ELOCKED" ? undefined : Promise.reject(error),
      );
      if (!release) {
        if (tries === 5) onWait();
        await sleep(200, undefined, { signal });
        continue;
      }
      try {
        this.ledger = readLedger(this.path) ?? emptyLedger(this.abi);
        return await work();
      } finally {
        await release().catch(() => {}); // It lapsed.
      }
    }
  }

  /** Why what we installed earlier cannot be used; undefined when it can. */
  flaw(): string | undefined {
    if (this.ledger.abi !== this.abi) return `it was built for Perl ${this.ledger.abi}`;
    if (this.exclusive && this.ledger.installing) return "an install was interrupted";
    if (this.exclusive && this.isUsed && !readLedger(this.path)) return "its ledger cannot be read";
    const damaged = firstDamaged(this.path, this.ledger);
    return damaged && `${damaged} has changed`;
  }

  /** Removes the prerequisites that we installed, and nothing else. */
  drop(): void {
    const kept = new Set(Object.values(this.ledger.installed).flat());
    this.removeFiles(this.exclusive ? installFiles(this.path).filter((file) => !kept.has(file)) : this.files);
    this.update({ abi: this.abi, files: {}, key: undefined, oldest: undefined, installing: undefined });
  }

  /** Runs an installer and records what it wrote. When `install` throws, its new files go: they may be half there. */
  async recordInstall<T>(install: () => Promise<T>): Promise<T> {
    const watch = this.watch();
    this.update({ installing: true, key: undefined });
    try {
      const result = await install();
      for (const file of watch.written()) this.ledger.files[file] = fingerprint(path.join(this.path, file)) ?? "";
      for (const file of this.files) if (!stamp(path.join(this.path, file))) delete this.ledger.files[file];
      return result;
    } catch (error) {
      this.removeFiles(watch.written().filter(watch.isNew));
      throw error;
    } finally {
      this.update({ installing: undefined });
    }
  }

  /** Installs the distribution itself, in place of its earlier install. Its files never join the cache. */
  async recordOwnInstall<T>(name: string, install: () => Promise<T>): Promise<T> {
    this.removeFiles(this.ledger.installed[name] ?? []);
    const watch = this.watch();
    try {
      return await install();
    } finally {
      const written = watch.written();
      for (const file of written) delete this.ledger.files[file];
      this.update({ installed: { ...this.ledger.installed, [name]: written } });
    }
  }

  /** Lays out in `folder` the prefix less an earlier install of the distribution. False when there is none to hide. */
  layOutWithout(name: string, folder: string): boolean {
    const own = new Set(this.ledger.installed[name]);
    if (own.size === 0) return false;
    for (const file of installFiles(this.path))
      if (!own.has(file)) share(path.join(this.path, file), path.join(folder, file));
    return true;
  }

  /** Removes files that an installer wrote. */
  uninstall(files: string[]): void {
    const ours = files.filter((file) => Object.hasOwn(this.ledger.files, file));
    this.removeFiles(ours);
    for (const file of ours) delete this.ledger.files[file];
    this.update({});
  }

  recordOldest(oldest: unknown): void {
    this.update({ oldest });
  }

  recordKey(key: string): void {
    this.update({ key });
  }

  /** Lays out the cache entry in `folder`. An install replaces files and never edits them, so links will do. */
  exportTo(folder: string): void {
    for (const file of this.files) share(path.join(this.path, file), path.join(folder, file));
    writeLedger(folder, { ...this.ledger, installed: {} });
  }

  /** Takes in a restored entry, whole or not at all: two releases of a module must not mix. */
  adopt(folder: string): "adopted" | "damaged" | "conflict" {
    const entry = readLedger(folder);
    if (!entry || entry.abi !== this.abi || firstDamaged(folder, entry)) return "damaged";
    const present = (file: string) => fingerprint(path.join(this.path, file));
    const files = Object.entries(entry.files).map(([file, hash]) => ({ file, hash, present: present(file) }));
    if (files.some(({ file, hash, present }) => present && present !== hash && !/\/\.(meta\/|packlist$)/.test(file)))
      return "conflict";
    this.update({ installing: true });
    for (const { file, hash } of files.filter(({ present }) => !present)) {
      share(path.join(folder, file), path.join(this.path, file));
      this.ledger.files[file] = hash;
    }
    this.update({ key: entry.key, oldest: entry.oldest, installing: undefined });
    return "adopted";
  }

  private watch() {
    const stampOf = (file: string) => stamp(path.join(this.path, file));
    const before = new Map(installFiles(this.path).map((file) => [file, stampOf(file)]));
    return {
      written: () => installFiles(this.path).filter((file) => before.get(file) !== stampOf(file)),
      isNew: (file: string) => !before.has(file),
    };
  }

  private removeFiles(files: string[]): void {
    for (const file of files) remove(path.join(this.path, file));
  }

  private update(changes: Partial<Ledger>): void {
    writeLedger(this.path, Object.assign(this.ledger, changes));
  }
}
