// Tests the latest release of each dependent against this build.

import { type Finding, failure, finding, type Place } from "../../findings/finding.ts";
import { Unavailable, withoutLogin } from "../../prereqs/download.ts";
import { downloadRelease, type IndexRow, mirrorOf, readIndex } from "../../prereqs/mirror-index.ts";
import type { PrefixInstaller } from "../../prereqs/prefix-installer.ts";
import { distOf, releaseOf } from "../../prereqs/releases.ts";
import { inParallel } from "../../system/in-parallel.ts";
import type { Runner } from "../../system/runner.ts";
import { type Attempt, type Download, failedAt } from "./attempt.ts";
import { Bench } from "./bench.ts";
import { type Baseline, causesOf, type DependentResult, findingFor, statusOf } from "./verdict.ts";

export interface DependentsRequest {
  modules: string[];
  /** Our distribution's name, and the prefix that holds this build. */
  name: string;
  build: string;
  /** The modules that it declares. */
  requires: string[];
  jobs: number;
  /** The line of ours that these failures name. */
  locate(causes: Finding[]): Place | undefined;
}

/** One release, which several of the named modules may share. */
interface Dependent extends Download {
  modules: string[];
  attempt?: Attempt;
  baseline?: Baseline;
}

function whyUnknown(module: string, rows: IndexRow[], { name }: DependentsRequest, mirror: string): string | undefined {
  const row = rows.find((item) => item.module === module);
  const dist = row && distOf(row.release);
  if (dist === name) return `${module} is a module of ${name} itself, not of a dependent.`;
  if (dist === "perl") return `${module} comes only with Perl, and has no release to test.`;
  if (row) return undefined;
  const alike = rows.find((item) => item.module.toLowerCase() === module.toLowerCase());
  return `${module} is not in the index of ${mirror}.${alike ? ` There is ${alike.module}.` : ""}`;
}

async function fetchAll(rows: IndexRow[], { settings }: PrefixInstaller): Promise<Dependent[]> {
  const dependents: Dependent[] = [];
  for (const release of new Set(rows.map((row) => row.release))) {
    const modules = rows.filter((row) => row.release === release).map(({ module }) => module);
    try {
      dependents.push({ release, modules, file: await downloadRelease(release, settings) });
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      const attempt = failedAt("prereqs", [finding("mirror-unreachable", error.message)]);
      dependents.push({ release, modules, file: "", attempt });
    }
  }
  return dependents;
}

/** Each run has the whole time limit, and a log that is shown in one piece, and only if the run fails. */
async function quietly<T>(runner: Runner, work: (runner: Runner) => Promise<T>, isNews: (result: T) => boolean) {
  const held: string[] = [];
  const result = await work(runner.aside({ log: (text) => held.push(text) }));
  if (isNews(result) && held.length > 0) runner.log(held.join("\n"));
  return result;
}

async function runAll(dependents: Dependent[], bench: Bench, jobs: number, runner: Runner): Promise<void> {
  const fetched = dependents.filter(({ attempt }) => !attempt);
  const failures = await bench.stock(fetched, () => runner.aside({}));
  for (const dependent of fetched) dependent.attempt = failures.get(dependent);

  const withThisBuild = (dependent: Dependent) =>
    quietly(
      runner,
      (own) => bench.withThisBuild(dependent, own),
      (attempt) => attempt.failedAt !== undefined,
    );
  const ready = fetched.filter(({ attempt }) => !attempt);
  let done = 0;
  await inParallel(ready, jobs, async (dependent) => {
    const name = releaseOf(dependent.release);
    runner.log(`Testing ${name}`);
    dependent.attempt = await withThisBuild(dependent);
    runner.log(`[${++done}/${ready.length}] ${name} ${dependent.attempt.failedAt ? "failed" : "passed"}`);
  });

  // Suites may trip over each other's ports and files, so each run that decides on blame has the machine to itself.
  for (const dependent of dependents) {
    const { attempt } = dependent;
    if (!attempt?.failedAt || !dependent.file) continue;
    const name = releaseOf(dependent.release);
    runner.log(`Testing ${name} against the last release`);
    const work = (own: Runner) => bench.withLastRelease(dependent, attempt, own);
    dependent.baseline = await quietly(runner, work, (result) => result !== undefined && "lacking" in result);
    const hadCompany = jobs > 1 && ready.length > 1 && ready.includes(dependent);
    if (!hadCompany || statusOf(attempt, dependent.baseline) === "already-broken") continue;
    runner.log(`Testing ${name} against this build again, alone`);
    dependent.attempt = await bench.withThisBuild(dependent, runner.aside({ log: () => {} }));
  }
}

export async function testDependents(request: DependentsRequest, installer: PrefixInstaller, runner: Runner) {
  const { modules, name, build, requires } = request;
  const { settings } = installer;
  const folded = new Set(modules.map((module) => module.toLowerCase()));
  const isOurs = ({ release }: IndexRow) => release.includes(`/${name}`) && distOf(release) === name;
  const rows = await readIndex(settings, (row) => folded.has(row.module.toLowerCase()) || isOurs(row)).catch(
    (error) => {
      throw error instanceof Unavailable ? failure("mirror-unreachable", error.message) : error;
    },
  );
  const mirror = withoutLogin(mirrorOf(settings));
  const unknown = new Map(modules.map((module) => [module, whyUnknown(module, rows, request, mirror)]));
  const known = modules.flatMap((module) => (unknown.get(module) ? [] : rows.filter((row) => row.module === module)));
  const dependents = await fetchAll(known, installer);
  await runAll(
    dependents,
    new Bench({ name, build, requires, indexed: rows.filter(isOurs) }, installer),
    request.jobs,
    runner,
  );

  const findings = [...unknown.values()].flatMap((why) => (why ? finding("dependent-unknown", why) : []));
  const tested = new Map<string, DependentResult>();
  for (const { modules: names, release: file, attempt = failedAt("prereqs", []), baseline } of dependents) {
    const release = releaseOf(file);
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
