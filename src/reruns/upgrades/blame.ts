// Builds and tests fresh copies with some of a refresh's upgrades undone, to name those that broke the run.

import type { BuildSettings } from "../../build/configure-and-build.ts";
import { distinct, type Finding, finding } from "../../findings/finding.ts";
import { checkpointOf } from "../../prereqs/checkpoint.ts";
import { installedIn } from "../../prereqs/library.ts";
import type { ModuleSearch } from "../../prereqs/missing.ts";
import { distOf, mainModuleOf, versionOf } from "../../prereqs/releases.ts";
import { declarationOf, describeUpgrade, type ReleaseUpgrade } from "../../prereqs/upgrades.ts";
import type { Requirement } from "../../project/requirement.ts";
import type { Runner } from "../../system/runner.ts";
import { listSome } from "../../system/text.ts";
import { type SandboxOrigin, type TestChoice, withSandbox } from "../sandbox.ts";
import { findCulprits } from "./culprits.ts";
import { withUndone } from "./mixed-prefix.ts";

/** The search may take as long as a stage, and at least this. */
const LEAST_SECONDS = 600;

/** One way to show the failure again. */
export interface UpgradeTrial {
  /** Left out where the build alone may show it. */
  tests?: TestChoice;
  /** The start of a sentence: "The tests fail". */
  failed: string;
}

export interface UpgradeBlameRequest {
  upgrades: ReleaseUpgrade[];
  requirements: Requirement[];
  search: ModuleSearch;
  /** Its `tools.env` has the whole prefix in it. */
  origin: SandboxOrigin;
  settings: BuildSettings;
  /** The quickest first. */
  trials: UpgradeTrial[];
  /** The run was stopped at its time limit, so a rerun that fails may hang too. */
  hasHung: boolean;
}

const namesOf = (upgrades: ReleaseUpgrade[]): string =>
  listSome(upgrades.map(({ from, to }) => describeUpgrade(from.release, to.release)));

export const notBlamed = (upgrades: ReleaseUpgrade[], why: string): Finding =>
  finding("upgrade-not-blamed", `This run upgraded ${namesOf(upgrades)}. No upgrade is blamed, because ${why}.`);

function brokenBy(
  upgrade: ReleaseUpgrade,
  together: ReleaseUpgrade[],
  { failed }: UpgradeTrial,
  request: UpgradeBlameRequest,
): Finding {
  const { requirements, search } = request;
  const { from, to } = upgrade;
  const installed = [search.prefix, checkpointOf(search.prefix)].flatMap((folder) =>
    installedIn(folder, search.perl, search.platform),
  );
  const { place, chain = [] } = declarationOf([...to.modules, ...from.modules], requirements, installed) ?? {};
  const module = chain.at(-1) ?? mainModuleOf(distOf(to.release));
  const partners = together.length ? ` It happens only together with ${namesOf(together)}.` : "";
  const through = chain.length > 1 ? ` It is needed through ${chain.join(" → ")}.` : "";
  const was = distOf(from.release) === distOf(to.release) ? versionOf(from.release) : from.release;
  const message = `${failed} with ${to.release}, the newest release of ${module}, and not with ${was}.${partners}${through}`;
  return finding("broken-by-prereq", message, { ...place, module });
}

/** An error for each upgrade that is shown to break the run, or a notice that none is. */
export async function blameUpgrades(request: UpgradeBlameRequest, runner: Runner): Promise<Finding[]> {
  const { upgrades, requirements, search, origin, settings, trials, hasHung } = request;
  const modules = requirements.map(({ module }) => module);
  const deadline = performance.now() + Math.max(runner.settings.seconds, LEAST_SECONDS) * 1000;
  let { seconds } = runner.settings;
  const verdicts = new Map<string, boolean>();

  async function passes(kept: ReleaseUpgrade[], trial: UpgradeTrial): Promise<boolean> {
    const { tests } = trial;
    const key = `${trials.indexOf(trial)} ${upgrades.map((item) => Number(kept.includes(item)))}`;
    const known = verdicts.get(key);
    if (known !== undefined) return known;
    // One line for each rerun says enough, so commands go only to their log files.
    const quiet = runner.aside({ name: "upgrade-trial", seconds, log: () => {} });
    const started = performance.now();
    const undone = kept.length ? upgrades.filter((item) => !kept.includes(item)) : "all";
    const env = withUndone(undone, modules, search, origin.tools.env, origin.tools.scratch);
    const passed = await withSandbox(
      { ...origin, tools: { ...origin.tools, env }, build: { settings, runner: quiet } },
      [{ needsRebuild: true }],
      async (copy) => copy.buildErrors.length === 0 && (!tests || (await copy.test(tests, quiet)).ok),
    );
    runner.log(`With ${namesOf(kept) || "no upgrade"}: ${passed ? "passes" : "fails"}`);
    const taken = (performance.now() - started) / 1000;
    if (hasHung && passed && kept.length === 0) seconds = Math.min(seconds, Math.ceil(taken * 5 + 30));
    verdicts.set(key, passed);
    return passed;
  }

  runner.log("Looking for the upgrade that is to blame, in fresh copies.");
  let why = "";
  for (const trial of trials) {
    seconds = runner.settings.seconds;
    if (!(await passes([], trial))) why = "a fresh copy also fails with the earlier releases";
    else if (await passes(upgrades, trial)) why = "a fresh copy passes with the new releases";
    else {
      const hasTime = () => performance.now() < deadline;
      const culprits = await findCulprits(upgrades, (kept) => passes(kept, trial), hasTime);
      if (!culprits) return [notBlamed(upgrades, "the search ran out of time. Without the upgrades, the run passes")];
      const findings = culprits.flatMap(({ upgrade, together }) => {
        const all = [upgrade, ...together];
        return all.map((item) =>
          brokenBy(
            item,
            all.filter((other) => other !== item),
            trial,
            request,
          ),
        );
      });
      return distinct(findings, ({ module = "" }) => module);
    }
  }
  return [notBlamed(upgrades, why)];
}
