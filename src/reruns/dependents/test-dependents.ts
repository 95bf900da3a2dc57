// Tests the latest release of each dependent against this build.

import { type Finding, failure, finding, groupBy, type Place } from "../../findings/finding.ts";
import { Unavailable, withoutLogin } from "../../prereqs/download.ts";
import type { IndexRow } from "../../prereqs/index-rows.ts";
import { downloadRelease, mirrorOf, readIndex } from "../../prereqs/mirror-index.ts";
import type { PrefixInstaller } from "../../prereqs/prefix-installer.ts";
import { distOf, releaseOf } from "../../prereqs/releases.ts";
import { inParallel } from "../../system/in-parallel.ts";
import type { Runner } from "../../system/runner.ts";
import { quietly } from "../sandbox.ts";
import { DependentPrefixes, type OurDistribution } from "./prefixes.ts";
import { type DependentRelease, failedAt } from "./run-dependent.ts";
import { type Baseline, causesOf, type DependentResult, findingFor, statusOf } from "./verdict.ts";

export interface DependentsRequest {
  modules: string[];
  ours: Omit<OurDistribution, "indexed">;
  jobs: number;
  /** The line of ours that these failures name. */
  locate(causes: Finding[]): Place | undefined;
}

function whyUnknown(module: string, rows: IndexRow[], name: string, mirror: string): string | undefined {
  const row = rows.find((item) => item.module === module);
  const dist = row && distOf(row.release);
  if (dist === name) return `${module} is a module of ${name} itself, not of a dependent.`;
  if (dist === "perl") return `${module} comes only with Perl, and has no release to test.`;
  if (row) return undefined;
  const alike = rows.find((item) => item.module.toLowerCase() === module.toLowerCase());
  return `${module} is not in the index of ${mirror}.${alike ? ` There is ${alike.module}.` : ""}`;
}

/** Resolves to each dependent's run with this build, and to the runs of the failed ones with the last release. */
async function runAll(dependents: DependentRelease[], prefixes: DependentPrefixes, jobs: number, runner: Runner) {
  const runs = await prefixes.installPrereqs(dependents, () => runner.aside({}));
  const ready = dependents.filter((dependent) => !runs.has(dependent));
  let done = 0;
  await inParallel(ready, jobs, async (dependent) => {
    const name = releaseOf(dependent.release);
    runner.log(`Testing ${name}`);
    const work = (own: Runner) => prefixes.withThisBuild(dependent, own);
    const run = await quietly(runner, work, (result) => result.failedAt);
    runs.set(dependent, run);
    runner.log(`[${++done}/${ready.length}] ${name} ${run.failedAt ? "failed" : "passed"}`);
  });

  // Two suites may use the same port or file, so each run that decides on blame has the machine to itself.
  const baselines = new Map<DependentRelease, Baseline | undefined>();
  for (const dependent of dependents) {
    const run = runs.get(dependent);
    if (!run?.failedAt) continue;
    const name = releaseOf(dependent.release);
    runner.log(`Testing ${name} against the last release`);
    const work = (own: Runner) => prefixes.withLastRelease(dependent, run, own);
    baselines.set(dependent, await quietly(runner, work, (result) => result && "lacking" in result));
    const ranBesideOthers = jobs > 1 && ready.length > 1 && ready.includes(dependent);
    if (!ranBesideOthers || statusOf(run, baselines.get(dependent)) === "already-broken") continue;
    runner.log(`Testing ${name} against this build again, alone`);
    runs.set(dependent, await prefixes.withThisBuild(dependent, runner.aside({ log: () => {} })));
  }
  return { runs, baselines };
}

export async function testDependents(request: DependentsRequest, installer: PrefixInstaller, runner: Runner) {
  const { modules, ours } = request;
  const { name } = ours;
  const { settings } = installer;
  const folded = new Set(modules.map((module) => module.toLowerCase()));
  const isOurs = ({ release }: IndexRow) => release.includes(`/${name}`) && distOf(release) === name;
  const isWanted = (row: IndexRow) => folded.has(row.module.toLowerCase()) || isOurs(row);
  const rows = await readIndex(settings, isWanted).catch((error) => {
    throw error instanceof Unavailable ? failure("mirror-unreachable", error.message) : error;
  });
  const mirror = withoutLogin(mirrorOf(settings));
  const unknown = new Map(modules.map((module) => [module, whyUnknown(module, rows, name, mirror)]));
  const known = modules.flatMap((module) => (unknown.get(module) ? [] : rows.filter((row) => row.module === module)));
  // Several of the named modules may share one release.
  const byRelease = groupBy(known, ({ release }) => release);
  const downloads = new Map<string, DependentRelease>();
  const unfetched = new Map<string, Finding[]>();
  for (const release of byRelease.keys()) {
    try {
      downloads.set(release, { release, file: await downloadRelease(release, settings) });
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      unfetched.set(release, [finding("mirror-unreachable", error.message)]);
    }
  }
  const prefixes = new DependentPrefixes({ ...ours, indexed: rows.filter(isOurs) }, installer);
  const { runs, baselines } = await runAll([...downloads.values()], prefixes, request.jobs, runner);

  const findings = [...unknown.values()].flatMap((why) => (why ? finding("dependent-unknown", why) : []));
  const tested = new Map<string, DependentResult>();
  for (const [file, own] of byRelease) {
    const [names, release, download] = [own.map(({ module }) => module), releaseOf(file), downloads.get(file)];
    const attempt = (download && runs.get(download)) ?? failedAt("prereqs", unfetched.get(file) ?? []);
    const baseline = download && baselines.get(download);
    const causes = causesOf(attempt, baseline);
    const row = { release, status: statusOf(attempt, baseline), tests: attempt.tests };
    for (const module of names) tested.set(module, { module, ...row, reason: causes[0]?.message.split("\n", 1)[0] });
    findings.push(...findingFor(`${names[0]} (${release})`, attempt, baseline, request.locate(causes)));
  }
  const results = modules.map(
    (module): DependentResult => tested.get(module) ?? { module, status: "not-tested", reason: unknown.get(module) },
  );
  return { results, findings };
}
