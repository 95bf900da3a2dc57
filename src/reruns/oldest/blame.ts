// Finds the prerequisites whose old releases made a run fail, and the lowest version of each that passes.

import type { BuildSettings } from "../../build/configure-and-build.ts";
import { type Finding, finding } from "../../findings/finding.ts";
import { type Candidate, describeCandidate, type Group, groupByDistribution } from "../../prereqs/oldest/candidates.ts";
import { firstAccepted } from "../../prereqs/oldest/first-accepted.ts";
import { releasesInRange } from "../../prereqs/oldest/history.ts";
import { tryRelease } from "../../prereqs/oldest/try-release.ts";
import type { PrefixInstaller } from "../../prereqs/prefix-installer.ts";
import { distOf } from "../../prereqs/releases.ts";
import type { Requirement } from "../../project/requirement.ts";
import type { Runner } from "../../system/runner.ts";
import { listSome } from "../../system/text.ts";
import { minimise } from "../minimise.ts";
import { type SandboxOrigin, type TestChoice, withSandbox } from "../sandbox.ts";

/** How many of a distribution's newest releases may fail to install before it is left as it is. */
const NEWEST_TRIED = 5;

/** A distribution that is held back. Its candidates are those that a higher minimum could ask for. */
interface Suspect extends Group {
  held: Candidate;
}

/** A later release, in a prefix of its own. */
interface Upgrade {
  suspect: Suspect;
  candidate: Candidate;
  prefix: PrefixInstaller;
}

export interface BlameRequest {
  bounded: Requirement[];
  held: Candidate[];
  /** The messages of the failure. A module that they name is tried first. */
  words: string;
  /** The sources, and how to build them. */
  origin: SandboxOrigin;
  settings: BuildSettings;
  /** The builder's own tests; undefined when tests are off. */
  suite?: TestChoice;
  /** The test files that failed, where they can run without the rest. */
  failed?: TestChoice;
}

const versionsOf = ({ versions }: Candidate) => Object.values(versions).join(" ");

async function suspectsOf({ bounded, held }: BlameRequest, installer: PrefixInstaller): Promise<Suspect[]> {
  const { groups } = groupByDistribution(bounded, await releasesInRange(bounded, installer.settings));
  return groups.flatMap(({ requirements, candidates }) => {
    const at = candidates.findIndex(({ release }) => held.some((item) => item.release === release));
    // A minimum allows every release of that version, so only the first of each counts.
    const later = candidates
      .slice(at)
      .filter((item, index, all) => index > 0 && versionsOf(item) !== versionsOf(all[index - 1] ?? item));
    return candidates[at] && later.length > 0 ? { requirements, candidates: later, held: candidates[at] } : [];
  });
}

