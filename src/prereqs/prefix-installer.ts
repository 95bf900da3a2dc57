// Installs what is required in one prefix.

import fs from "node:fs";
import path from "node:path";
import { Failure, type Finding } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import type { Requirement } from "../project/requirement.ts";
import { mergeRequirements } from "../project/requirement.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { abiOf, baseKey, fullKey, type KeyParts } from "./cache-key.ts";
import type { InstallOrder } from "./install.ts";
import { installInRounds } from "./install-rounds.ts";
import { installerChoice } from "./installers/choose.ts";
import { containedPath, findModule, releasesIn, searchPath } from "./library.ts";
import type { PrefixPlan } from "./location.ts";
import { findMissing, type Missing, type ModuleSearch, notInstalled } from "./missing.ts";
import type { Pins } from "./pins.ts";
import { Prefix } from "./prefix.ts";
import { PrefixCache } from "./prefix-cache.ts";
import { distOf, mainModuleOf } from "./releases.ts";
import type { InstallSettings } from "./settings.ts";
import { dropIfUnusable, removeInstallsThatSupply, verifyPrefix } from "./verify.ts";

/** The whole list of what a prefix must hold. */
interface RequirementList {
  requirements: Requirement[];
  pins?: Pins;
  /** The distribution that has these requirements. No release of it may stay in the prefix. */
  dist?: string;
}

/** Takes each module from what is there, else from the cache, else from an installer. */
export class PrefixInstaller {
  readonly prefix: Prefix;
  readonly cache?: PrefixCache;
  /** The cached prefixes that were made by `beside`. */
  readonly others: PrefixInstaller[] = [];
  /** What `ensureInstalled` was given. */
  readonly earlyRequirements: Requirement[] = [];
  private declared?: RequirementList & { key: string };
  private wasHit = false;
  /** The prefix with the distribution's last release, where configure needs that. */
  private lastRelease?: string;
  private readonly parts: KeyParts;
  private readonly installed = new Set<string>();
  private verified = false;
  private changed = false;

  constructor(
    readonly settings: InstallSettings,
    private readonly plan: PrefixPlan,
    private readonly installers = installerChoice(settings, plan.toolsFolder),
  ) {
    const { options, remoteCache, perl, platform, scratch } = settings;
    this.prefix = plan.prefix;
    this.parts = { perl, platform, scope: plan.scope, salt: options.cacheKey, contained: plan.contained };
    const service = options.cache === "false" ? undefined : remoteCache;
    this.cache = service && new PrefixCache(service, plan.prefix, baseKey(this.parts), scratch);
  }

  /** Undefined until the whole list of requirements is known. */
  get key(): string | undefined {
    return this.declared?.key;
  }

  /** The declared list, and all that was asked for before it. */
  get requirements(): Requirement[] {
    return mergeRequirements([...(this.declared?.requirements ?? []), ...this.earlyRequirements]);
  }

  get hit(): boolean {
    return this.wasHit && !this.changed;
  }

  get releases(): string[] {
    return releasesIn(this.prefix.path, this.settings.perl, this.settings.platform);
  }

  /** The releases that this run installed. */
  get added(): string[] {
    return this.releases.filter((release) => this.installed.has(release));
  }

  /** Where modules are looked for. Its `env` has the prefix in it. */
  get search(): ModuleSearch {
    const { perl, platform, signal, answers } = this.settings;
    const prefix = this.prefix.path;
    const env = withPrefix(this.settings.env, prefix, platform);
    const folders = this.plan.contained ? containedPath(perl, prefix, platform) : searchPath(perl, env, platform);
    const { dist = "", pins = new Map() } = this.declared ?? {};
    const isOwn = (module: string) => this.plan.isOwn(module) || module === mainModuleOf(dist);
    return { perl, platform, signal, answers, env, folders, prefix, pins, isOwn };
  }

