// Configures and builds a folder that has been built before: all that is stale, and nothing else.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { wouldRemake } from "../builders/makefile-rules.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, isError, placeText } from "../findings/finding.ts";
import type { Originals } from "../project/originals.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome } from "../system/text.ts";
import { C_LIKE } from "./build-scripts.ts";
import type { Buildable, BuildSettings } from "./configure-and-build.ts";
import { buildOnce, configureOnce } from "./configure-and-build.ts";
import { configurationOf, configureKey, environmentKey, isCustom, toolchainKey } from "./inputs.ts";
import { copyEditedModules, hasOutdatedCopy } from "./quick-copy.ts";
import type { BuildRecord, Product } from "./record.ts";
import { concernsBuild, concernsConfigure, staleProducts, stemOf } from "./staleness.ts";
import type { WorkTree } from "./work-tree.ts";

/** The files that hold what configure decided. Module::Build's others change as it builds. */
const HOLDS_DECISIONS = /(^|\/)(Makefile|MYMETA\.\w+)$|^(Build|_build\/(build_params|magicnum)|_build_params)$/;
/** Configure may have listed such a file as a source, so the build cannot do without it. */
const mayBeListed = (file: string) => C_LIKE.test(file) || /\.(pm|pod|pl)$|^(lib|share)\//.test(file);
const MOST_LINES_KEPT = 200;
/** After a longer wait, as for an install, someone may have saved a file. */
const FRESH_MS = 1000;

/** What the compiler said of a file holds until the file is compiled again. */
function standingWarnings({ products, warnings = [] }: BuildRecord, earlier: Map<string, Product>): Finding[] {
  const objects = [...products].filter(([, { origin }]) => origin === "compiled");
  const remade = objects
    .filter(([file, { stamp }]) => earlier.get(file)?.stamp !== stamp)
    .map(([file]) => stemOf(file));
  return remade.length < objects.length ? warnings.filter(({ file = "" }) => !remade.includes(stemOf(file))) : [];
}

export class LastingBuild {
  private lookedAt?: number;
  private custom = true;

  constructor(
    readonly tree: WorkTree,
    private readonly originals: Originals,
    private readonly settings: BuildSettings,
  ) {}

  /** Whether this run has built here, or has begun to. */
  get isInUse(): boolean {
    return this.lookedAt !== undefined;
  }

  async configure(buildable: Buildable, runner: Runner): Promise<{ output: string[]; findings: Finding[] }> {
    const { tree, settings } = this;
    const { record } = tree;
    const { builder, buildDir } = buildable;
    if (!builder.script) return this.leaveUnbuilt(buildable, runner);
    const earlier = new Map(record.products);
    const dates = this.removeStale(buildable, runner);

    const key = configureKey(buildable, settings, tree.sources);
    if (key && record.configured?.key === key && !this.wouldRemake("Makefile")) {
      runner.log(`Nothing that ${builder.script.file} reads has changed, so its ${builder.script.product} stands.`);
      return { output: record.configured.output, findings: [] };
    }
    record.configured = undefined;
    const result = await this.recording(
      "configure",
      () => configureOnce(buildable, settings, runner, (file) => tree.isTracked(file)),
      ({ findings }) => findings.length === 0,
    );
    if (result.findings.length) return result;
    if (key && result.output.length <= MOST_LINES_KEPT) record.configured = { key, output: result.output };

    this.dropOtherMark();
    for (const product of record.products.values()) if (product.origin === "configured") product.doubtful = undefined;
    const configuration = configurationOf(buildDir.dir, record.products);
    if (configuration === record.configuration) this.keepDates(earlier, dates);
    else this.removeBuilt(runner, "the configuration has changed");
    record.configuration = configuration;
    return result;
  }

  /** `prerequisites` is the hash of those that the compiler may read. */
  async build(buildable: Buildable, prerequisites: string, runner: Runner): Promise<Finding[]> {
    const { record } = this.tree;
    if (performance.now() - (this.lookedAt ?? 0) > FRESH_MS) this.removeStale(buildable, runner, true);
    if (prerequisites !== record.prerequisites) this.removeBuilt(runner, "the prerequisites have changed");
    record.prerequisites = prerequisites;

    // Custom rules may lead out of the folder, so their builder decides. Module::Build::Tiny would compile all again.
    const key = environmentKey(buildable.buildDir);
    if (record.built === key && (!this.custom || record.products.has("_build_params"))) {
      runner.log("blib/ is up to date.");
      return record.warnings ?? [];
    }
    record.built = undefined;
    const earlier = new Map(record.products);
    const passed = (findings: Finding[]) => !findings.some(isError);
    const findings = await this.recording("build", () => buildOnce(buildable, this.settings, runner), passed);
    if (!passed(findings)) return findings;
    const all = [...findings, ...standingWarnings(record, earlier)];
    record.warnings = distinct(all, (item) => `${placeText(item)} ${item.message}`);
    record.built = key;
    return record.warnings;
  }

