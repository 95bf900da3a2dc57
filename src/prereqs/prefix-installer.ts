// Keeps a prefix stocked with what is required.

import fs from "node:fs";
import path from "node:path";
import { Failure, type Finding } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import type { Requirement } from "../project/requirement.ts";
import { describeRequirement, mergeRequirements } from "../project/requirement.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome } from "../system/text.ts";
import { abiOf, baseKey, fullKey, type KeyParts } from "./cache-key.ts";
import type { InstallOrder } from "./install.ts";
import { containedPath, filesOf, releasesIn, searchPath } from "./library.ts";
import { findMissing, type Missing, notInstalled, type Search } from "./missing.ts";
import type { Pins } from "./pins.ts";
import { Prefix } from "./prefix.ts";
import { PrefixCache } from "./prefix-cache.ts";
import { distOf, mainModuleOf } from "./releases.ts";
import type { InstallSettings } from "./settings.ts";
import { whyXsFails } from "./verify.ts";

export interface PrefixPlan {
  prefix: Prefix;
  scope: string;
  /** The prefix is for `prereq-versions: oldest`. */
  oldest?: boolean;
  contained: boolean;
  /** Where to keep an installer that has to be fetched. */
  toolsFolder: string;
  isOwn(module: string): boolean;
}

interface Beside extends Pick<PrefixPlan, "isOwn"> {
  purpose: string;
}

/** Keeps one prefix stocked: from what is there, else from the cache, else by an installer. */
export class PrefixInstaller {
  readonly prefix: Prefix;
  readonly cache?: PrefixCache;
  /** Set once the whole list of requirements is known. */
  key?: string;
  hit = false;
  pins: Pins = new Map();
  /** The distribution's name, once configure has told it. */
  ownDist?: string;
  /** A prefix that installs may lean on, behind all others. */
  behind?: string;
  /** The cached prefixes that were made by `beside`. */
  readonly siblings: PrefixInstaller[] = [];
  private readonly parts: KeyParts;
  private readonly asked: Requirement[] = [];
  private readonly installed = new Set<string>();
  private verified = false;
  private changed = false;

  constructor(
    readonly settings: InstallSettings,
    private readonly plan: PrefixPlan,
  ) {
    const { options, remoteCache, perl, platform, scratch } = settings;
    this.prefix = plan.prefix;
    this.parts = { perl, platform, scope: plan.scope, salt: options.cacheKey, contained: plan.contained };
    const service = options.cache === "false" ? undefined : remoteCache;
    this.cache = service && new PrefixCache(service, plan.prefix, baseKey(this.parts), scratch);
  }

  get releases(): string[] {
    return releasesIn(this.prefix.path, this.settings.perl, this.settings.platform);
  }

  /** The releases that this run installed. */
  get added(): string[] {
    return this.releases.filter((release) => this.installed.has(release));
  }

  /** Where modules are looked for. Its `env` has the prefix in it. */
  get search(): Search {
    const { perl, platform } = this.settings;
    const prefix = this.prefix.path;
    const env = withPrefix(this.settings.env, prefix, platform);
    const folders = this.plan.contained ? containedPath(perl, prefix, platform) : searchPath(perl, env, platform);
    const isOwn = (module: string) => this.plan.isOwn(module) || module === mainModuleOf(this.ownDist ?? "");
    return { ...this.settings, env, folders, prefix, pins: this.pins, isOwn };
  }

  /** Another prefix, ahead of those in `env`. With a `purpose` it lasts and is cached; without, it ends with the run. */
  beside(env: Env, { purpose = "", isOwn = () => false }: Partial<Beside> = {}): PrefixInstaller {
    const { perl, scratch, remoteCache } = this.settings;
    const folder = purpose ? `${this.plan.toolsFolder}-${purpose}` : fs.mkdtempSync(path.join(scratch, "prefix-"));
    const prefix = new Prefix(folder, abiOf(perl), true);
    const sibling = new PrefixInstaller(
      { ...this.settings, env, remoteCache: purpose ? remoteCache : undefined },
      {
        prefix,
        scope: `${purpose} of ${this.plan.scope}`,
        contained: false,
        toolsFolder: this.plan.toolsFolder,
        isOwn,
      },
    );
    if (purpose) this.siblings.push(sibling);
    return sibling;
  }

  /** Meets requirements that come before the whole list is known. True when any had been missing. */
  async ensureInstalled(requirements: Requirement[], runner: Runner): Promise<boolean> {
    const wasMissing = await this.installMissing(requirements, runner);
    this.asked.push(...requirements);
    return wasMissing;
  }

  /** Makes the key from the whole list. */
  chooseKey(requirements: Requirement[], runner: Runner): void {
    const { key, ingredients } = fullKey(this.parts, requirements, this.pins);
    if (key !== this.key) runner.log([`Cache key ${key}`, ...ingredients].join("\n  "));
    this.key = key;
  }

  /** Meets the whole list, and all that was asked for before it. */
  async meet(requirements: Requirement[], runner: Runner): Promise<void> {
    this.chooseKey(requirements, runner);
    await this.installMissing(mergeRequirements([...requirements, ...this.asked]), runner);
  }

