// The one operation: run these test files again, in a fresh copy, with something changed.

import fs from "node:fs";
import path from "node:path";
import type { Buildable, BuildSettings } from "../build/configure-and-build.ts";
import { buildOnce, configureOnce } from "../build/configure-and-build.ts";
import type { BuildDir } from "../builders/builder.ts";
import { perlCommand } from "../builders/builder.ts";
import type { TestFile, TestSetup } from "../diagnose/test-file.ts";
import { isError } from "../findings/finding.ts";
import { HELPERS } from "../perl/helper.ts";
import { realPath, within } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { listSome, readSource } from "../system/text.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import type { Used } from "./fresh-copy.ts";
import { firstTestStart, freshCopy } from "./fresh-copy.ts";
import type { Change, Trial, Tried } from "./trial.ts";
import { applyChanges, newTrial, runTrial } from "./trial.ts";

/** Tests that have run once, and where. `buildDir.env` is what a rerun starts from. */
export interface Suite extends Buildable, Omit<Used, "dir" | "since"> {
  first: TestRun;
  /** Where the copies go. */
  place: string;
}

export interface RerunOptions {
  seconds: number;
  /** In the folder of the first run, with whatever that left. */
  inPlace?: boolean;
}

/** What make, the shell, the harness and we set for ourselves. */
const NOT_THE_AUTHORS = /^(PERL5LIB|PWD|OLDPWD|SHLVL|_|M?MAKE\w*|MFLAGS|HARNESS_\w+|TAP_VERSION|DIST_BUILD_\w+)$/;

/** How long `test` took, or had run when it was stopped. */
export const secondsOf = (test: TestFile, run: TestRun): number =>
  test.seconds || run.seconds - ((test.started ?? run.started) - run.started) / 1000;

function copyOf(suite: Suite, trial: Trial): string | undefined {
  const since = firstTestStart(suite.first);
  return freshCopy({ ...suite, dir: suite.buildDir.dir, since }, trial.parent);
}

/** What the builder's test command added to the first run, an author's overrides included, for the copy in `dir`. */
function setupIn(dir: string, test: TestFile | undefined, { first, buildDir }: Suite): TestSetup {
  const built = fs.existsSync(path.join(dir, "blib")) ? ["blib/lib", "blib/arch"] : ["lib"];
  const { libs, switches, env } = test?.setup?.() ?? { libs: built, switches: [], env: {} };
  const roots = [buildDir.dir, realPath(buildDir.dir) ?? buildDir.dir];
  const moved = (text: string) =>
    roots.slice(0, roots[0] === roots[1] ? 1 : 2).reduce((rest, root) => rest.replaceAll(root, () => dir), text);
  const own = libs.flatMap((lib) => {
    const [relative] = roots.flatMap((root) => within(root, path.resolve(root, test?.folder ?? "", lib)) ?? []);
    return relative === undefined ? [] : path.join(dir, relative);
  });
  const isRewritten = (name: string) => name === "PATH" || name === "LOCPATH";
  const added = Object.entries(env).filter(
    ([name, value]) =>
      !NOT_THE_AUTHORS.test(name) &&
      first.env[name] !== value &&
      !(isRewritten(name) && !roots.some((root) => value.includes(root))),
  );
  return {
    libs: [...new Set(own)],
    switches: switches.filter((word) => !/^"?-M(DistBuild|Devel::Cover)/.test(word)),
    env: Object.fromEntries(added.map(([name, value]) => [name, moved(value)])),
  };
}

/** Runs `tests`, which one harness ran before, the way that it did. Undefined when no copy can be made. */
export async function rerun(
  suite: Suite,
  tests: TestFile[],
  changes: Change[],
  { seconds, inPlace }: RerunOptions,
  runner: Runner,
): Promise<Tried | undefined> {
  const trial = newTrial(suite.place, suite.buildDir, changes);
  const dir = inPlace ? suite.buildDir.dir : copyOf(suite, trial);
  if (!dir) return undefined;
  const { libs, switches, env } = setupIn(
    dir,
    suite.first.files.find(({ name }) => name === tests[0]?.name),
    suite,
  );
  Object.assign(trial.env, env);
  applyChanges(trial, changes);

  const folder = tests[0]?.folder ?? "";
  const names = tests.map(({ name }) => path.posix.relative(folder || ".", name));
  const list = path.join(trial.root, "rerun");
  const rows = Object.entries({ lib: libs, switch: switches, test: names });
  fs.writeFileSync(list, rows.flatMap(([kind, values]) => values.map((value) => `${kind}\t${value}\n`)).join(""));
  const target = (where: BuildDir) => ({
    ...perlCommand(where, path.join(HELPERS, "rerun.pl"), list),
    cwd: path.join(dir, folder),
    title: `prove ${listSome(names)}`,
  });
  const copy = { buildDir: { ...suite.buildDir, dir }, sources: suite.sources.forCopy(dir) };
  return runTrial(trial, { target, files: [] }, copy, runner.aside({ seconds, log: () => {} }));
}

/** By its last two steps, which stay the same through a symlink, and with either slash. */
const namesFolder = (text: string, dir: string) =>
  text.replace(/\\+/g, "/").includes((realPath(dir) ?? dir).split(path.sep).slice(-2).join("/"));

/** Runs the builder's whole test command again. Where no copy can be made or built, it runs in place. */
export async function rerunAll(
  suite: Suite,
  plan: Omit<TestPlan, "jobs">,
  changes: Change[],
  settings: BuildSettings,
  runner: Runner,
): Promise<Suite & { first: Tried }> {
  const trial = newTrial(suite.place, suite.buildDir, changes);
  const dir = copyOf(suite, trial);
  let copy: Buildable = dir
    ? { ...suite, buildDir: { ...suite.buildDir, dir }, sources: suite.sources.forCopy(dir) }
    : suite;
  const product = suite.builder.script?.product;
  // A build file that names its own folder would test the old one.
  if (dir && product && namesFolder(readSource(dir, product), suite.buildDir.dir)) {
    const quiet = runner.aside({ log: () => {} });
    const { findings } = await configureOnce(copy, settings, quiet);
    if (findings.length || (await buildOnce(copy, settings, quiet)).some(isError)) copy = suite;
  }
  applyChanges(trial, changes);
  return { ...suite, ...copy, first: await runTrial(trial, plan, copy, runner) };
}
