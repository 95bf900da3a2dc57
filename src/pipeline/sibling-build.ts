// Configures, builds and installs one sibling, in its copy. Its tests are left to its own job.

import fs from "node:fs";
import path from "node:path";
import { type Buildable, type BuildSettings, buildOnce, configureOnce } from "../build/configure-and-build.ts";
import { builderFor, chooseBuilder } from "../builders/all-builders.ts";
import type { BuilderName } from "../builders/builder.ts";
import { checkToolchain, compiledSources } from "../builders/toolchain.ts";
import { diagnoseCommand } from "../diagnose/failed-command.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, isError, type Place } from "../findings/finding.ts";
import { installOptions, withoutAuthorMode } from "../perl/environment.ts";
import { holdsModule } from "../perl/names.ts";
import { configureRequirements, declarationFinder, isRequired, readDeclarations } from "../prereqs/collect.ts";
import { lackedModules } from "../prereqs/configure-needs.ts";
import { readCpanfile } from "../prereqs/cpanfile.ts";
import type { SiblingPrefix } from "../prereqs/sibling-prefix.ts";
import { type Checkout, openCheckout } from "../project/checkout.ts";
import { readMeta } from "../project/meta.ts";
import { mergeRequirements, type Prereq, type Requirement } from "../project/requirement.ts";
import type { Sibling } from "../project/siblings.ts";
import { copyFile, realPath } from "../system/files.ts";
import { normaliseEnv } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { isFile } from "../system/text.ts";
import type { RunContext } from "./context.ts";
import { generateWithoutSaving } from "./generate.ts";
import { readOptions } from "./request.ts";
import { AS_RELEASED } from "./source.ts";

const MOST_TRIES = 20;

export interface BuiltSibling {
  sibling: Sibling;
  /** What it needs to configure, build and run. */
  requirements: Requirement[];
  /** The place of a line of one of its installed modules, from the main distribution's root. */
  locate(inLibrary: string, line: number): Place | undefined;
}

/** A sibling needs a module of another, which is not built yet. */
export class SiblingWait extends Error {
  constructor(
    readonly waitsFor: Sibling,
    readonly module: string,
    readonly place?: Place,
  ) {
    super(`${module} is not built yet.`);
  }
}

/** An installer that runs no tests needs these. */
export const neededToInstall = (prereqs: Prereq[]): Prereq[] =>
  prereqs.filter((item) => isRequired(item) && item.phase !== "test");

class SiblingBuild {
  /** With their places in the sibling. */
  private readonly supplied: Requirement[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly prefix: SiblingPrefix,
    private readonly sibling: Sibling,
    private readonly runner: Runner,
  ) {}

  /** A finding's file is relative to the main distribution. One with no file gets the sibling's configuration. */
  moved<T extends Place>(item: T): T {
    const { context, sibling } = this;
    const main = context.given ? context.options.directory : context.checkout.dir;
    const configs = ["Build.PL", "Makefile.PL", "dist.ini", "minil.toml", "cpanfile"];
    const file = item.file ?? configs.find((name) => sibling.files.includes(name));
    const relative = file && path.relative(realPath(main) ?? main, path.join(sibling.dir, file));
    return { ...item, file: relative?.replaceAll(path.sep, "/") };
  }

  /** True when anything had been missing. */
  private async supply(requirements: Requirement[]): Promise<boolean> {
    const { prefix, sibling } = this;
    for (const { module, place } of requirements) {
      const provider = prefix.providerOf(module);
      if (provider && provider !== sibling && !prefix.isBuilt(provider))
        throw new SiblingWait(provider, module, this.moved(place ?? {}));
    }
    this.supplied.push(...requirements.filter(({ module }) => prefix.providerOf(module) !== sibling));
    return this.context.installer.installMissing(requirements, this.runner);
  }

  /** The folder to configure, and how: by the sibling's own settings file, as the inputs are the main distribution's. */
  private async open(copy: string) {
    const { context, sibling, prefix, runner } = this;
    const { perl, platform, host, cores } = context;
    const { options } = await readOptions({}, sibling.dir, () => {});
    const name: BuilderName = chooseBuilder(sibling.dir, options.builder === AS_RELEASED ? "auto" : options.builder);
    const files = sibling.files.filter((file) => isFile(path.join(sibling.dir, file)));
    const checkout: Checkout = {
      ...(await openCheckout(sibling.dir, host.workspace, {}, context.env, platform)),
      files,
    };
    const own = { ...withoutAuthorMode(context.env), ...normaliseEnv(options.env, platform) };
    const env = { ...own, ...installOptions(prefix.path, own, platform), PERL_LOCAL_LIB_ROOT: prefix.path };
    checkToolchain(name, checkout, { perl, env, platform }, options.configureArgs);

    const scratch = fs.mkdtempSync(path.join(context.scratch, "sibling-"));
    const supply = (requirements: Requirement[]) => this.supply(requirements);
    const generated = await generateWithoutSaving(
      context,
      { name, checkout: { ...checkout, dir: copy }, scratch, supply },
      runner,
    );
    const dir = generated ?? copy;
    const builder = builderFor(name, dir);
    const buildable = {
      builder,
      buildDir: { dir, env, perl, platform, scratch },
      sources: new SourceMap(checkout, dir, platform),
    };
    const jobs = context.options.jobs ?? (compiledSources(checkout).length > 1 ? cores : 1);
    const settings: BuildSettings = { configureArgs: options.configureArgs, manPages: false, jobs };
    return {
      buildable,
      settings,
      locate: declarationFinder(sibling.dir, generated ? undefined : builder.script?.file),
    };
  }

