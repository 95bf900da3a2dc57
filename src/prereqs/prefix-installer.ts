// Keeps a prefix stocked with what is required.

import path from "node:path";
import { Failure } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import { askPerl } from "../perl/helper.ts";
import type { Requirement } from "../project/requirement.ts";
import { describeRequirement, mergeRequirements } from "../project/requirement.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome } from "../system/text.ts";
import type { KeyParts } from "./cache-key.ts";
import { baseKey, fullKey } from "./cache-key.ts";
import { installModules, notInstalled } from "./install.ts";
import { containedPath, filesOf, installedIn, searchPath } from "./library.ts";
import { findMissing, type Missing, type Search } from "./missing.ts";
import type { Pins } from "./pins.ts";
import type { Prefix } from "./prefix.ts";
import { PrefixCache } from "./prefix-cache.ts";
import type { InstallSettings } from "./settings.ts";

export interface PrefixPlan {
  prefix: Prefix;
  scope: string;
  contained: boolean;
  /** Where to keep an installer that has to be fetched. */
  toolsFolder: string;
  isOwn(module: string): boolean;
}

/** Keeps one prefix stocked: from what is there, else from the cache, else by an installer. */
export class PrefixInstaller {
  readonly prefix: Prefix;
  readonly cache?: PrefixCache;
  /** Set by `finishAndCache`. */
  key?: string;
  hit = false;
  /** The releases that this run installed. */
  readonly added: string[] = [];
  pins: Pins = new Map();
  private readonly parts: KeyParts;
  private readonly asked: Requirement[] = [];
  private verified = false;
  private lookedUp = false;
  private changed = false;

  constructor(
    private readonly settings: InstallSettings,
    private readonly plan: PrefixPlan,
  ) {
    const { options, remoteCache, perl, platform, scratch } = settings;
    this.prefix = plan.prefix;
    this.parts = { perl, platform, scope: plan.scope, salt: options.cacheKey, contained: plan.contained };
    const service = options.cache === "false" ? undefined : remoteCache;
    this.cache = service && new PrefixCache(service, plan.prefix, scratch);
  }

  get releases(): string[] {
    return installedIn(this.prefix.path, this.settings.perl, this.settings.platform).map(({ release }) => release);
  }

  /** Meets requirements that come before the whole list is known. True when any had been missing. */
  ensureInstalled(requirements: Requirement[], runner: Runner): Promise<boolean> {
    this.asked.push(...requirements);
    return this.installMissing(requirements, runner);
  }

  /** Meets the whole list, which makes the key, and starts to save the cache. */
  async finishAndCache(requirements: Requirement[], runner: Runner): Promise<void> {
    const { key, ingredients } = fullKey(this.parts, requirements, this.pins);
    this.key = key;
    runner.log([`Cache key ${key}`, ...ingredients].join("\n  "));
    await this.installMissing(mergeRequirements([...requirements, ...this.asked]), runner, key);
    this.hit = !this.changed && this.prefix.key === key;
    if (this.hit || this.prefix.files.length === 0) return;
    await this.locked(runner, async () => {
      this.prefix.recordKey(key);
      if (this.settings.options.cache === "true") this.cache?.save(key);
    });
  }

  locked<T>(runner: Runner, work: () => Promise<T>): Promise<T> {
    return this.prefix.locked(work, this.settings.signal, () =>
      runner.log(`Waiting for another run that uses ${this.prefix.path}`),
    );
  }

  private async installMissing(requirements: Requirement[], runner: Runner, key?: string): Promise<boolean> {
    if (!this.verified && this.prefix.isUsed) await this.locked(runner, () => this.verify(runner, this.prefix.flaw()));
    this.verified = true;
    const search = this.search();
    let missing = await findMissing(requirements, search);
    if (missing.length === 0) return false;

    const before = this.prefix.files.length;
    await this.locked(runner, async () => {
      const mayHelp = key ? !this.cache?.restored?.startsWith(key) : !this.lookedUp;
      this.lookedUp = true;
      const restored = mayHelp && (await this.cache?.restore(baseKey(this.parts), key, (text) => runner.log(text)));
      if (restored) await this.verify(runner);
      if (restored || this.prefix.files.length !== before) missing = await findMissing(requirements, search);
      // A second round is for what only an install brings to light: a bundle's members, or an indirect pin.
      for (const tried = new Set<string>(); missing.length > 0; missing = await findMissing(requirements, search)) {
        const names = missing.map(describeRequirement);
        if (names.every((name) => tried.has(name)))
          throw new Failure(missing.map((item) => notInstalled(item, "The installer ended well")));
        for (const name of names) tried.add(name);
        const added = await this.install(missing, runner);
        // A prerequisite may need the distribution itself, and so bring its last release. Only configure may lean on that.
        if (key) for (const release of added) this.evictIfOwn(release);
      }
    });
    return true;
  }

  /** Resolves to the releases that are new. */
  private async install(missing: Missing[], runner: Runner): Promise<string[]> {
    const { options, env, platform } = this.settings;
    if (options.installer === "none") throw new Failure(missing.map((item) => notInstalled(item, "installer is none")));
    runner.log(`Installing ${count(missing.length, "module")}: ${listSome(missing.map(describeRequirement), 30)}`);
    this.changed = true;
    const known = new Set(this.releases);
    const request = { ...this.plan, missing, pins: this.pins, env: withPrefix(env, this.prefix.path, platform) };
    const installs = runner.aside({ name: "install-prereqs", seconds: options.timeout ?? 3600 });
    const findings = await this.prefix.recordInstall(() => installModules(request, this.settings, installs));
    const added = this.releases.filter((release) => !known.has(release));
    this.added.push(...added);
    if (findings.length) throw new Failure(findings);
    return added;
  }

  private evictIfOwn(release: string): void {
    const module = release.replace(/-v?\d[^-]*(-TRIAL)?$/, "").replaceAll("-", "::");
    if (!this.plan.isOwn(module)) return;
    this.prefix.uninstall(filesOf(release, module, this.prefix.path, this.prefix.files));
    this.added.splice(this.added.indexOf(release), 1);
  }

  /** Drops what we installed earlier if it has a flaw, or if its XS no longer loads on this machine. */
  private async verify(runner: Runner, flaw?: string): Promise<void> {
    const { settings, prefix } = this;
    const isObject = (file: string) =>
      file.endsWith(`.${settings.perl.config.dlext}`) && /\/auto\/(?!share\/)(.*\/)?(\w+)\/\2\./.test(file);
    const objects = prefix.files.filter(isObject).map((file) => [path.join(prefix.path, file)]);
    const unloadable =
      flaw || objects.length === 0
        ? []
        : await askPerl(settings, "loadable", objects).catch(() => [["", "its XS crashes Perl"]]);
    settings.signal.throwIfAborted();
    // An object that needs another module loaded first says "undefined symbol", and is sound.
    const reason =
      flaw ?? unloadable.find(([, why = ""]) => !/undefined symbol: (?!Perl|PL_)|[Ss]ymbol not found/.test(why))?.[1];
    if (!reason) return;
    runner.log(`Installing afresh in ${prefix.path}: ${reason}`);
    prefix.drop();
  }

  private search(): Search {
    const { perl, platform } = this.settings;
    const env = withPrefix(this.settings.env, this.prefix.path, platform);
    const folders = this.plan.contained
      ? containedPath(perl, this.prefix.path, platform)
      : searchPath(perl, env, platform);
    return { ...this.settings, env, folders, prefix: this.prefix.path, pins: this.pins, isOwn: this.plan.isOwn };
  }
}
