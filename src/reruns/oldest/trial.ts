// Builds and tests a fresh copy of the checkout with some prerequisites upgraded.

import fs from "node:fs";
import path from "node:path";
import type { Distribution } from "../../builders/builder.ts";
import { SourceMap } from "../../diagnose/source-map.ts";
import { isError } from "../../findings/finding.ts";
import { libOf } from "../../perl/environment.ts";
import { isBuildProduct } from "../../project/build-products.ts";
import { type Checkout, VERSION_CONTROL } from "../../project/checkout.ts";
import { remove, within } from "../../system/files.ts";
import { joinList, splitList } from "../../system/platform.ts";
import type { Runner } from "../../system/runner.ts";
import { type BuildSettings, buildOnce, configureOnce } from "../../testing/configure-and-build.ts";
import { runTests, type TestPlan } from "../../testing/run-tests.ts";

export interface TrialSettings {
  dist: Distribution;
  checkout: Checkout;
  /** The install base, which may lie within the checkout. */
  prefix: string;
  build: BuildSettings;
  /** Undefined when only the build is in question. */
  tests?: TestPlan;
}

const COMPILED = /\.(o|obj|bs|a|so|dll|xsc)$/;

function copySources({ dist, checkout, prefix }: TrialSettings, to: string): void {
  const from = dist.generated ?? checkout.dir;
  const tracked = new Set(checkout.files);
  const folders = new Set(checkout.files.map((file) => file.split("/", 1)[0]));
  function isSource(source: string): boolean {
    const file = within(from, source) ?? "";
    if (dist.generated || tracked.has(file) || folders.has(file)) return true;
    const isMade = isBuildProduct(file) || COMPILED.test(file) || tracked.has(file.replace(/\.c$/, ".xs"));
    return !isMade && !VERSION_CONTROL.test(file) && source !== prefix && source !== dist.buildDir.scratch;
  }
  fs.cpSync(from, to, { recursive: true, preserveTimestamps: true, filter: isSource });
}

/** Whether it passes with the prefixes in `upgrades` ahead of all others. */
export async function passesWith(upgrades: string[], settings: TrialSettings, runner: Runner): Promise<boolean> {
  const { dist, checkout, build, tests } = settings;
  const { env, platform, scratch } = dist.buildDir;
  const dir = fs.mkdtempSync(path.join(scratch, "trial-"));
  copySources(settings, dir);
  const ahead = (folders: string[], list?: string) => joinList([...folders, ...splitList(list, platform)], platform);
  const libraries = upgrades.map((prefix) => libOf(prefix, platform));
  const scripts = upgrades.map((prefix) => path.join(prefix, "bin"));
  const buildDir = {
    ...dist.buildDir,
    dir,
    env: { ...env, PERL5LIB: ahead(libraries, env.PERL5LIB), PATH: ahead(scripts, env.PATH) },
  };
  const copy = { builder: dist.builder, buildDir, sources: new SourceMap(checkout, dir, platform) };
  const passed =
    (await configureOnce(copy, build, runner)).findings.length === 0 &&
    !(await buildOnce(copy, build, runner)).some(isError) &&
    (!tests || (await runTests(tests, buildDir, runner, copy.sources)).ok);
  remove(dir);
  return passed;
}