  /** Another prefix, ahead of those in `env`. With a `purpose` it lasts and is cached; without, it ends with the run. */
  beside(
    env: Env,
    { purpose = "", contained = false, isOwn = (_module: string): boolean => false } = {},
  ): PrefixInstaller {
    const { perl, scratch, remoteCache } = this.settings;
    const { toolsFolder, scope } = this.plan;
    const folder = purpose ? `${toolsFolder}-${purpose}` : fs.mkdtempSync(path.join(scratch, "prefix-"));
    const prefix = new Prefix(folder, abiOf(perl), true);
    const settings = { ...this.settings, env, remoteCache: purpose ? remoteCache : undefined };
    const plan = { prefix, scope: `${purpose} of ${scope}`, contained, toolsFolder, isOwn };
    const other = new PrefixInstaller(settings, plan, this.installers);
    if (purpose) this.others.push(other);
    return other;
  }

  /** Loading the cache's client takes as long as a configure script, so it starts early if a module is absent. */
  prepareCacheFor(modules: string[]): void {
    const { folders, isOwn } = this.search;
    const isAbsent = (module: string) => !isOwn(module) && !findModule(module, folders);
    if (this.cache && modules.some(isAbsent)) this.settings.remoteCache?.prepare();
  }

  /** Installs the distribution's own `modules` in a cached prefix of their own, and resolves to its path. */
  async installLastRelease(modules: Requirement[], runner: Runner): Promise<string> {
    runner.log(`A configure prerequisite needs ${modules[0]?.module}. Installing its last release separately.`);
    const other = this.beside(this.search.env, { purpose: "last-release" });
    await other.installAndSave(modules, runner);
    this.lastRelease = other.prefix.path;
    return this.lastRelease;
  }

  /** Installs requirements that come before the whole list is known. True when any had been missing. */
  async ensureInstalled(requirements: Requirement[], runner: Runner): Promise<boolean> {
    const wasMissing = await this.installMissing(requirements, runner);
    this.earlyRequirements.push(...requirements);
    return wasMissing;
  }

  /** Takes the whole list, and makes the cache key from it. */
  declare(declared: RequirementList, runner: Runner): void {
    const { key, ingredients } = fullKey(this.parts, declared.requirements, declared.pins ?? new Map());
    if (key !== this.key) runner.log([`Cache key ${key}`, ...ingredients].join("\n  "));
    this.declared = { ...declared, key };
  }

  async installDeclared(runner: Runner): Promise<void> {
    await this.installMissing(this.requirements, runner);
  }

  async install(requirements: Requirement[], runner: Runner): Promise<void> {
    this.declare({ requirements }, runner);
    await this.installDeclared(runner);
  }

  /** Starts to save the cache, unless this was a hit. Neither it nor later steps get `undeclared` from an old entry. */
  async save(runner: Runner, undeclared: string[] = [], isRefreshed = false): Promise<void> {
    const { key, prefix } = this;
    if (undeclared.length > 0 && prefix.exclusive && this.cache?.filledEmptyPrefix)
      await this.prefix.locked(runner, async () =>
        prefix.uninstall(undeclared.flatMap((release) => prefix.filesOf(release))),
      );
    this.wasHit = !this.changed && prefix.key === key;
    if (!key || this.wasHit || prefix.files.length === 0) return;
    await this.prefix.locked(runner, async () => {
      prefix.record({ key });
      if (this.settings.options.cache === "true") this.cache?.save(key, isRefreshed);
    });
  }

  /** Replaces `releases` by those that meet `wanted`. The prefix is then on trial, also if this throws. */
  async upgradeOnTrial(releases: string[], wanted: Requirement[], runner: Runner): Promise<void> {
    await this.cache?.saved; // The entry shares files with the prefix until then.
    await this.prefix.startTrial(runner, () => {
      this.uninstall((dist) => releases.some((release) => distOf(release) === dist));
      const install = (missing: Missing[]) => this.runInstaller({ missing }, runner);
      return installInRounds(mergeRequirements([...this.requirements, ...wanted]), this.search, install, runner);
    });
  }