  /** With no builder, the tests use a blib/ that is there. It must not stand in for sources that have changed since. */
  private leaveUnbuilt(buildable: Buildable, runner: Runner) {
    const { tree } = this;
    if (fs.existsSync(path.join(tree.dir, "blib"))) {
      const isOurs = tree.record.built !== undefined;
      const { changes } = tree.survey();
      if (changes.length) tree.record.configured = undefined;
      if ((isOurs && changes.some(concernsBuild)) || hasOutdatedCopy(tree))
        this.removeBuilt(runner, "the sources have changed");
    }
    return configureOnce(buildable, this.settings, runner);
  }

  /** Module::Build and Module::Build::Tiny are known by these files, so the one that was used before must go. */
  private dropOtherMark(): void {
    const dateOf = (file: string) => this.tree.files.get(file)?.mtimeMs ?? 0;
    const [older = ""] = ["_build/build_params", "_build_params"].sort((a, b) => dateOf(a) - dateOf(b));
    this.tree.discard([older]);
  }

  /** A file that configure wrote again just as it was gets its earlier date, so that make finds nothing to do. */
  private keepDates(earlier: Map<string, Product>, dates: Map<string, number>): void {
    const { tree } = this;
    for (const [file, { hash }] of tree.record.products) {
      const date = dates.get(file);
      const isSame = hash && hash === earlier.get(file)?.hash;
      if (isSame && date && date < (tree.files.get(file)?.mtimeMs ?? 0) && !this.wouldRemake(file, date))
        tree.redate(file, date);
    }
  }

  /** Returns the dates that the files had. What `isConfigured` has written or listed, it keeps. */
  private removeStale({ builder, buildDir }: Buildable, runner: Runner, isConfigured = false): Map<string, number> {
    const { tree } = this;
    const { record } = tree;
    const { changes: all, doubtful } = tree.survey();
    this.lookedAt = performance.now();
    const { sources, scripts, products } = tree;
    const dates = new Map([...products.keys()].map((file) => [file, tree.files.get(file)?.mtimeMs ?? 0]));
    this.custom = isCustom(buildDir.dir, builder.script?.file ?? "", sources);

    const isForOther = this.isForOtherToolchain(buildDir);
    const edits = all.filter(concernsBuild);
    const touched = [...doubtful].flatMap(([file, origin]) => (origin === "configured" ? [] : file));
    const mayCopy = record.built && !isForOther && !this.custom && edits.length + touched.length > 0;
    const isCopied = mayCopy && copyEditedModules(edits, touched, tree);
    if (isCopied && edits.length) runner.log(`Copied ${listSome(edits.map(({ file }) => file))} to blib/.`);
    if (isCopied) for (const file of touched) doubtful.delete(file);
    const changes = isCopied ? all.filter((change) => !concernsBuild(change)) : all;

    const stale = isForOther
      ? [...products].flatMap(([file, origin]) => (origin === "configured" || origin === "test" ? [] : file))
      : staleProducts(changes, { products, doubtful, sources, scripts, custom: this.custom });
    const isNeeded = (file: string) =>
      products.get(file) === "configure" || (products.get(file) === "build" && mayBeListed(file));
    const kept = new Set(isConfigured ? stale.filter(isNeeded) : []);
    for (const [file, product] of record.products) if (kept.has(file)) product.doubtful = true;
    tree.discard(stale.filter((file) => !kept.has(file)));
    if (stale.length) runner.log(`Removed ${count(stale.length, "stale file")} of an earlier build.`);

    const isTampered = [...doubtful.keys()].some((file) => HOLDS_DECISIONS.test(file));
    if (isTampered || changes.some(concernsConfigure)) record.configured = undefined;
    if (stale.length || [...doubtful.values()].some((origin) => origin !== "configured")) record.built = undefined;
    if (changes.some(concernsBuild)) record.built = undefined;
    return dates;
  }

  private isForOtherToolchain(buildDir: BuildDir): boolean {
    const { record } = this.tree;
    const earlier = record.toolchain;
    record.toolchain = toolchainKey(buildDir);
    return earlier !== record.toolchain;
  }

  private removeBuilt(runner: Runner, why: string): void {
    const built = [...this.tree.products].flatMap(([file, origin]) =>
      origin === "copied" || origin === "compiled" || (origin === "build" && !mayBeListed(file)) ? file : [],
    );
    this.tree.discard(built);
    this.tree.record.built = undefined;
    if (built.length) runner.log(`Removed ${count(built.length, "file")} of an earlier build, as ${why}.`);
  }

  private wouldRemake(file: string, date = this.tree.files.get(file)?.mtimeMs): boolean {
    return /(^|\/)Makefile$/.test(file) && date !== undefined && wouldRemake(path.join(this.tree.dir, file), date);
  }

  private async recording<T>(stage: "configure" | "build", work: () => Promise<T>, isGood: (result: T) => boolean) {
    let passed = false;
    try {
      const result = await this.originals.watching(work, stage);
      passed = isGood(result);
      return result;
    } finally {
      const hasNewSources = this.tree.takeIn(stage, passed);
      this.lookedAt = hasNewSources ? -Infinity : performance.now();
    }
  }
}