class UpgradeSearch {
  private readonly upgrades = new Map<Candidate, Upgrade | undefined>();
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly request: BlameRequest,
    private readonly installer: PrefixInstaller,
    private readonly runner: Runner,
  ) {}

  /** Commands go only to their log files, because one line for each rerun says enough. Each has the whole time limit. */
  private quiet = () => this.runner.aside({ name: "oldest-trial", log: () => {} });

  /** Undefined when that release does not install. */
  async upgrade(suspect: Suspect, candidate: Candidate): Promise<Upgrade | undefined> {
    if (!this.upgrades.has(candidate)) {
      const { env, isOwn } = this.installer.search;
      const prefix = this.installer.beside(env, { isOwn });
      const rejection = await tryRelease(candidate, suspect, prefix, this.quiet());
      if (rejection) this.runner.log(`${describeCandidate(candidate)} cannot be tried. ${rejection.why}`);
      this.upgrades.set(candidate, rejection ? undefined : { suspect, candidate, prefix });
    }
    return this.upgrades.get(candidate);
  }

  async newest(suspects: Suspect[]): Promise<Upgrade[]> {
    const upgrades: Upgrade[] = [];
    for (const suspect of suspects) {
      let upgrade: Upgrade | undefined;
      for (const candidate of suspect.candidates.slice(-NEWEST_TRIED).reverse())
        upgrade ??= await this.upgrade(suspect, candidate);
      if (upgrade) upgrades.push(upgrade);
    }
    // An upgrade that also upgraded another suspect could be blamed in its place, so it comes last.
    const brings = ({ prefix }: Upgrade) =>
      suspects.filter(({ held }) => prefix.releases.some((release) => distOf(release) === distOf(held.release))).length;
    return upgrades.sort((a, b) => brings(a) - brings(b));
  }

  /** Whether a fresh copy builds, and passes any `tests`, with these upgrades. */
  async passes(upgrades: Upgrade[], tests: TestChoice | undefined): Promise<boolean> {
    const names = upgrades.map(({ candidate }) => describeCandidate(candidate)).sort();
    const key = `${tests === this.request.suite} ${names}`;
    const known = this.verdicts.get(key);
    if (known !== undefined) return known;
    const runner = this.quiet();
    const passed = await withSandbox(
      { ...this.request.origin, build: { settings: this.request.settings, runner } },
      [{ prereqs: upgrades.map(({ prefix }) => prefix.prefix.path) }],
      async (copy) => copy.buildErrors.length === 0 && (!tests || (await copy.test(tests, runner)).ok),
    );
    this.runner.log(`With ${listSome(names) || "the same releases"}: ${passed ? "passes" : "fails"}`);
    this.verdicts.set(key, passed);
    return passed;
  }

  /** The first release of the culprit that passes, beside `others`. */
  async lowest(culprit: Upgrade, others: Upgrade[], tests: TestChoice | undefined): Promise<Upgrade> {
    const { suspect } = culprit;
    const earlier = suspect.candidates.slice(0, suspect.candidates.indexOf(culprit.candidate));
    const first = await firstAccepted(earlier, async (candidate) => {
      const upgrade = await this.upgrade(suspect, candidate);
      if (!upgrade) return "unknown";
      return (await this.passes([upgrade, ...others], tests)) ? "accepted" : "rejected";
    });
    return (first && this.upgrades.get(first)) ?? culprit;
  }
}

function tooOld({ suspect: { requirements, held }, candidate }: Upgrade, words: string): Finding {
  const raised = requirements.filter(({ module }) => candidate.versions[module] !== held.versions[module]);
  const { module, place } = raised.find((item) => words.includes(item.module)) ?? raised[0] ?? requirements[0];
  const version = candidate.versions[module];
  const hint = `Require ${module} ${version}, or stop using what ${held.versions[module]} lacks.`;
  const message = `${describeCandidate(held, module)} is too old; ${version} passes.`;
  return finding("minimum-too-low", message, { ...place, hint });
}

/** An error for each minimum that is shown to be too low, or a notice that none is. */
export async function blameOldest(request: BlameRequest, installer: PrefixInstaller, runner: Runner) {
  const suspects = await suspectsOf(request, installer);
  if (suspects.length === 0) return [];
  runner.log("Looking for the prerequisite that is too old, in fresh copies.");
  const search = new UpgradeSearch(request, installer, runner);
  const unexplained = (why: string) => [finding("oldest-not-to-blame", `No declared minimum is to blame: ${why}.`)];
  const { words, suite, failed } = request;

  const named = suspects.filter((item) => item.requirements.some(({ module }) => words.includes(module)));
  let enough = await search.newest(named);
  if (enough.length === 0 || !(await search.passes(enough, failed ?? suite))) enough = await search.newest(suspects);
  if (enough.length === 0) return [];
  // A test file may fail alone because it needs something that the builder's test command gives it.
  const tests = failed && (await search.passes(enough, failed)) ? failed : suite;
  const probe = async (made: Upgrade[]) => ((await search.passes(made, tests)) ? "passes" : "fails");
  const names = listSome(enough.map(({ candidate }) => describeCandidate(candidate)));
  if ((await probe(enough)) === "fails") return unexplained(`in a fresh copy it also fails with ${names}`);
  if ((await probe([])) === "passes") return unexplained("in a fresh copy it passes with the same releases");

  const { fewest: culprits = [] } = await minimise(enough, probe, { wanted: "passes" });
  for (const [index, culprit] of culprits.entries())
    culprits[index] = await search.lowest(culprit, culprits.toSpliced(index, 1), tests);
  return culprits.map((culprit) => tooOld(culprit, words));
}