  /** Installs each module that the script fails to load, and runs it again. Resolves to what it printed. */
  private async runScript(buildable: Buildable, settings: BuildSettings): Promise<string[]> {
    for (let tries = 1; ; tries++) {
      const { output, findings } = await configureOnce(buildable, settings, this.runner);
      if (findings.length === 0) return output;
      if (findings[0]?.code === "helper-not-fetched") throw new Failure(findings);
      const lacked = lackedModules(output, buildable.sources)
        .map((item) => ({ ...item, module: item.module.replace(/^inc::(?=Module::Install\b)/, "") }))
        .filter(({ module }) => !holdsModule(buildable.buildDir.dir, module) && !/^(inc|t)::/.test(module));
      if (tries === MOST_TRIES || !(await this.supply(lacked))) throw new Failure(findings);
    }
  }

  async configure(copy: string) {
    const { buildable, settings, locate } = await this.open(copy);
    const { builder, buildDir } = buildable;
    const cpanfile = await readCpanfile(this.context.installer.search, buildDir.dir);
    await this.supply(await configureRequirements(buildDir.dir, "META", cpanfile.prereqs, locate));
    let output = await this.runScript(buildable, settings);
    const needs = neededToInstall((await readDeclarations(buildDir, builder, cpanfile, locate)).prereqs);
    // With a configure prerequisite that it lacked, the script may decide otherwise.
    if (await this.supply(needs.filter(({ phase }) => phase === "configure")))
      output = await this.runScript(buildable, settings);
    await this.supply(needs);
    const told = builder.identify(buildDir, output);
    const meta = await readMeta(buildDir.dir, "MYMETA");
    const release = {
      name: told.name ?? meta?.name ?? path.basename(this.sibling.dir),
      version: told.version ?? meta?.version ?? "",
      license: meta?.tree.license,
      requires: mergeRequirements(needs.filter(({ phase }) => phase === "runtime")),
    };
    return { buildable, settings, release };
  }

  async build({ buildable, settings, release }: Awaited<ReturnType<SiblingBuild["configure"]>>): Promise<BuiltSibling> {
    const { context, prefix, sibling } = this;
    const { builder, buildDir, sources } = buildable;
    const runner = this.runner.aside({ name: "build", seconds: context.options.timeout ?? 3600 });
    const errors = (await buildOnce(buildable, settings, runner)).filter(isError);
    if (errors.length) throw new Failure(errors);
    await prefix.add(sibling, release, async () => {
      if (!builder.install) return this.copyUnbuilt();
      const outcome = await runner.run(builder.install(buildDir));
      if (!outcome.ok) throw new Failure(diagnoseCommand(outcome, sources, "install-failed", builder.script?.file));
    });
    return {
      sibling,
      requirements: mergeRequirements(this.supplied).map((item) => ({ ...item, place: this.moved(item.place ?? {}) })),
      locate: (inLibrary, line) => {
        const place = sources.locate(`${builder.build ? "blib/" : ""}lib/${inLibrary}`, line);
        return place && this.moved(place);
      },
    };
  }

  /** With no builder to ask, lib/ holds the modules, and bin/ or script/ the programs. */
  private copyUnbuilt(): void {
    for (const file of this.sibling.files.filter((name) => /^(lib\/|(bin|script)\/[^/]+$)/.test(name))) {
      const isModule = file.startsWith("lib/");
      const target = path.join(this.prefix.path, file.replace(/^\w+/, isModule ? "lib/perl5" : "bin"));
      copyFile(path.join(this.sibling.dir, file), target);
      if (!isModule) fs.chmodSync(target, 0o755);
    }
  }
}

/** Resolves to why it cannot be built now, where another sibling might change that. Throws any other failure. */
export async function buildSibling(
  context: RunContext,
  prefix: SiblingPrefix,
  sibling: Sibling,
  copy: string,
  runner: Runner,
): Promise<BuiltSibling | SiblingWait | Failure> {
  const build = new SiblingBuild(context, prefix, sibling, runner);
  let isConfigured = false;
  try {
    const configured = await build.configure(copy);
    isConfigured = true;
    return await build.build(configured);
  } catch (error) {
    if (error instanceof SiblingWait) return error;
    if (!(error instanceof Failure) || context.signal.aborted) throw error;
    const said = `\nThis is in the sibling ${sibling.folder}.`;
    const failure = new Failure(error.findings.map((item) => ({ ...build.moved(item), message: item.message + said })));
    if (isConfigured || error.findings.some(({ code }) => code === "timeout")) throw failure;
    return failure;
  }
}