  /** Starts to save the cache, unless this was a hit. */
  async save(runner: Runner): Promise<void> {
    const { key } = this;
    this.hit = !this.changed && this.prefix.key === key;
    if (!key || this.hit || this.prefix.files.length === 0) return;
    await this.locked(runner, async () => {
      this.prefix.recordKey(key);
      if (this.settings.options.cache === "true") this.cache?.save(key);
    });
  }

  async finishAndCache(requirements: Requirement[], runner: Runner): Promise<void> {
    await this.meet(requirements, runner);
    await this.save(runner);
  }

  locked<T>(runner: Runner, work: () => Promise<T>): Promise<T> {
    return this.prefix.locked(work, runner.settings.signal, () =>
      runner.log(`Waiting for another run that uses ${this.prefix.path}`),
    );
  }

  /** Takes the entry for the key from the cache, whatever the machine has. */
  async restore(runner: Runner): Promise<void> {
    await this.verifyOnce(runner);
    if (this.prefix.key !== this.key) await this.locked(runner, () => this.restoreLocked(runner));
  }

  /** Installs one release, in place of any other of its distribution. Resolves to why it could not. */
  installRelease(order: InstallOrder & { release: string }, runner: Runner): Promise<Finding[]> {
    return this.locked(runner, () => {
      this.uninstall((dist) => dist === distOf(order.release));
      return this.install(order, runner);
    });
  }

  /** Removes the releases that we installed of some distributions. Call it within `locked`. */
  uninstall(isUnwanted: (dist: string) => boolean): void {
    const { prefix } = this;
    const releases = this.releases.filter((release) => isUnwanted(distOf(release)));
    const files = releases.flatMap((release) => filesOf(release, prefix.path, prefix.files));
    if (files.length === 0) return;
    prefix.uninstall(files);
    this.changed = true;
  }

  /** True when anything had been missing. */
  async installMissing(requirements: Requirement[], runner: Runner): Promise<boolean> {
    await this.verifyOnce(runner);
    const { search } = this;
    if (this.releases.some((release) => search.isOwn(mainModuleOf(distOf(release)))))
      await this.locked(runner, async () => this.evictOwn());
    let missing = await findMissing(requirements, search);
    if (missing.length === 0) return false;

    const before = this.prefix.files.length;
    await this.locked(runner, async () => {
      const restored = await this.restoreLocked(runner);
      if (restored || this.prefix.files.length !== before) missing = await findMissing(requirements, search);
      // A second round is for what only an install brings to light: a bundle's members, or an indirect pin.
      for (const tried = new Set<string>(); missing.length > 0; missing = await findMissing(requirements, search)) {
        const names = missing.map(describeRequirement);
        if (names.every((name) => tried.has(name))) refuse(missing, "The installer ended well");
        for (const name of names) tried.add(name);
        runner.log(`Installing ${count(missing.length, "module")}: ${listSome(names, 30)}`);
        const findings = await this.install({ missing }, runner);
        if (findings.length) throw new Failure(findings);
      }
    });
    return true;
  }

  private async restoreLocked(runner: Runner): Promise<boolean> {
    if (!(await this.cache?.restore(this.key, (text) => runner.log(text)))) return false;
    await this.verify(runner);
    this.evictOwn();
    return true;
  }

  private async install(order: InstallOrder, runner: Runner): Promise<Finding[]> {
    const { options } = this.settings;
    if (options.installer === "none") refuse(order.missing, "installer is none");
    this.changed = true;
    const known = new Set(this.releases);
    const request = { ...this.plan, prefix: this.prefix.path, behind: this.behind, pins: this.pins, ...order };
    const installs = runner.aside({ name: "install-prereqs", seconds: options.timeout ?? 3600 });
    const { installModules } = await import("./install.ts");
    const findings = await this.prefix.recordInstall(() => installModules(request, this.settings, installs));
    for (const release of this.releases) if (!known.has(release)) this.installed.add(release);
    this.evictOwn();
    return findings;
  }

  /** A prerequisite may need the distribution itself, and so bring its last release. */
  private evictOwn(): void {
    const { isOwn } = this.search;
    this.uninstall((dist) => isOwn(mainModuleOf(dist)));
  }

  private async verifyOnce(runner: Runner): Promise<void> {
    if (!this.verified && this.prefix.isUsed)
      await this.locked(runner, () => {
        const heldBack = !this.plan.oldest && this.prefix.oldest !== undefined && "it holds the oldest releases";
        return this.verify(runner, this.prefix.flaw() || heldBack);
      });
    this.verified = true;
  }

  /** Drops what we installed earlier if it has a flaw, or if its XS no longer loads on this machine. */
  private async verify(runner: Runner, flaw?: string | false): Promise<void> {
    const reason = flaw || (await whyXsFails(this.prefix, this.settings));
    if (!reason) return;
    runner.log(`Installing afresh in ${this.prefix.path}: ${reason}`);
    this.prefix.drop();
  }
}

function refuse(missing: Missing[], although: string): never {
  throw new Failure(missing.map((item) => notInstalled(item, although)));
}
