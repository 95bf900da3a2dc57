// The sandbox: a copy of a distribution with some changes made to it. No other code makes a copy for a rerun.

import fs from "node:fs";
import path from "node:path";
import { type Buildable, type BuildSettings, configureAndBuild } from "../build/configure-and-build.ts";
import { builderFor } from "../builders/all-builders.ts";
import type { BuildDir, Builder } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { withPrefix } from "../perl/environment.ts";
import { LimitExceeded } from "../system/errors.ts";
import { entriesOf, realPath, remove, walk } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { type HarnessRun, runHarness, type TestPlan } from "../testing/run-tests.ts";
import type { ChangeSite, SandboxChange, SandboxFolders } from "./change.ts";
import { asUser, discard } from "./other-user.ts";
import { copyAsItWas, type TestedDir } from "./tested-dir.ts";

/** What a sandbox is made from. */
export interface SandboxOrigin {
  /** A folder to copy, an archive to unpack and build, or a folder to use as it is. */
  content: TestedDir | { unpackInto(folder: string): Promise<string> } | { inPlace: string };
  tools: Omit<BuildDir, "dir">;
  /** For someone else's distribution, these two are left out, and are found from the copy. */
  builder?: Builder;
  sources?: SourceMap;
  /** Left out where the work does its own configuring. */
  build?: { settings: BuildSettings; runner: Runner };
  /** The folder to make the sandbox in. */
  place: string;
}

export type TestChoice = Pick<TestPlan, "target" | "files" | "selection">;

export interface Sandbox extends Buildable, SandboxFolders {
  /** Why the copy did not build. Empty if it did, or needed no build. */
  buildErrors: Finding[];
  /** Runs tests and explains nothing. `more` are changes that were not known when the sandbox was made. */
  test(tests: TestChoice, runner: Runner, more?: SandboxChange[]): Promise<HarnessRun>;
}

/** There is no copy to run tests in. */
export class NoSandbox extends LimitExceeded {}

/** As long as the name in conditions/odd-path.ts, so that only its characters differ. */
const PLAIN_FOLDER = "gxx_build";
/** The harness's records are read until the report is written, so they outlive the copy. */
const RECORDS = "records";

function withVariables(site: ChangeSite, changes: SandboxChange[]): Env {
  let all = site.env;
  for (const { env } of changes) all = { ...all, ...(typeof env === "function" ? env({ ...site, env: all }) : env) };
  return all;
}

function fill(parent: string, content: SandboxOrigin["content"], isRebuilt: boolean): string | Promise<string> {
  if ("unpackInto" in content) return content.unpackInto(parent);
  if ("inPlace" in content) return content.inPlace;
  const dir = copyAsItWas(content, parent);
  if (!dir) throw new NoSandbox("The folder is too large to copy, or cannot be read.");
  if (isRebuilt) for (const file of content.products ?? []) remove(path.join(dir, file));
  return dir;
}

async function open(root: string, origin: SandboxOrigin, changes: SandboxChange[]): Promise<Sandbox> {
  const { content, tools, build } = origin;
  const { perl, platform, scratch } = tools;
  const parent = path.join(root, changes.find(({ folder }) => folder)?.folder ?? PLAIN_FOLDER);
  const records = path.join(root, RECORDS);
  for (const folder of [parent, records]) fs.mkdirSync(folder);
  const isRebuilt = changes.some(({ needsRebuild, editFiles, prereqs }) => needsRebuild || editFiles || prereqs);
  if ("inPlace" in content && (isRebuilt || changes.some(({ editBuilt }) => editBuilt)))
    throw new NoSandbox("Only a copy can be edited or built again.");
  const dir = await fill(parent, content, isRebuilt);
  for (const { editFiles, editBuilt } of changes) for (const edit of [editFiles, editBuilt]) edit?.(dir);

  const prefixes = changes.flatMap(({ prereqs }) => prereqs ?? []);
  const env = prefixes.reduceRight((rest, prefix) => withPrefix(rest, prefix, platform), tools.env);
  const site = { root, parent, dir, platform, env };
  const forBuild = changes.filter(({ needsRebuild }) => needsRebuild);
  const builder = origin.builder ?? builderFor("auto", dir);
  const buildDir = { dir, env: withVariables(site, forBuild), perl, platform, scratch };
  const sources = origin.sources?.forCopy(dir) ?? new SourceMap({ dir, files: walk(dir) }, dir, platform);
  const buildErrors =
    build && (isRebuilt || "unpackInto" in content)
      ? await configureAndBuild({ builder, buildDir, sources }, build.settings, build.runner)
      : [];

  function test({ target, files, selection }: TestChoice, runner: Runner, more: SandboxChange[] = []) {
    const all = [...changes, ...more];
    const last = (key: "jobs" | "umask" | "uid") => all.findLast((change) => change[key] !== undefined)?.[key];
    const wrap = asUser({ umask: last("umask"), uid: last("uid") }, root, perl.path, platform);
    const testDir = { ...buildDir, env: withVariables(site, all), scratch: records };
    return runHarness({ target, files, selection, jobs: last("jobs") ?? 1, wrap }, testDir, runner);
  }
  return { root, parent, dir, builder, buildDir, sources, buildErrors, test };
}

/** Makes a copy, changes it, builds it if that is needed, and gives it to `work`. The copy is gone when `work` ends. */
export async function withSandbox<T>(
  origin: SandboxOrigin,
  changes: SandboxChange[],
  work: (sandbox: Sandbox) => T | Promise<T>,
): Promise<T> {
  const root = fs.mkdtempSync(path.join(realPath(origin.place) ?? origin.place, "t"));
  try {
    return await work(await open(root, origin, changes));
  } finally {
    for (const { name } of entriesOf(root)) if (name !== RECORDS) discard(path.join(root, name));
  }
}

/** Gives `work` the whole time limit, and holds back its log. That is shown in one piece, and only if `isShown`. */
export async function quietly<T>(runner: Runner, work: (own: Runner) => Promise<T>, isShown: (result: T) => unknown) {
  const held: string[] = [];
  const result = await work(runner.aside({ log: (text) => held.push(text) }));
  if (isShown(result) && held.length > 0) runner.log(held.join("\n"));
  return result;
}

/** A rerun only adds to a verdict. So if a limit or the system refuses it, that is logged and is not a failure. */
export async function unlessRefused<T>(work: Promise<T>, runner: Runner): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    const isRefusal = error instanceof LimitExceeded || (error instanceof Error && "syscall" in error);
    if (!isRefusal || runner.settings.signal.aborted) throw error;
    runner.log(`The tests could not be run again: ${error.message}`);
    return undefined;
  }
}
