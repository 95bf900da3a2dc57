// Chooses the test files, and how many may run at once.

import path from "node:path";
import picomatch from "picomatch/posix.js";
import { failure } from "../findings/finding.ts";
import { writeRow } from "../perl/helper.ts";
import { isOfOtherTool } from "../project/snapshot.ts";
import { walk, within } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { isFile, readSource } from "../system/text.ts";

/** The files below `folder`, by their paths from `dir`. Built files, and those of other tools, are left out. */
function filesUnder(dir: string, folder: string): string[] {
  const fromRoot = (file: string) => path.posix.join(folder, file);
  const isLeftOut = (file: string) => fromRoot(file) === "blib" || isOfOtherTool(fromRoot(file));
  return walk(path.join(dir, folder), isLeftOut).map(fromRoot);
}

export const testsUnder = (dir: string, folder: string): string[] =>
  filesUnder(dir, folder).filter((file) => file.endsWith(".t"));

function expand(item: string, dir: string): string[] {
  const pattern = within(dir, path.resolve(dir, item.replaceAll("\\", "/")));
  if (pattern === undefined) return [];
  if (isFile(path.join(dir, pattern))) return [pattern];
  const { base, isGlob } = picomatch.scan(pattern);
  if (!isGlob) return testsUnder(dir, pattern);
  const matches = picomatch(pattern);
  return filesUnder(dir, base).filter(
    (file) =>
      (matches(file) && (/\.\w+\}?$/.test(pattern) || file.endsWith(".t"))) ||
      (file.endsWith(".t") && matches(path.posix.dirname(file))),
  );
}

/** The files that the `tests` input names, in its order. */
export function selectTests(items: string[], dir: string): string[] {
  const files = items.flatMap((item) => {
    const whole = expand(item, dir);
    if (whole.length) return whole;
    return item
      .split(/[\s,]+/)
      .filter(Boolean)
      .flatMap((word) => {
        const found = expand(word, dir);
        if (found.length) return found;
        throw failure("bad-input", `tests names "${word}", which matches no test file in ${dir}.`, {
          hint: "Give files, folders or globs relative to the distribution's root.",
        });
      });
  });
  return [...new Set(files)];
}

/** How many test files the distribution, or the user's environment, says may run at once. */
export function declaredJobs(dir: string, env: Env, cores: number): number {
  const option = /(?:^|:)-?j(\d*)(?::|$)/.exec(env.HARNESS_OPTIONS ?? "");
  if (option) return Number(option[1]) || 9;
  const proverc = /(?:^|\s)(?:-[a-z]*j|--jobs)[\s=]*(\d+)/.exec(readSource(dir, ".proverc").replace(/#.*/g, ""));
  if (proverc) return Number(proverc[1]) || 1;
  return ["testrules.yml", "t/testrules.yml"].some((file) => isFile(path.join(dir, file))) ? cores : 1;
}

/** Changes to how the harness goes through its files. DistBuild/Selection.pm carries them out. */
export interface TestSelection {
  shard?: { index: number; total: number };
  /** Files to run before the others. */
  first?: string[];
  /** Start no file after one has failed. */
  bail?: boolean;
  verbose?: boolean;
  /** For each test's @ARGV. */
  args?: string[];
}

export function selectionVariables({ shard, first = [], bail, verbose, args = [] }: TestSelection = {}): Env {
  const variables = {
    DIST_BUILD_SHARD: shard && `${shard.index}/${shard.total}`,
    // Windows allows a variable 32,767 characters.
    DIST_BUILD_FIRST: first.slice(0, 200).join("\n"),
    DIST_BUILD_BAIL: bail ? "1" : "",
    DIST_BUILD_VERBOSE: verbose ? "1" : "",
    TEST_VERBOSE: verbose ? "1" : "",
    DIST_BUILD_ARGS: args.length ? writeRow(["args", ...args]).slice(0, -1) : "",
  };
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value));
}
