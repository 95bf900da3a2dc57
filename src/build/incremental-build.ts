// Configures and builds the checkout itself, by carrying out the plans of plan.ts.

import fs from "node:fs";
import path from "node:path";
import { distinct, type Finding, finding, isError, placeText } from "../findings/finding.ts";
import type { Originals } from "../project/originals.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome } from "../system/text.ts";
import { CompilerInputs, haveInputsChanged } from "./compiler-inputs.ts";
import { type Buildable, type BuildSettings, buildOnce, configureOnce } from "./configure-and-build.ts";
import { configurationOf, configureKey, environmentKey, isCustom, readsOutside, toolchainKey } from "./inputs.ts";
import { type BuildInput, type BuildState, planBuild, stemOf } from "./plan.ts";
import { copyModules, hasOutdatedCopy } from "./quick-copy.ts";
import type { BuildRecord, Product } from "./record.ts";
import { adoptEqualFiles, copySources, foreignProducts, madeInCopy } from "./source-copy.ts";
import type { BuildStage, Survey, WorkTree } from "./work-tree.ts";

const MOST_LINES_KEPT = 200;
/** After a longer wait, as for an install, someone may have saved a file. */
const SURVEY_LASTS_MS = 1000;
const LONG_AGO_MS = Date.UTC(2000, 0);

export class IncrementalBuild {
  private surveyedAt = -Infinity;
  private isCustom = true;
  /** The products as the last run left them. */
  private readonly earlier: Map<string, Product>;
  /** The files for whose sake this run builds in a copy. */
  private foreign: string[] = [];

  /** `mayBeEdited` says that a person can be saving files in the checkout during the run. */
  constructor(
    readonly tree: WorkTree,
    private readonly originals: Originals,
    private readonly settings: BuildSettings,
    private readonly mayBeEdited: boolean,
  ) {
    this.earlier = new Map(tree.record.products);
  }

  /** Removes what is stale. Returns the folder to build in, which is a copy where that cannot all be removed. */
  chooseFolder(buildable: Buildable, runner: Runner): { buildable: Buildable; findings: Finding[] } {
    const { tree } = this;
    const { builder, buildDir } = buildable;
    if (!builder.script) {
      this.removeOutdatedBlib();
      return { buildable, findings: [] };
    }
    const survey = this.survey();
    this.isCustom = isCustom(tree.dir, builder.script.file, tree.sources);
    const inputs = this.changedInputs({ toolchain: toolchainKey(buildDir), environment: environmentKey(buildDir) });
    const dependsOnOutside = [...tree.products.values()].some((kind) => kind === "build-output" || kind === "library");
    if (this.isCustom && dependsOnOutside && readsOutside(tree.dir, tree.sources)) inputs.push("outside");
    this.carryOutPlan(survey, inputs, false, runner);

    this.foreign = foreignProducts(tree, this.isCustom);
    if (this.foreign.length === 0) return { buildable, findings: [] };
    const message = `The build makes ${listSome(this.foreign)}, but what the checkout has there may be out of date or edited. It is left as it is, and this run builds in a copy without it.`;
    const sources = tree.sources.filter((file) => !this.foreign.includes(file));
    return {
      buildable: copySources(tree, sources, buildable),
      findings: [finding("product-kept", message, { file: this.foreign[0] })],
    };
  }