  async installAndSave(requirements: Requirement[], runner: Runner): Promise<void> {
    await this.install(requirements, runner);
    await this.save(runner);
  }

  /** Takes the entry for the key from the cache, whatever the machine has. */
  async restore(runner: Runner): Promise<void> {
    await this.verifyOnce(runner);
    if (this.prefix.key !== this.key) await this.prefix.locked(runner, () => this.restoreLocked(runner));
  }

  /** Installs one release, in place of any other of its distribution. Resolves to why it could not. */
  installRelease(order: InstallOrder & { release: string }, runner: Runner): Promise<Finding[]> {
    return this.prefix.locked(runner, () => {
      this.uninstall((dist) => dist === distOf(order.release));
      return this.runInstaller(order, runner);
    });
  }

  /** Removes the releases that we installed of some distributions. Call it within `locked`. */
  uninstall(isUnwanted: (dist: string) => boolean): void {
    const { prefix } = this;
    const files = prefix.releases.flatMap((release) => (isUnwanted(distOf(release)) ? prefix.filesOf(release) : []));
    if (files.length === 0) return;
    prefix.uninstall(files);
    this.changed = true;
  }

  /** True when anything had been missing. */
  async installMissing(requirements: Requirement[], runner: Runner): Promise<boolean> {
    await this.verifyOnce(runner);
    const { search } = this;
    if (this.prefix.releases.some((release) => search.isOwn(mainModuleOf(distOf(release)))))
      await this.prefix.locked(runner, async () => this.removeOwnRelease());
    await removeInstallsThatSupply(this.prefix, this.declared?.dist, requirements, search, runner);
    const missing = await findMissing(requirements, search);
    if (missing.length === 0) return false;

    const before = this.prefix.files.length;
    await this.prefix.locked(runner, async () => {
      const restored = await this.restoreLocked(runner);
      const known = restored || this.prefix.files.length !== before ? undefined : missing;
      const install = (missing: Missing[]) => this.runInstaller({ missing }, runner);
      await installInRounds(requirements, search, install, runner, known);
    });
    return true;
  }

  private async restoreLocked(runner: Runner): Promise<boolean> {
    if (this.prefix.isOnTrial || !(await this.cache?.restore(this.key, runner))) return false;
    await dropIfUnusable(this.prefix, this.settings, runner);
    this.removeOwnRelease();
    return true;
  }

  private async runInstaller(order: InstallOrder, runner: Runner): Promise<Finding[]> {
    const { options } = this.settings;
    const hint = "Install it in an earlier step, or set installer to auto.";
    if (options.installer === "none")
      throw new Failure(notInstalled(order.missing, this.search, "installer is none", hint));
    this.changed = true;
    const known = new Set(this.releases);
    const { prefix, pins } = this.search;
    const { installers, lastRelease: behind, plan } = this;
    const request = {
      ...order,
      prefix,
      pins,
      installers,
      behind,
      contained: plan.contained,
      isEarly: !this.declared && !plan.oldest,
    };
    const installs = runner.aside({ name: "install-prereqs", seconds: options.timeout ?? 3600 });
    const { installModules } = await import("./install.ts");
    const findings = await this.prefix.recordInstall(() => installModules(request, this.settings, installs));
    for (const release of this.releases) if (!known.has(release)) this.installed.add(release);
    this.removeOwnRelease();
    return findings;
  }

  /** A prerequisite may need the distribution itself, and so bring its last release. */
  private removeOwnRelease(): void {
    const { isOwn } = this.search;
    this.uninstall((dist) => isOwn(mainModuleOf(dist)));
  }

  private async verifyOnce(runner: Runner): Promise<void> {
    if (!this.verified) await verifyPrefix(this.prefix, this.plan.oldest === true, this.settings, runner);
    this.verified = true;
  }
}
