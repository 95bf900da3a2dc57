// Builds and tests a fresh copy of the checkout with some prerequisites upgraded.

import fs from "node:fs";
import path from "node:path";
import { type BuildSettings, buildOnce, configureOnce } from "../../build/configure-and-build.ts";
import type { Distribution } from "../../builders/builder.ts";
import { SourceMap } from "../../diagnose/source-map.ts";
import { failure, isError } from "../../findings/finding.ts";
import { libOf } from "../../perl/environment.ts";
import type { Checkout } from "../../project/checkout.ts";
import { remove } from "../../system/files.ts";
import { joinList, splitList } from "../../system/platform.ts";
import type { Runner } from "../../system/runner.ts";
import { runTests, type TestPlan } from "../../testing/run-tests.ts";
import { freshCopy, type Used } from "../fresh-copy.ts";

export interface TrialSettings {
  dist: Distribution;
  checkout: Checkout;
  /** The sources, and the files among them that an earlier run built. */
  origin: Used;
  products: string[];
  build: BuildSettings;
}

/** Whether it builds, and passes any `tests`, with the prefixes in `upgrades` ahead of all others. */
export async function passesWith(
  upgrades: string[],
  tests: TestPlan | undefined,
  { dist, checkout, origin, products, build }: TrialSettings,
  runner: Runner,
): Promise<boolean> {
  const { env, platform, scratch } = dist.buildDir;
  const parent = fs.mkdtempSync(path.join(scratch, "trial-"));
  const dir = freshCopy(origin, parent);
  if (!dir) throw failure("limit-exceeded", "The checkout is too large to copy, or cannot be read.");
  for (const file of products) remove(path.join(dir, file));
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
  remove(parent);
  return passed;
}
