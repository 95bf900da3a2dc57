// Builds and tests the tarball as a user's CPAN client would, under this machine's own conditions.

import path from "node:path";
import type { BuildSettings } from "../build/configure-and-build.ts";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { type Finding, isError } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Checkout } from "../project/checkout.ts";
import { unpack } from "../system/archive.ts";
import { within } from "../system/files.ts";
import { type Env, joinList, splitList } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import type { PackedDist } from "../tarball/pack.ts";
import { explainRun, type HarnessRun } from "../testing/run-tests.ts";
import { declaredJobs, type TestSelection } from "../testing/selection.ts";
import { blameUnshipped } from "./blame-unshipped.ts";
import type { SandboxChange } from "./change.ts";
import type { Suite } from "./rerun.ts";
import { quietly, type Sandbox, type TestChoice, withSandbox } from "./sandbox.ts";
import { secondLook } from "./second-look.ts";

/** The tarball, where it came from, and how to test it. `dist.buildDir.env` has the prefix in it. */
export interface TarballToTest {
  dist: Distribution;
  made: PackedDist;
  checkout: Checkout;
  prefix: string;
  build: BuildSettings;
  /** `files` is undefined for the builder's own tests. */
  tests: {
    files?: string[];
    selection?: TestSelection;
    jobs?: number;
    cores: number;
    toolsPrefix?: string;
    secondLook: boolean;
  };
}

/** Nothing of the checkout may be found through PERL5LIB or PATH, unless it is in the install base. */
function cleanInstallEnv({ dist, checkout, prefix }: TarballToTest): Env {
  const { env, platform } = dist.buildDir;
  const isSource = (folder: string) => /^((blib|lib|t|inc)(\/|$)|$)/.test(within(checkout.dir, folder) ?? "..");
  const stays = (folder: string) =>
    !path.isAbsolute(folder) || within(prefix, folder) !== undefined || !isSource(folder);
  const cleaned = (list?: string) => joinList(splitList(list, platform).filter(stays), platform);
  return withoutAuthorMode({ ...env, PERL5LIB: cleaned(env.PERL5LIB), PATH: cleaned(env.PATH) });
}

/** `errors` are the reasons why the tarball fails. `run` is its serial run, if there was one. */
export type PlainVerdict = { errors: Finding[]; run?: HarnessRun };

export class CleanInstall {
  readonly env: Env;
  private readonly tests: TestChoice;
  /** prove may come from the prefix of our own tools. */
  private readonly withProve: SandboxChange;

  constructor(readonly tarball: TarballToTest) {
    const { files, selection, toolsPrefix } = tarball.tests;
    const shipped = files?.filter((file) => tarball.made.files.includes(file)) ?? [];
    this.env = cleanInstallEnv(tarball);
    this.tests = { target: files ? undefined : tarball.dist.builder.test, files: shipped, selection };
    this.withProve = { env: ({ env, platform }) => (shipped.length ? withTools(env, toolsPrefix, platform) : {}) };
  }

  /** The verdict for errors of the tarball's build or tests, with the files that it probably lacks. */
  failure(errors: Finding[], step = "build"): PlainVerdict {
    return { errors: blameUnshipped(errors, step, this.tarball.checkout, new Set(this.tarball.made.files)) };
  }

  /** Unpacks and builds the tarball in a sandbox in `place`. */
  build<T>(place: string, changes: SandboxChange[], runner: Runner, work: (copy: Sandbox) => Promise<T>) {
    const { dist, made, checkout, build: settings } = this.tarball;
    runner.log("Building the tarball in a fresh folder.");
    const content = { unpackInto: (folder: string) => unpack(made.tarball.path, folder) };
    const tools = { ...dist.buildDir, env: this.env };
    const sources = new SourceMap(checkout, made.folder, tools.platform);
    const origin = { content, tools, builder: dist.builder, sources, build: { settings, runner }, place };
    return withSandbox(origin, changes, work);
  }

  /** What it takes to run again the tests that ran in `copy`. */
  suite(copy: Sandbox, run: HarnessRun, place: string, runner: Runner, always: SandboxChange[] = []): Suite {
    const { made, build: settings } = this.tarball;
    const originals = { files: made.files, originalOf: (file: string) => path.join(made.folder, file) };
    const first = explainRun(run, copy.sources);
    return { built: copy, first, originals, settings, place, runner, always: [this.withProve, ...always] };
  }

  /** Runs the tests one at a time in a new build. This run decides whether the tarball works. */
  testPlainly(runner: Runner): Promise<PlainVerdict> {
    runner.log("Running the tarball's tests one at a time, in a fresh copy, under this machine's conditions.");
    return this.build(this.tarball.dist.buildDir.scratch, [], runner, (copy) => this.testSerially(copy, runner));
  }

  /** These tests have passed once, so they may run in parallel. If they then fail, the plain run decides. */
  async testQuickly(copy: Sandbox, checkoutRun: HarnessRun, runner: Runner): Promise<PlainVerdict> {
    const { jobs: asked, cores } = this.tarball.tests;
    const isWorthIt = checkoutRun.counts.files > 1 && checkoutRun.seconds > 1;
    const jobs = asked ?? Math.max(declaredJobs(copy.dir, this.env, cores), isWorthIt ? cores : 1);
    if (jobs === 1 || copy.buildErrors.length) return this.testSerially(copy, runner);
    const { ok } = await this.testWithin(checkoutRun.seconds * 2 + 10, copy, [{ jobs }], runner);
    if (!ok) runner.log("The tarball's tests did not pass in parallel.");
    return ok ? { errors: [] } : this.testPlainly(runner);
  }

  /** A run that does not decide the verdict: it has a shorter time limit, and its log is shown only if it passes. */
  testWithin(seconds: number, copy: Sandbox, changes: SandboxChange[], runner: Runner): Promise<HarnessRun> {
    const limited = runner.aside({ seconds: Math.min(runner.settings.seconds, Math.ceil(seconds)) });
    const work = (own: Runner) => copy.test(this.tests, own, [this.withProve, ...changes]);
    return quietly(limited, work, ({ ok }) => ok);
  }

  private async testSerially(copy: Sandbox, runner: Runner): Promise<PlainVerdict> {
    if (copy.buildErrors.length) return this.failure(copy.buildErrors);
    const run = await copy.test(this.tests, runner, [this.withProve]);
    const suite = this.suite(copy, run, copy.buildDir.scratch, runner);
    const { findings } = run.ok || !this.tarball.tests.secondLook ? suite.first : await secondLook(suite);
    return run.ok ? { errors: [], run } : this.failure(findings.filter(isError), "pass its tests");
  }
}