  async configure(buildable: Buildable, runner: Runner): Promise<{ output: string[]; findings: Finding[] }> {
    const { tree, settings } = this;
    const { record, dir } = tree;
    const { builder } = buildable;
    if (!builder.script) return { output: [], findings: [] };
    this.carryOutPlan(this.survey(), [], false, runner);
    const { file: script, product } = builder.script;
    const key = configureKey(buildable, settings, tree.sources);
    const isTooOld = () => builder.refusesDate?.(dir, product, tree.files.get(product)?.mtimeMs ?? 0);
    if (key && record.configured?.key === key && !isTooOld()) {
      runner.log(`Nothing that ${script} reads has changed, so it does not run again.`);
      return { output: record.configured.output, findings: [] };
    }

    record.configured = undefined;
    const before = new Map(record.products);
    const result = await this.recording("configure", buildable, runner, () =>
      configureOnce(buildable, settings, runner, (file) => tree.isTracked(file)),
    );
    if (result.findings.length) return result;
    // Settings that this script did not write are another builder's.
    const unwritten = [...record.products].filter(([file, now]) => now === before.get(file));
    tree.removeProducts(
      unwritten.flatMap(([file, { kind }]) => (kind === "settings" || kind === "launcher" ? file : [])),
    );
    for (const [file, { kind }] of unwritten) if (kind === "notes") tree.addProduct(file, kind);

    const changed = this.changedInputs({ configuration: configurationOf(dir, record.products) });
    if (changed.length) this.carryOutPlan({ changes: [], untrusted: new Map() }, changed, true, runner);
    else this.restoreDates(buildable);
    if (key && result.output.length <= MOST_LINES_KEPT) record.configured = { key, output: result.output };
    return result;
  }

  /** `prerequisites` is the hash of those that the compiler may read, and of any flag that we give it. */
  async build(buildable: Buildable, prerequisites: string, runner: Runner): Promise<Finding[]> {
    const { tree } = this;
    const { record, dir } = tree;
    const { builder, buildDir } = buildable;
    const survey = this.survey();
    const objectsOf = () => [...record.products].filter(([, { kind }]) => kind === "object");
    const inputs = this.changedInputs({ prerequisites });
    const isWatched = (file: string) => tree.files.has(file);
    if (objectsOf().length && (!record.compilerInputs || haveInputsChanged(dir, record.compilerInputs, isWatched)))
      inputs.push("included");
    this.carryOutPlan(survey, inputs, true, runner);
    // The distribution's own rules may know of more dependencies, so their builder has the last word.
    if (record.isBuilt && (!this.isCustom || builder.alwaysCompiles?.(dir))) {
      runner.log("blib/ is up to date.");
      return record.warnings ?? [];
    }

    record.isBuilt = false;
    const before = new Map(objectsOf());
    const compiler = new CompilerInputs(buildDir);
    const undo = async () => {
      await this.record("build", buildable, runner, false);
      this.carryOutPlan(this.survey(), [], true, runner);
    };
    const { findings } = await this.recording("build", buildable, runner, async () => ({
      findings: await buildOnce(
        { ...buildable, buildDir: { ...buildDir, env: compiler.env } },
        this.settings,
        runner,
        undo,
      ),
    }));
    if (findings.some(isError)) return findings;

    const made = objectsOf().flatMap(([file, { stamp }]) => (before.get(file)?.stamp === stamp ? [] : file));
    const isPartial = made.length < objectsOf().length;
    const read = made.length ? compiler.read(made, [...tree.files.keys()]) : {};
    record.compilerInputs = read && { ...(isPartial && record.compilerInputs), ...read };
    // What the compiler said of a file holds until the file is compiled again.
    const remade = made.map(stemOf);
    const standing = isPartial ? (record.warnings ?? []).filter(({ file = "" }) => !remade.includes(stemOf(file))) : [];
    record.warnings = distinct([...findings, ...standing], (item) => `${placeText(item)} ${item.message}`);
    record.isBuilt = true;
    return record.warnings;
  }

  /** Call it when the build in `dir` has passed. */
  adoptEqualFiles(dir: string): void {
    adoptEqualFiles(this.tree, this.foreign, dir);
  }

  private survey(): Survey {
    if (performance.now() - this.surveyedAt < SURVEY_LASTS_MS) return { changes: [], untrusted: new Map() };
    const survey = this.tree.survey();
    this.surveyedAt = performance.now();
    return survey;
  }

  /** Records these hashes, and returns the inputs for which they are new. */
  private changedInputs(hashes: BuildRecord["inputs"]): BuildInput[] {
    const known = this.tree.record.inputs;
    this.tree.record.inputs = { ...known, ...hashes };
    return (Object.keys(hashes) as BuildInput[]).filter((input) => known[input] !== hashes[input]);
  }

