// The prefixes that dependents are tested in: one with this build, and one with its last release.

import { CODES, type Code } from "../../findings/codes.ts";
import { Failure, failure } from "../../findings/finding.ts";
import { findingsOf } from "../../findings/thrown.ts";
import { libOf, withoutAuthorMode, withPrefix } from "../../perl/environment.ts";
import { holdsModule } from "../../perl/names.ts";
import { checkVersions } from "../../perl/versions.ts";
import { hideModules } from "../../prereqs/hide.ts";
import type { IndexRow } from "../../prereqs/index-rows.ts";
import { containedPath, findModule, searchPath } from "../../prereqs/library.ts";
import type { PrefixInstaller } from "../../prereqs/prefix-installer.ts";
import { mainModuleOf, releaseOf } from "../../prereqs/releases.ts";
import { describeRequirement, type Requirement } from "../../project/requirement.ts";
import { isModuleName } from "../../system/cpan-syntax.ts";
import { LimitExceeded } from "../../system/errors.ts";
import type { Env } from "../../system/platform.ts";
import type { Runner } from "../../system/runner.ts";
import { buildAndTest, type DependentRelease, type DependentRun, failedAt, requirementsOf } from "./run-dependent.ts";

/** The distribution under test. */
export interface OurDistribution {
  name: string;
  /** The prefix that holds this build. */
  build: string;
  /** What the mirror's index lists of its releases. */
  indexed: IndexRow[];
  /** The modules that it declares. */
  requires: string[];
  /** The environment of its build, in which its prerequisites can be loaded. */
  env: Env;
}

/** Reasons for which an install fails with any release of ours. */
const UNRELATED: Code[] = ["mirror-unreachable", "perl-too-old", "prereq-version", "unreadable-file"];

/** The index keeps an earlier release for a module that later ones have dropped. */
function lastReleaseOf({ name, indexed }: OurDistribution): IndexRow | undefined {
  const newestFirst = (a: IndexRow, b: IndexRow) =>
    releaseOf(b.release).localeCompare(releaseOf(a.release), "en", { numeric: true });
  return indexed.find(({ module }) => module === mainModuleOf(name)) ?? indexed.toSorted(newestFirst)[0];
}

/** Hides and returns the modules that this build has dropped, which an earlier release on the machine could supply. */
function hideDropped(ours: OurDistribution, { search, settings: { env } }: PrefixInstaller): string[] {
  const { perl, platform, prefix } = search;
  const last = lastReleaseOf(ours)?.release;
  const ourLibrary = libOf(ours.build, platform);
  const machine = searchPath(perl, env, platform);
  // One that has moved to a prerequisite is still available.
  const hasMoved = (module: string) =>
    ours.requires.includes(module) || findModule(module, containedPath(perl, prefix, platform))?.startsWith(prefix);
  const dropped = ours.indexed
    .filter(({ module, release }) => release === last && isModuleName(module))
    .map(({ module }) => module)
    .filter((module) => !findModule(module, [ourLibrary]) && findModule(module, machine) && !hasMoved(module));
  hideModules(dropped, ourLibrary, "this build has no such module");
  return dropped;
}

export class DependentPrefixes {
  private readonly env: Env;
  private readonly dropped: string[];
  /** Fills the cached prefix of the dependents' own prerequisites. */
  private readonly theirs: PrefixInstaller;
  private lastRelease?: Promise<{ release: string; env: Env } | { lacking: string }>;

  /** `main` is the distribution's own prefix, which is read and never changed. */
  constructor(
    private readonly ours: OurDistribution,
    private readonly main: PrefixInstaller,
  ) {
    this.dropped = hideDropped(ours, main);
    this.env = withoutAuthorMode(ours.env);
    this.theirs = main.beside(this.ahead(ours.build, this.env), { purpose: "dependents", isOwn: this.isOwn });
  }

  /** A module that this build has dropped is still ours: no install may bring it back. */
  readonly isOwn = (module: string): boolean =>
    module === mainModuleOf(this.ours.name) ||
    holdsModule(this.ours.build, module, ["lib/perl5"]) ||
    this.ours.indexed.some((row) => row.module === module);

