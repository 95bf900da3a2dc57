// Builds and tests the tarball as a stranger would.

import fs from "node:fs";
import path from "node:path";
import type { Distribution } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { withoutAuthorMode } from "../perl/environment.ts";
import type { Prefix } from "../prereqs/prefix.ts";
import { withTools } from "../prereqs/tools.ts";
import type { Checkout } from "../project/checkout.ts";
import { unpack } from "../system/archive.ts";
import { within } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Buildable, BuildSettings } from "../testing/configure-and-build.ts";
import { buildOnce, configureOnce } from "../testing/configure-and-build.ts";
import type { TestRun } from "../testing/run-tests.ts";
import { runTests } from "../testing/run-tests.ts";
import { declaredJobs } from "../testing/selection.ts";
import { blameUnshipped } from "./blame-unshipped.ts";

/** The tarball, unpacked and built as a stranger would. */
export interface CleanCopy extends Buildable {
  /** Why it did not build. */
  errors: Finding[];
}

/** What is needed to install the tarball as a stranger would. `buildDir.env` has the prefix in it. */
export interface TarballContext {
  dist: Distribution;
  made: PackedDist;
  checkout: Checkout;
  prefix: Prefix;
  build: BuildSettings;
  conditions?: ConditionSettings;
}

export interface ConditionSettings {
  toolCache: string;
}

/** Nothing of the checkout may be found through PERL5LIB or PATH, nor what an earlier run installed of it. */
function cleanInstallEnv({ dist, checkout, prefix: installBase }: TarballContext): Env {
  const { env, platform, scratch } = dist.buildDir;
  const prefix = installBase.path;
  const standIn = fs.mkdtempSync(path.join(scratch, "prefix-"));
  const seen = installBase.layOutWithout(dist.name, standIn) ? standIn : prefix;
  const cleaned = (list: string | undefined) =>
    splitList(list, platform).flatMap((folder) => {
      if (!path.isAbsolute(folder)) return folder;
      const inPrefix = within(prefix, folder);
      if (inPrefix !== undefined) return path.join(seen, inPrefix);
      return /^((blib|lib|t|inc)(\/|$)|$)/.test(within(checkout.dir, folder) ?? "..") ? [] : folder;
    });
  return withoutAuthorMode({
    ...env,
    PERL5LIB: joinList(cleaned(env.PERL5LIB), platform),
    PATH: joinList(cleaned(env.PATH), platform),
  });
}

export async function buildCleanCopy(context: TarballContext, runner: Runner): Promise<CleanCopy> {
  const { made, checkout, build } = context;
  const { builder, buildDir } = context.dist;
  const dir = await unpack(made.tarball.path, fs.mkdtempSync(path.join(buildDir.scratch, "clean-")));
  runner.log(`Building the tarball in ${dir}`);
  const buildable = {
    builder,
    buildDir: { ...buildDir, dir, env: cleanInstallEnv(context) },
    sources: new SourceMap(checkout, dir, buildDir.platform),
  };
  const script = builder.script?.file ?? "";
  if (!made.files.includes(script))
    return { ...buildable, errors: [finding("configure-failed", `There is no ${script} to run.`)] };
  const { findings } = await configureOnce(buildable, build, runner);
  return {
    ...buildable,
    errors: findings.length ? findings : (await buildOnce(buildable, build, runner)).filter(isError),
  };
}

/** Which tests to run. With no `files`, the builder's own. */
export interface TarballTests {
  files?: string[];
  jobs?: number;
  cores: number;
  toolsPrefix?: string;
}

/** Why the tarball fails; nothing when it passes. `checkoutRun` is undefined when tests are off. */
export async function testCleanCopy(
  context: TarballContext,
  copy: CleanCopy,
  tests: TarballTests,
  checkoutRun: TestRun | undefined,
  runner: Runner,
): Promise<Finding[]> {
  const { made, checkout } = context;
  const explain = (errors: Finding[], step: string) => blameUnshipped(errors, step, checkout, new Set(made.files));
  if (copy.errors.length || !checkoutRun) return explain(copy.errors, "build");

  const chosen = (tests.files ?? []).filter((file) => made.files.includes(file));
  const plan = { target: tests.files ? undefined : copy.builder.test, files: chosen };
  const test = ({ buildDir, sources }: CleanCopy, jobs: number, by: Runner) =>
    runTests(
      { ...plan, jobs },
      chosen.length ? { ...buildDir, env: withTools(buildDir.env, tests.toolsPrefix, buildDir.platform) } : buildDir,
      by,
      sources,
    );

  // This is only a second look, so it may go parallel. A serial run in a fresh copy settles any doubt.
  const worthIt = checkoutRun.counts.files > 1 && checkoutRun.seconds > 1;
  const jobs =
    tests.jobs ?? Math.max(declaredJobs(copy.buildDir.dir, copy.buildDir.env, tests.cores), worthIt ? tests.cores : 1);
  let serial = copy;
  if (jobs > 1) {
    const patience = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 2) + 10);
    const held: string[] = [];
    const { ok } = await test(copy, jobs, runner.aside({ seconds: patience, log: (text) => held.push(text) }));
    runner.log(
      ok ? held.join("\n") : "The tarball's tests did not pass in parallel. Running them serially, in a fresh copy.",
    );
    if (ok) return [];
    serial = await buildCleanCopy(context, runner);
    if (serial.errors.length) return explain(serial.errors, "build");
  }
  return explain((await test(serial, 1, runner)).findings.filter(isError), "pass its tests");
}
