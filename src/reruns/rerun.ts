// Runs some test files again in a sandbox, the way that the builder's test command ran them.

import fs from "node:fs";
import path from "node:path";
import type { Buildable, BuildSettings } from "../build/configure-and-build.ts";
import { type BuildDir, perlCommand } from "../builders/builder.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import { HELPERS } from "../perl/helper.ts";
import { realPath, within } from "../system/files.ts";
import type { Runner } from "../system/runner.ts";
import { escapeRegExp, listSome } from "../system/text.ts";
import { type HarnessRun, hasPassed, type TestRun } from "../testing/run-tests.ts";
import type { SandboxChange } from "./change.ts";
import type { ProbeAnswer } from "./minimise.ts";
import { NoSandbox, type Sandbox, type SandboxOrigin, unlessRefused, withSandbox } from "./sandbox.ts";
import { CLOCK_TICK, firstTestStart, type SourceFiles } from "./tested-dir.ts";

/** Tests that have run once, and what it takes to run them again. A rerun starts from `built.buildDir.env`. */
export interface Suite {
  built: Buildable;
  first: TestRun;
  originals: SourceFiles;
  settings: BuildSettings;
  /** The folder to make sandboxes in. */
  place: string;
  runner: Runner;
  /** Changes that every rerun gets. */
  always?: SandboxChange[];
}

export interface Rerun {
  /** Files that one harness ran before. */
  tests: TestFile[];
  changes: SandboxChange[];
  seconds: number;
  /** In the folder of the first run, with whatever that run left there. */
  inPlace?: boolean;
  /** What to make the sandbox from, in place of that folder. */
  content?: SandboxOrigin["content"];
}

/** Variables that make, the shell, the harness and dist-build set for themselves. */
const NOT_THE_AUTHORS = /^(PERL5LIB|PWD|OLDPWD|SHLVL|_|M?MAKE\w*|MFLAGS|HARNESS_\w+|TAP_VERSION|DIST_BUILD_\w+)$/;

/** How long `test` took, or had run when it was stopped. */
export const secondsOf = (test: TestFile, run: HarnessRun): number =>
  test.seconds || run.seconds - ((test.started ?? run.started) - run.started) / 1000;

const endOf = (test: TestFile, run: HarnessRun) => (test.started ?? 0) + secondsOf(test, run) * 1000;

/** The files that were running at any of these times of the file system's clock. */
export const runningAt = (times: number[], run: HarnessRun): TestFile[] =>
  run.files.filter((test) =>
    times.some((time) => time >= (test.started ?? Infinity) - CLOCK_TICK && time <= endOf(test, run) + CLOCK_TICK),
  );

/** `tests`, and the files of their harness that ran at the same time as any of them, in the order that they started. */
export function ranBeside(tests: TestFile[], run: HarnessRun): TestFile[] {
  const overlap = (a: TestFile, b: TestFile) => (a.started ?? 0) <= endOf(b, run) && (b.started ?? 0) <= endOf(a, run);
  return run.files.filter((test) => test.folder === tests[0]?.folder && tests.some((other) => overlap(test, other)));
}

export function originOf({ built, first, originals, settings, place, runner }: Suite, inPlace = false): SandboxOrigin {
  const { builder, buildDir, sources } = built;
  const content = inPlace
    ? { inPlace: buildDir.dir }
    : { ...originals, dir: buildDir.dir, since: firstTestStart(first) };
  const build = { settings, runner: runner.aside({ log: () => {} }) };
  return { content, tools: buildDir, builder, sources, build, place };
}

/** What the builder's test command added to the first run, with an author's overrides, moved to the copy in `dir`. */
function setupIn(dir: string, test: TestFile | undefined, { first, built: { buildDir } }: Suite) {
  const usual = fs.existsSync(path.join(dir, "blib")) ? ["blib/lib", "blib/arch"] : ["lib"];
  const { libs, switches, env } = test?.setup?.() ?? { libs: usual, switches: [], env: {} };
  const roots = [buildDir.dir, realPath(buildDir.dir) ?? buildDir.dir];
  const anyRoot = new RegExp(roots.map(escapeRegExp).join("|"), "g");
  const own = libs.flatMap((lib) => {
    const [relative] = roots.flatMap((root) => within(root, path.resolve(root, test?.folder ?? "", lib)) ?? []);
    return relative === undefined ? [] : path.join(dir, relative);
  });
  // Running as another user rewrites these two, which is not the author's doing.
  const isOurs = (name: string, value: string) => /^(LOC)?PATH$/.test(name) && value.search(anyRoot) < 0;
  const added = Object.entries(env)
    .filter(([name, value]) => !NOT_THE_AUTHORS.test(name) && first.env[name] !== value && !isOurs(name, value))
    .map(([name, value]) => [name, value.replace(anyRoot, () => dir)]);
  const kept = switches.filter((word) => !/^"?-M(DistBuild|Devel::Cover)/.test(word));
  return { lib: [...new Set(own)], switch: kept, env: Object.fromEntries(added) };
}

/** Gives the run to `read` while its sandbox still exists. Throws `NoSandbox` if no copy can be made or built. */
export function rerun<T>(
  suite: Suite,
  { tests, changes, seconds, inPlace, content }: Rerun,
  read: (run: HarnessRun, sandbox: Sandbox) => T | Promise<T>,
): Promise<T> {
  const earlier = suite.first.files.find(({ name }) => name === tests[0]?.name);
  const authors: SandboxChange = { env: ({ dir }) => setupIn(dir, earlier, suite).env };
  const origin = { ...originOf(suite, inPlace), ...(content && { content }) };
  return withSandbox(origin, [...(suite.always ?? []), authors, ...changes], async (sandbox) => {
    if (sandbox.buildErrors.length) throw new NoSandbox("The copy does not build.");
    const folder = tests[0]?.folder ?? "";
    const names = tests.map(({ name }) => path.posix.relative(folder || ".", name));
    const setup = setupIn(sandbox.dir, earlier, suite);
    const list = path.join(sandbox.root, "rerun");
    const rows = Object.entries({ lib: setup.lib, switch: setup.switch, test: names });
    fs.writeFileSync(list, rows.flatMap(([kind, values]) => values.map((value) => `${kind}\t${value}\n`)).join(""));
    const target = (where: BuildDir) => ({
      ...perlCommand(where, path.join(HELPERS, "rerun.pl"), list),
      cwd: path.join(sandbox.dir, folder),
      title: `prove ${listSome(names)}`,
    });
    return read(await sandbox.test({ target, files: [] }, suite.runner.aside({ seconds, log: () => {} })), sandbox);
  });
}

/** Whether any of the `watched` files fails in the rerun. Nothing is diagnosed. */
export async function probe(suite: Suite, request: Rerun, watched = request.tests): Promise<ProbeAnswer> {
  const answer = rerun(suite, request, (run) =>
    watched.every(({ name }) => hasPassed(run, name)) ? "passes" : "fails",
  );
  return (await unlessRefused(answer, suite.runner)) ?? "cannot tell";
}
