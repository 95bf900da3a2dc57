// One run of tests in a setting of its own, and the changes that make that setting.

import fs from "node:fs";
import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import { HELPERS } from "../perl/helper.ts";
import type { Command } from "../system/child.ts";
import { LimitExceeded } from "../system/errors.ts";
import { realPath } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { joinList, splitList } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { runTests } from "../testing/run-tests.ts";
import { handOver } from "./other-user.ts";

export interface Trial {
  /** A new folder for all that this run needs. */
  root: string;
  /** Below it, the folder that holds the copy. */
  parent: string;
  env: Env;
  platform: Platform;
  jobs: number;
  umask?: number;
  uid?: number;
}

/** One thing that differs from the first run. */
export interface Change {
  /** A name for the folder that holds the copy. */
  folder?: string;
  apply?(trial: Trial): void;
}

/** As long as the odd name of conditions/odd-path.ts, so that only its letters differ. */
const PLAIN_FOLDER = "gxx_build";

/** The changes are applied later, by `applyChanges`. */
export function newTrial(
  place: string,
  { env, platform }: Pick<BuildDir, "env" | "platform">,
  changes: Change[],
): Trial {
  const root = fs.mkdtempSync(path.join(realPath(place) ?? place, "t"));
  const parent = path.join(root, changes.find(({ folder }) => folder)?.folder ?? PLAIN_FOLDER);
  fs.mkdirSync(parent);
  return { root, parent, env: { ...env }, platform, jobs: 1 };
}

export function applyChanges(trial: Trial, changes: Change[]): void {
  for (const change of changes) change.apply?.(trial);
}

export const freshTemp: Change = {
  apply({ parent, env, platform }) {
    const folder = path.join(parent, "tmp");
    fs.mkdirSync(folder, { recursive: true });
    Object.assign(env, platform.windows ? { TMPDIR: folder, TEMP: folder, TMP: folder } : { TMPDIR: folder });
  },
};

/** Has each test file, and neither the harness nor a test's children, load one of helpers/hooks/. */
export function loadHook({ env, platform }: Trial, module: string): void {
  env.PERL5LIB = joinList([...splitList(env.PERL5LIB, platform), path.join(HELPERS, "hooks")], platform);
  env.HARNESS_PERL_SWITCHES = `${env.HARNESS_PERL_SWITCHES ?? ""} -M${module}`.trim();
}

/** A trial that has run. */
export interface Tried extends TestRun {
  trial: Trial;
  dir: string;
  sources: SourceMap;
}

export async function runTrial(
  trial: Trial,
  plan: Omit<TestPlan, "jobs">,
  { buildDir, sources }: { buildDir: BuildDir; sources: SourceMap },
  runner: Runner,
): Promise<Tried> {
  const { env, umask, uid, jobs } = trial;
  function wrap(command: Command): Command {
    if (umask === undefined && uid === undefined) return command;
    const { file, args, ...rest } = uid === undefined ? command : handOver(command, trial.root, uid, trial.platform);
    const title = command.title ?? [path.basename(file), ...args].join(" ");
    const entering = [path.join(HELPERS, "enter.pl"), `${umask ?? ""}`, `${uid ?? ""}`];
    return { ...rest, title, file: buildDir.perl.path, args: [...entering, file, ...args] };
  }
  const run = await runTests({ ...plan, jobs, wrap }, { ...buildDir, env, scratch: trial.root }, runner, sources);
  return { ...run, trial, dir: buildDir.dir, sources };
}

/** A rerun only adds to a verdict, so what the machine or a limit refuses it must not become one. */
export async function unlessRefused<T>(work: Promise<T>, runner: Runner): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    const isRefusal = error instanceof LimitExceeded || (error instanceof Error && "syscall" in error);
    if (!isRefusal || runner.settings.signal.aborted) throw error;
    runner.log(`The rerun was given up: ${error.message}`);
    return undefined;
  }
}
