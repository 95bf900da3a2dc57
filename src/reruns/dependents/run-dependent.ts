// Unpacks, configures, builds and tests one dependent's release, as a CPAN client would.

import path from "node:path";
import { configureOnce } from "../../build/configure-and-build.ts";
import type { BuildDir } from "../../builders/builder.ts";
import { hasProblems } from "../../diagnose/test-file.ts";
import { Failure, type Finding, failure, isError } from "../../findings/finding.ts";
import { holdsModule } from "../../perl/names.ts";
import { chosenRequirements, configureRequirements, readDeclarations } from "../../prereqs/collect.ts";
import { lackedModules } from "../../prereqs/configure-needs.ts";
import type { PrefixInstaller } from "../../prereqs/prefix-installer.ts";
import type { Requirement } from "../../project/requirement.ts";
import { unpack } from "../../system/archive.ts";
import { entriesOf } from "../../system/files.ts";
import type { Runner } from "../../system/runner.ts";
import { lastWords } from "../../system/text.ts";
import { which } from "../../system/which.ts";
import { explainRun } from "../../testing/run-tests.ts";
import { type SandboxOrigin, withSandbox } from "../sandbox.ts";

/** A release from the mirror: its path below authors/id/, and the file that it was downloaded to. */
export interface DependentRelease {
  release: string;
  file: string;
}

/** How far a dependent got. `failedAt` is undefined when it passed. */
export interface DependentRun {
  failedAt?: "prereqs" | "build" | "test";
  findings: Finding[];
  tests?: number;
  /** The test files that ran to their end and passed, and those that did not. */
  passed: string[];
  failed: string[];
}

type DependentTools = Omit<BuildDir, "dir">;

const AS_A_CLIENT = { configureArgs: [], manPages: false, jobs: 1 };
const NO_GROUPS = { prereqs: [], authorTests: false, extraModules: [] };
const MOST_TRIES = 10;

export function failedAt(step: DependentRun["failedAt"], findings: Finding[]): DependentRun {
  return { failedAt: step, findings, passed: [], failed: [] };
}

/** The few releases that are not a .tar.gz are unpacked by the machine's own tools. */
async function unpackAny({ release, file }: DependentRelease, folder: string, where: DependentTools, runner: Runner) {
  const refuse = (why: string) => failure("unreadable-file", `${path.posix.basename(release)} does not unpack: ${why}`);
  if (/\.(tar\.gz|tgz)$/.test(release))
    return unpack(file, folder).catch((error) => Promise.reject(refuse(error.message)));
  const unzip = release.endsWith(".zip") ? which("unzip", where.env, where.platform) : undefined;
  const command = unzip ? { file: unzip, args: ["-q", file] } : { file: "tar", args: ["-xf", file] };
  const outcome = await runner.run({ ...command, cwd: folder, env: where.env });
  if (!outcome.ok) throw refuse(lastWords(outcome.lines(), 3) || outcome.ending);
  return path.join(folder, entriesOf(folder).find((entry) => entry.isDirectory())?.name ?? "");
}

function originOf(download: DependentRelease, tools: DependentTools, runner: Runner): SandboxOrigin {
  const unpackInto = (folder: string) => unpackAny(download, folder, tools, runner);
  return { content: { unpackInto }, tools, place: tools.scratch };
}

/** All that the release requires. `installer` supplies what it takes to configure it. Throws a `Failure`. */
export function requirementsOf(
  download: DependentRelease,
  where: DependentTools,
  installer: PrefixInstaller,
  runner: Runner,
): Promise<Requirement[]> {
  return withSandbox(originOf(download, where, runner), [], async (copy) => {
    const { dir } = copy;
    const nowhere = () => undefined;
    const needed = await configureRequirements(dir, "META", [], nowhere);
    await installer.ensureInstalled(needed, runner);
    for (let tries = 1; ; tries++) {
      const { output, findings } = await configureOnce(copy, AS_A_CLIENT, runner);
      if (findings.length === 0) break;
      const lacked = lackedModules(output, copy.sources).filter(({ module }) => !holdsModule(dir, module));
      if (tries === MOST_TRIES || !(await installer.ensureInstalled(lacked, runner))) throw new Failure(findings);
      needed.push(...lacked);
    }
    const declared = await readDeclarations(copy.buildDir, copy.builder, { prereqs: [], features: [] }, nowhere);
    return [...needed, ...chosenRequirements(declared, NO_GROUPS)]
      .filter(({ module }) => !holdsModule(dir, module, ["lib"]))
      .map(({ module, range }) => ({ module, range }));
  });
}

/** Its prerequisites must be in `where.env` already. */
export function buildAndTest(download: DependentRelease, where: DependentTools, runner: Runner): Promise<DependentRun> {
  const origin = { ...originOf(download, where, runner), build: { settings: AS_A_CLIENT, runner } };
  return withSandbox(origin, [], async (copy) => {
    if (copy.buildErrors.length > 0) return failedAt("build", copy.buildErrors);
    const run = explainRun(await copy.test({ target: copy.builder.test, files: [] }, runner), copy.sources);
    const passed = run.files.filter((file) => file.wait !== undefined && !hasProblems(file));
    return {
      failedAt: run.ok ? undefined : "test",
      findings: run.findings.filter(isError),
      tests: run.counts.total,
      passed: passed.map(({ name }) => name),
      failed: run.files.filter((file) => !passed.includes(file)).map(({ name }) => name),
    };
  });
}
