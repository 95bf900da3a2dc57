// Changes the files of a prefix, under its lock and in its ledger.

import path from "node:path";
import { remove, sha256, stamp } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { backToCheckpoint, dropCheckpoint, makeCheckpoint, recordChanges } from "./checkpoint.ts";
import {
  emptyLedger,
  fingerprint,
  firstDamaged,
  hasLedger,
  installFiles,
  type Ledger,
  linkFile,
  readLedger,
  writeLedger,
} from "./ledger.ts";
import { filesOf } from "./library.ts";
import { lockPrefix } from "./lock.ts";
import { distOf } from "./releases.ts";

const COMPILED_OBJECT = /\.(so|dll|bundle|dylib)$/;

/**
 * An install base, and the ledger of what we put there. Whatever changes it runs within `locked`.
 * From a user's own install base, a file is removed only if we created it and it is unchanged since.
 */
export class Prefix {
  private ledger: Ledger;
  /** Set during a trial, for which the lock is held. */
  private unlock?: () => Promise<void>;

  /** `exclusive` is true for a folder of our own making, where nobody else's files can be. */
  constructor(
    readonly path: string,
    private readonly abi: string,
    readonly exclusive: boolean,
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

  /** The releases that we installed. */
  get releases(): string[] {
    return this.files.flatMap((file) => /\/\.meta\/([^/]+)\/install\.json$/.exec(file)?.[1] ?? []);
  }

  /** The distributions that `install: true` put here. */
  get ownInstalls(): { name: string; files: string[]; needs?: string[] }[] {
    const { installed, installDetails } = this.ledger;
    return Object.entries(installed).map(([name, files]) => ({ name, files, needs: installDetails?.[name]?.needs }));
  }

  filesOf(release: string): string[] {
    return filesOf(release, this.path, this.files);
  }

  /** Differs whenever what we installed does. */
  get digest(): string {
    return sha256(JSON.stringify([this.ledger.files, this.ledger.oldest]));
  }

  /** Whether an earlier run left anything to verify. */
  get isUsed(): boolean {
    return hasLedger(this.path);
  }

  /** Whether it holds upgrades that this run has yet to keep or undo. */
  get isOnTrial(): boolean {
    return this.unlock !== undefined;
  }

  /** Runs `work` while no other run changes this prefix. A trial that an earlier run left is undone first. */
  async locked<T>(runner: Runner, work: () => Promise<T>): Promise<T> {
    if (this.isOnTrial) return work();
    const unlock = await lockPrefix(this.path, runner);
    try {
      this.ledger = readLedger(this.path) ?? emptyLedger(this.abi);
      this.undoTrial();
      return await work();
    } finally {
      await unlock();
    }
  }

  /** Runs `upgrade`, whose changes can be undone. Other runs wait until `endTrial`, so that none starts with them. */
  async startTrial(runner: Runner, upgrade: () => Promise<void>): Promise<void> {
    this.unlock = await lockPrefix(this.path, runner);
    this.ledger = readLedger(this.path) ?? emptyLedger(this.abi);
    this.undoTrial();
    makeCheckpoint(this.path, this.ledger);
    await upgrade().finally(() => recordChanges(this.path));
  }

  /** "undo later" leaves that to the next run that uses the prefix. */
  async endTrial(outcome: "keep" | "undo" | "undo later"): Promise<void> {
    const { unlock } = this;
    this.unlock = undefined;
    try {
      if (outcome === "keep") dropCheckpoint(this.path);
      if (outcome === "undo") this.undoTrial();
    } finally {
      await unlock?.();
    }
  }

  /** Why what we installed earlier cannot be used; undefined when it can. */
  whyUnusable(): string | undefined {
    if (this.ledger.abi !== this.abi) return `it was built for Perl ${this.ledger.abi}`;
    if (!this.exclusive) return undefined;
    if (this.ledger.installing) return "an install was interrupted";
    if (this.isUsed && !readLedger(this.path)) return "its ledger cannot be read";
    const damaged = firstDamaged(this.path, this.ledger);
    return damaged && `${damaged} has changed`;
  }

  /**
   * A release that the user has upgraded or edited in their install base is theirs from then on. One that has lost a
   * file is removed, to be installed again. A changed compiled object stays on record, for the check that it loads.
   */
  acceptUserChanges(): void {
    const differing = this.exclusive ? [] : this.files.filter((file) => this.hashOf(file) !== this.ledger.files[file]);
    if (differing.length === 0) return;
    const lost = differing.filter((file) => !this.hashOf(file));
    const edited = differing.filter((file) => !lost.includes(file) && !COMPILED_OBJECT.test(file));
    this.forget(this.withTheirReleases(edited));
    this.uninstall(this.withTheirReleases(lost));
  }

  /** Removes the prerequisites that we installed, and nothing else. */
  drop(): void {
    const kept = new Set(Object.values(this.ledger.installed).flat());
    this.removeOurs(this.exclusive ? installFiles(this.path).filter((file) => !kept.has(file)) : this.files);
    this.update({ abi: this.abi, files: {}, key: undefined, oldest: undefined, installing: undefined });
  }

  /** Runs an installer and records what it wrote. When `install` throws, its new files go: they may be half there. */
  async recordInstall<T>(install: () => Promise<T>): Promise<T> {
    const watch = this.watch();
    const earlier = new Map(this.releases.map((release) => [release, this.filesOf(release)]));
    this.update({ installing: true, key: undefined });
    try {
      const result = await install();
      const written = watch.written();
      // What we write over a user's file is still the user's: without it, they would have no copy at all.
      const replaced = written.filter((file) => !watch.isNew(file) && !Object.hasOwn(this.ledger.files, file));
      for (const file of written) this.ledger.files[file] = this.hashOf(file) ?? "";
      this.forget(this.files.filter((file) => !stamp(path.join(this.path, file))));
      if (!this.exclusive) this.forget(this.withTheirReleases(replaced));
      // An installer leaves the files that an upgraded release has dropped. A first run would not have them.
      const added = new Set(this.releases.flatMap((release) => (earlier.has(release) ? [] : distOf(release))));
      const upgraded = [...earlier.keys()].filter((release) => added.has(distOf(release)));
      const others = upgraded.length ? this.releases.filter((release) => !upgraded.includes(release)) : [];
      const current = new Set([...written, ...others.flatMap((release) => this.filesOf(release))]);
      this.uninstall(upgraded.flatMap((release) => earlier.get(release) ?? []).filter((file) => !current.has(file)));
      return result;
    } catch (error) {
      for (const file of watch.written().filter(watch.isNew)) remove(path.join(this.path, file));
      throw error;
    } finally {
      this.update({ installing: undefined });
    }
  }

  /** Installs the distribution itself, in place of its earlier install. Its files never join the cache. */
  async recordOwnInstall<T>(name: string, needs: string[], install: () => Promise<T>): Promise<T> {
    const left = this.removeOwnInstall(name);
    const watch = this.watch();
    try {
      return await install();
    } finally {
      const written = watch.written();
      const created = Object.fromEntries(written.filter(watch.isNew).map((file) => [file, this.hashOf(file) ?? ""]));
      this.forget(written);
      this.update({
        installed: { ...this.ledger.installed, [name]: [...new Set([...left, ...written])] },
        installDetails: { ...this.ledger.installDetails, [name]: { needs, created } },
      });
    }
  }

  /** Returns the files that had to stay. */
  removeOwnInstall(name: string): string[] {
    const { installed, installDetails = {} } = this.ledger;
    const files = installed[name] ?? [];
    this.removeOurs(files, installDetails[name]?.created ?? {});
    for (const record of [installed, installDetails]) delete record[name];
    this.update({});
    return files.filter((file) => this.hashOf(file));
  }

  /** Removes files that an installer wrote. */
  uninstall(files: string[]): void {
    this.removeOurs(files.filter((file) => Object.hasOwn(this.ledger.files, file)));
    this.forget(files);
    this.update({});
  }

  record(facts: Pick<Ledger, "key" | "oldest">): void {
    this.update(facts);
  }

  /** Lays out the cache entry in `folder`. An install replaces files and never edits them, so links are enough. */
  exportTo(folder: string): void {
    for (const file of this.files) linkFile(path.join(this.path, file), path.join(folder, file));
    writeLedger(folder, { ...this.ledger, installed: {}, installDetails: undefined });
  }

  /** Takes in a restored entry, whole or not at all: two releases of a module must not mix. */
  adopt(folder: string): "adopted" | "damaged" | "conflict" {
    const entry = readLedger(folder);
    if (!entry || entry.abi !== this.abi || firstDamaged(folder, entry)) return "damaged";
    const files = Object.entries(entry.files).map(([file, hash]) => ({ file, hash, present: this.hashOf(file) }));
    if (files.some(({ file, hash, present }) => present && present !== hash && !/\/\.(meta\/|packlist$)/.test(file)))
      return "conflict";
    this.update({ installing: true });
    for (const { file, hash } of files.filter(({ present }) => !present)) {
      linkFile(path.join(folder, file), path.join(this.path, file));
      this.ledger.files[file] = hash;
    }
    this.update({ key: entry.key, oldest: entry.oldest, installing: undefined });
    return "adopted";
  }

  private undoTrial(): void {
    const ledger = backToCheckpoint(this.path, this.ledger, this.exclusive);
    if (!ledger) return;
    this.update(ledger);
    dropCheckpoint(this.path);
  }

  private watch() {
    const stampOf = (file: string) => stamp(path.join(this.path, file));
    const before = new Map(installFiles(this.path).map((file) => [file, stampOf(file)]));
    return {
      written: () => installFiles(this.path).filter((file) => before.get(file) !== stampOf(file)),
      isNew: (file: string) => !before.has(file),
    };
  }

  private hashOf(file: string): string | undefined {
    return fingerprint(path.join(this.path, file));
  }

  private withTheirReleases(files: string[]): string[] {
    const given = new Set(files);
    const releases = given.size ? this.releases.map((release) => this.filesOf(release)) : [];
    return [...files, ...releases.filter((all) => all.some((file) => given.has(file))).flat()];
  }

  private forget(files: string[]): void {
    for (const file of files) delete this.ledger.files[file];
  }

  private removeOurs(files: string[], hashes = this.ledger.files): void {
    for (const file of files)
      if (this.exclusive || (hashes[file] && this.hashOf(file) === hashes[file])) remove(path.join(this.path, file));
  }

  private update(changes: Partial<Ledger>): void {
    writeLedger(this.path, Object.assign(this.ledger, changes));
  }
}