  private carryOutPlan(
    { changes, untrusted }: Survey,
    changedInputs: BuildInput[],
    isConfigured: boolean,
    runner: Runner,
  ) {
    const { tree, isCustom } = this;
    const { record, sources, products } = tree;
    const included = new Set(Object.keys(record.compilerInputs ?? {}));
    const isBuilt = record.isBuilt === true;
    const state: BuildState = {
      changes,
      changedInputs,
      sources,
      products,
      untrusted,
      included,
      isCustom,
      isBuilt,
      isConfigured,
    };
    let plan = planBuild(state);
    if (plan.copy.length && !copyModules(plan.copy, tree)) plan = planBuild({ ...state, isBuilt: false });
    else if (plan.copy.length) runner.log(`Copied ${listSome(plan.copy)} to blib/.`);

    // A submodule's products stay. Once it has changed, the build must not see them.
    const changedSubmodules = new Set(
      [...changes.map(({ file }) => file), ...untrusted.keys()].map((file) => tree.submoduleOf(file)),
    );
    for (const file of plan.remove) {
      if (!tree.submoduleOf(file) || !changedSubmodules.has(tree.submoduleOf(file))) continue;
      record.products.delete(file);
      record.kept.push(file);
    }
    const removed = tree.removeProducts(plan.remove);
    const compiled = removed.filter((file) => !/^(copy|copy-stamp)$/.test(products.get(file) ?? ""));
    if (compiled.length) runner.log(`Removed ${count(removed.length, "stale file")} of an earlier build.`);
    for (const file of plan.backdate) if (!tree.submoduleOf(file)) tree.setDate(file, LONG_AGO_MS);
    if (plan.configure) record.configured = undefined;
    if (plan.build) record.isBuilt = false;
  }

  /** With no builder, the tests use a blib/ that is there. It must not stand in for sources that have changed since. */
  private removeOutdatedBlib(): void {
    const { tree } = this;
    if (!fs.existsSync(path.join(tree.dir, "blib"))) return;
    const hasEdits = tree.survey().changes.some(({ file }) => !file.endsWith(".t"));
    if ((tree.record.isBuilt && hasEdits) || hasOutdatedCopy(tree))
      tree.removeProducts([...tree.products.keys()].filter((file) => file.startsWith("blib/")));
    // No plan has dealt with these changes, so the next build starts again.
    if (hasEdits) tree.record.inputs = {};
    tree.record.configured = undefined;
  }

  /** A file that configure wrote again just as it was gets its earlier date, so that make finds nothing to do. */
  private restoreDates({ builder }: Buildable): void {
    const { tree } = this;
    for (const [file, { hash, mtimeMs = 0 }] of tree.record.products) {
      const { hash: oldHash, mtimeMs: date = Infinity } = this.earlier.get(file) ?? {};
      const isSame = hash !== undefined && hash === oldHash && date > LONG_AGO_MS;
      if (isSame && date < mtimeMs && !builder.refusesDate?.(tree.dir, file, date)) tree.setDate(file, date);
    }
  }

  private async recording<T extends { findings: Finding[] }>(
    stage: BuildStage,
    buildable: Buildable,
    runner: Runner,
    work: () => Promise<T>,
  ): Promise<T> {
    let findings: Finding[] | undefined;
    try {
      const result = await this.originals.watching(work, stage);
      findings = result.findings;
      return result;
    } finally {
      const wasStopped = !findings || findings.some(({ code }) => code === "timeout");
      await this.record(stage, wasStopped ? undefined : buildable, runner, findings?.some(isError) === false);
    }
  }

  /** A new file is shown to be the stage's when the stage makes it in a copy too. That needs `buildable`. */
  private async record(stage: BuildStage, buildable: Buildable | undefined, runner: Runner, passed: boolean) {
    const prove = async (files: string[], sources: string[]) => {
      if (!this.mayBeEdited) return files;
      return buildable
        ? madeInCopy(files, stage, copySources(this.tree, sources, buildable), this.settings, runner)
        : [];
    };
    const hasNewSources = await this.tree.recordStage(stage, passed, prove);
    this.surveyedAt = hasNewSources || !passed ? -Infinity : performance.now();
  }
}
