// Restores and saves a prefix in the runner's cache.

import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import type { Runner } from "../system/runner.ts";
import type { Prefix } from "./prefix.ts";
import type { RemoteCache } from "./settings.ts";

/** A prefix's entries in the runner's cache. Whatever goes wrong here costs time, and is a notice at most. */
export class PrefixCache {
  /** The key of the entry that the prefix last took in. */
  restored?: string;
  readonly findings: Finding[] = [];
  /** Keys that the service is known to hold, or may hold in a form that does not unpack. */
  private readonly taken: string[] = [];
  private hasFailed = false;
  private readonly sought = new Set<string | undefined>();
  private restoredDigest?: string;
  private saving: Promise<string | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly cache: RemoteCache,
    private readonly prefix: Prefix,
    /** What every key of this prefix starts with. */
    private readonly base: string,
    private readonly scratch: string,
  ) {}

  /** The newest entry for `key`, else the newest of all. True when the prefix gained one. */
  async restore(key: string | undefined, runner: Runner): Promise<boolean> {
    const { base } = this;
    const isKnown = key ? this.restored?.startsWith(key) || this.sought.has(key) : this.sought.size > 0;
    if (this.hasFailed || isKnown) return false;
    this.sought.add(key);
    const folder = this.newFolder();
    // An entry cannot be overwritten, so a repaired or refreshed one has a longer key. The newest is looked for first.
    const keys = key ? [`${key}-`, key, base] : [base];
    const { matched, trouble } = await this.cache.restore(folder, keys);
    if (trouble) this.report(`The cache could not be restored: ${trouble}`);
    if (!matched) runner.log("No cache entry was restored.");
    if (!matched || matched === this.restored) return false;
    this.taken.push(matched);
    const wasEmpty = this.prefix.files.length === 0;
    let outcome = this.prefix.adopt(folder);
    if (outcome === "conflict" && this.restored && this.prefix.key && this.restored.startsWith(this.prefix.key)) {
      this.prefix.drop(); // All of it came from the fallback entry, moments ago.
      outcome = this.prefix.adopt(folder);
    }
    if (outcome === "damaged") this.report(`The cache entry ${matched} is damaged.`);
    else if (outcome === "conflict")
      runner.log(`${matched} differs from files that are in the install base, and is not used.`);
    else runner.log(`Restored ${matched}`);
    if (outcome !== "adopted") return false;
    this.restored = matched;
    this.restoredDigest = wasEmpty ? this.prefix.digest : undefined;
    return true;
  }

  /** Whether all that the prefix held after the restore came from the entry. */
  get filledEmptyPrefix(): boolean {
    return this.restoredDigest !== undefined;
  }

  /** Starts to save the prefix as it is now, unless the restored entry already holds exactly that. */
  save(key: string, isRefreshed = false): void {
    if (this.restored?.startsWith(key) && this.restoredDigest === this.prefix.digest) return;
    const folder = this.newFolder();
    this.prefix.exportTo(folder);
    const isRepair = this.hasFailed || this.taken.some((taken) => taken.startsWith(key));
    const name = isRefreshed || isRepair ? `${key}-${isRefreshed ? "refreshed" : "mended"}-${Date.now()}` : key;
    this.saving = this.cache.save(folder, name).then(({ saved, trouble }) => {
      if (trouble && !this.hasFailed) this.report(`The cache could not be saved: ${trouble}`);
      return saved ? name : undefined;
    });
    this.saving.catch(() => {}); // Cancelled; `saved` reports it.
  }

  /** Resolves to the key that was saved, once it is. */
  get saved(): Promise<string | undefined> {
    return this.saving;
  }

  private report(message: string): void {
    this.hasFailed = true;
    this.findings.push(finding("cache-trouble", message));
  }

  private newFolder(): string {
    return path.join(fs.mkdtempSync(path.join(this.scratch, "cache-")), "prefix");
  }
}
