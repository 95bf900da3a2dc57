import path from "node:path";
import { Failure } from "../diagnose/finding.ts";
import type { Setting } from "../job.ts";
import { withPrefix } from "../perl/environment.ts";
import { ask } from "../perl/helper.ts";
import type { Runner } from "../process/runner.ts";
import { count, listSome } from "../text.ts";
import { installModules, notInstalled } from "./install.ts";
import { baseKey, fullKey, type KeyParts } from "./key.ts";
import { containedPath, filesOf, installedIn, searchPath } from "./library.ts";
import { findMissing, type Missing, type Search } from "./missing.ts";
import type { Pins } from "./pins.ts";
import type { Prefix } from "./prefix.ts";
import { describeRequirement, mergeRequirements, type Requirement } from "./requirement.ts";
import { Store } from "./store.ts";

export interface SupplyPlan {
  prefix: Prefix;
  scope: string;
  contained: boolean;
  /** Where to keep an installer that has to be fetched. */
  toolsFolder: string;
  isOwn(module: string): boolean;
}

/** Keeps one prefix stocked: from what is there, else from the cache, else by an installer. */
export class Supply {
  readonly prefix: Prefix;
  readonly store?: Store;
  /** Set by `settle`. */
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
    private readonly setting: Setting,
    private readonly plan: SupplyPlan,
  ) {
    const { options, host, perl, platform, scratch } = setting;
    this.prefix = plan.prefix;
    this.parts = { perl, platform, scope: plan.scope, salt: options.cacheKey, contained: plan.contained };
    const cache = options.cache === "false" ? undefined : host.remoteCache?.(setting);
    this.store = cache && new Store(cache, plan.prefix, scratch);
  }

  get releases(): string[] {
    return installedIn(this.prefix.path, this.setting.perl, this.setting.platform).map(({ release }) => release);
  }

  /** Meets requirements that come before the whole list is known. True when any had been missing. */
  provide(requirements: Requirement[], runner: Runner): Promise<boolean> {
    this.asked.push(...requirements);
    return this.meet(requirements, runner);
  }

  /** Meets the whole list, which makes the key, and starts to save the cache. */
  async settle(requirements: Requirement[], runner: Runner): Promise<void> {
    const { key, ingredients } = fullKey(this.parts, requirements, this.pins);
    this.key = key;
    runner.log([`Cache key ${key}`, ...ingredients].join("\n  "));
    await this.meet(mergeRequirements([...requirements, ...this.asked]), runner, key);
    this.hit = !this.changed && this.prefix.key === key;
    if (this.hit || this.prefix.files.length === 0) return;
    await this.locked(runner, async () => {
      this.prefix.settle(key);
      if (this.setting.options.cache === "true") this.store?.save(key);
    });
  }

  locked<T>(runner: Runner, work: () => Promise<T>): Promise<T> {
    return this.prefix.locked(work, this.setting.signal, () =>
      runner.log(`Waiting for another run that uses ${this.prefix.path}`),
    );
  }

  private async meet(requirements: Requirement[], runner: Runner, key?: string): Promise<boolean> {
    if (!this.verified && this.prefix.isUsed) await this.locked(runner, () => this.verify(runner, this.prefix.flaw()));
    this.verified = true;
    const search = this.search();
    let missing = await findMissing(requirements, search);
    if (missing.length === 0) return false;

    const before = this.prefix.files.length;
    await this.locked(runner, async () => {
      const mayHelp = key ? !this.store?.restored?.startsWith(key) : !this.lookedUp;
      this.lookedUp = true;
      const restored = mayHelp && (await this.store?.restore(baseKey(this.parts), key, (text) => runner.log(text)));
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
    const { options, env, platform } = this.setting;
    if (options.installer === "none") throw new Failure(missing.map((item) => notInstalled(item, "installer is none")));
    runner.log(`Installing ${count(missing.length, "module")}: ${listSome(missing.map(describeRequirement), 30)}`);
    this.changed = true;
    const known = new Set(this.releases);
    const request = { ...this.plan, missing, pins: this.pins, env: withPrefix(env, this.prefix.path, platform) };
    const installs = runner.aside({ name: "install-prereqs", seconds: options.timeout ?? 3600 });
    const findings = await this.prefix.recordInstall(() => installModules(request, this.setting, installs));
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
    const { setting, prefix } = this;
    const isObject = (file: string) =>
      file.endsWith(`.${setting.perl.config.dlext}`) && /\/auto\/(?!share\/)(.*\/)?(\w+)\/\2\./.test(file);
    const objects = prefix.files.filter(isObject).map((file) => [path.join(prefix.path, file)]);
    const unloadable =
      flaw || objects.length === 0
        ? []
        : await ask(setting, "loadable", objects).catch(() => [["", "its XS crashes Perl"]]);
    setting.signal.throwIfAborted();
    // An object that needs another module loaded first says "undefined symbol", and is sound.
    const reason =
      flaw ?? unloadable.find(([, why = ""]) => !/undefined symbol: (?!Perl|PL_)|[Ss]ymbol not found/.test(why))?.[1];
    if (!reason) return;
    runner.log(`Installing afresh in ${prefix.path}: ${reason}`);
    prefix.drop();
  }

  private search(): Search {
    const { perl, platform } = this.setting;
    const env = withPrefix(this.setting.env, this.prefix.path, platform);
    const folders = this.plan.contained
      ? containedPath(perl, this.prefix.path, platform)
      : searchPath(perl, env, platform);
    return { ...this.setting, env, folders, prefix: this.prefix.path, pins: this.pins, isOwn: this.plan.isOwn };
  }
}