  /** Installs what each needs, and saves the cache. Resolves to the failures, by dependent. */
  async installPrereqs(downloads: DependentRelease[], runnerFor: () => Runner) {
    const { theirs } = this;
    const failures = new Map<DependentRelease, DependentRun>();
    const lists = new Map<DependentRelease, Requirement[]>();
    const tryFor = async (download: DependentRelease, work: () => Promise<unknown>) => {
      const attempt = await this.failureOf(work);
      if (attempt) failures.set(download, attempt);
      if (attempt) lists.delete(download);
    };
    for (const download of downloads)
      await tryFor(download, async () => {
        const requirements = await requirementsOf(download, this.where(this.withBuild), theirs, runnerFor());
        await this.checkOurVersion(requirements);
        lists.set(download, requirements);
      });

    // All at once is quickest. Only after a failure does it matter whose prerequisite that was.
    const all = () => [...lists.values()].flat();
    const failed = await this.failureOf(() => theirs.install(all(), runnerFor()));
    const suspects = failed ? [...lists] : [];
    for (const [download, requirements] of suspects) {
      const alone = () => theirs.installMissing(requirements, runnerFor());
      await tryFor(download, suspects.length > 1 ? alone : () => Promise.reject(new Failure(failed?.findings ?? [])));
    }
    await this.failureOf(() => theirs.installAndSave(all(), runnerFor()));
    return failures;
  }

  async withThisBuild(download: DependentRelease, runner: Runner): Promise<DependentRun> {
    return this.attempt(() => buildAndTest(download, this.where(this.withBuild), runner));
  }

  /** Undefined where the failure is one that no release of ours could change. */
  async withLastRelease(download: DependentRelease, first: DependentRun, runner: Runner) {
    const isUnrelated = first.findings.some(({ code }) => CODES[code].setup || UNRELATED.includes(code));
    if (first.failedAt === "prereqs" && isUnrelated) return undefined;
    this.lastRelease ??= this.installLastRelease(runner);
    const last = await this.lastRelease;
    if ("lacking" in last) return last;
    const attempt = await this.attempt(async () => {
      if (first.failedAt !== "prereqs") return buildAndTest(download, this.where(last.env), runner);
      // What installs only with the last release is not cached, or the next run would use it and pass.
      const installer = this.main.beside(last.env, { isOwn: this.isOwn });
      const where = this.where(installer.search.env);
      await installer.ensureInstalled(await requirementsOf(download, where, installer, runner), runner);
      return buildAndTest(download, where, runner);
    });
    return { release: last.release, attempt };
  }

  private get withBuild(): Env {
    return this.ahead(this.ours.build, this.ahead(this.theirs.prefix.path, this.env));
  }

  private async installLastRelease(runner: Runner) {
    const { name } = this.ours;
    const row = lastReleaseOf(this.ours);
    if (!row) return { lacking: `the mirror has no release of ${name} to compare with` };
    const release = releaseOf(row.release);
    const installer = this.main.beside(this.ahead(this.theirs.prefix.path, this.env));
    const order = { release: row.release, missing: [{ module: row.module, range: "0", chain: [] }] };
    const install = async () => failedAt(undefined, await installer.installRelease(order, runner));
    const why = (await this.attempt(install)).findings[0]?.message.replace(/\s+/g, " ");
    if (why === undefined) return { release, env: installer.search.env };
    return { lacking: `${release} could not be installed to compare with (${why})` };
  }

  private async checkOurVersion(requirements: Requirement[]): Promise<void> {
    const library = [libOf(this.ours.build, this.main.settings.platform)];
    const ours = requirements
      .filter(({ module, range }) => range !== "0" && !this.dropped.includes(module))
      .map((item) => ({ ...item, file: findModule(item.module, library) ?? "" }))
      .filter(({ file }) => file);
    const answers = await checkVersions(this.main.settings, ours);
    for (const [index, item] of ours.entries()) {
      const { satisfied, version } = answers[index] ?? {};
      const message = `It requires ${describeRequirement(item)}, and this build has ${version || "no version"}.`;
      if (!satisfied) throw failure("prereq-version", message);
    }
  }

  private ahead(prefix: string, env: Env): Env {
    return withPrefix(env, prefix, this.main.settings.platform);
  }

  private where(env: Env) {
    const { perl, platform, scratch } = this.main.settings;
    return { env, perl, platform, scratch };
  }

  /** A `Failure` here is the dependent's failure, and does not end the stage. */
  private async attempt(work: () => Promise<DependentRun>): Promise<DependentRun> {
    try {
      return await work();
    } catch (error) {
      this.main.settings.signal.throwIfAborted();
      if (error instanceof LimitExceeded) return failedAt("test", findingsOf(error));
      if (!(error instanceof Failure)) throw error;
      return failedAt("prereqs", error.findings);
    }
  }

  private async failureOf(work: () => Promise<unknown>): Promise<DependentRun | undefined> {
    const attempt = await this.attempt(() => work().then(() => failedAt(undefined, [])));
    return attempt.failedAt && attempt;
  }
}
