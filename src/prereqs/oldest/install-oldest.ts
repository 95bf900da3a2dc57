// Installs the oldest releases that the declared minimums allow.

import { CODES } from "../../findings/codes.ts";
import { type Finding, failure, finding } from "../../findings/finding.ts";
import { describeRequirement, type Requirement } from "../../project/requirement.ts";
import type { Runner } from "../../system/runner.ts";
import { listSome } from "../../system/text.ts";
import { Unavailable, withoutLogin } from "../download.ts";
import { isInCore } from "../library.ts";
import { readIndex } from "../mirror-index.ts";
import { findMissing } from "../missing.ts";
import type { PrefixInstaller } from "../prefix-installer.ts";
import { distOf, releaseOf } from "../releases.ts";
import { type Candidate, describeCandidate, groupByDistribution } from "./candidates.ts";
import { historyOrigin, releasesInRange } from "./history.ts";
import { Hold } from "./hold.ts";
import { type OldestRecord, readRecord, type StoredFinding } from "./record.ts";
import { wronglyLoaded } from "./try-release.ts";

const MOST_ROUNDS = 10;

export interface OldestRequest {
  /** All that is required. */
  requirements: Requirement[];
  /** The direct prerequisites that have a minimum, and those that have none. */
  bounded: Requirement[];
  unbounded: Requirement[];
}

async function stillHolds(record: OldestRecord, { requirements }: OldestRequest, installer: PrefixInstaller) {
  // A mirror that lacked every old release may have been fixed since.
  if (record.remarks.some(({ code }) => CODES[code].level === "error")) return false;
  const [others, missing] = await Promise.all([
    wronglyLoaded(record.held, installer),
    findMissing(requirements, installer.search),
  ]);
  return missing.length === 0 && !others.some(Boolean);
}

/** Installs the rest, and undoes each upgrade that this brings, until nothing moves. */
async function holdAgainstUpgrades(holds: Hold[], request: OldestRequest, installer: PrefixInstaller, runner: Runner) {
  for (let round = 1; ; round++) {
    await installer.installDeclared(runner);
    const held = holds.flatMap((hold) => (hold.chosen ? { hold, chosen: hold.chosen } : []));
    const candidates = held.map(({ chosen }) => chosen);
    const others = await wronglyLoaded(candidates, installer);
    const displaced = held.filter((_, index) => others[index]);
    if (!displaced[0]) return;
    if (round === MOST_ROUNDS) {
      const message = `${describeCandidate(displaced[0].chosen)} is upgraded again by each install of the other prerequisites.`;
      throw failure("oldest-displaced", message, displaced[0].hold.group.requirements[0].place);
    }
    for (const { hold, chosen } of displaced) {
      runner.log(`Another install has upgraded ${describeCandidate(chosen)}.`);
      await hold.chooseAgain(request.requirements);
    }
  }
}

/** The modules that the mirror lists for the distributions of `held`. */
async function modulesOfDistributions(held: Candidate[], { settings }: PrefixInstaller): Promise<string[]> {
  if (held.length === 0) return [];
  const dists = new Set(held.map(({ release }) => distOf(release)));
  const rows = await readIndex(settings, ({ release }) => dists.has(distOf(release))).catch((error) => {
    throw error instanceof Unavailable ? failure("mirror-unreachable", error.message) : error;
  });
  return rows.map(({ module }) => module).filter((module) => !module.includes("'"));
}

async function resolve(request: OldestRequest, installer: PrefixInstaller, runner: Runner) {
  const { settings, prefix } = installer;
  const { bounded } = request;
  if (bounded.length > 0 && settings.options.installer === "none")
    throw failure("bad-input", "prereq-versions is oldest, which has releases to install, but installer is none.");
  const { groups, unmatched } = groupByDistribution(bounded, await releasesInRange(bounded, settings));

  // What an earlier list held back, and this one does not, must be new again.
  const wanted = new Set(groups.flatMap(({ candidates }) => candidates.map(({ release }) => release)));
  const freed = (readRecord(prefix.oldest)?.held ?? []).filter(({ release }) => !wanted.has(release));
  await installer.prefix.locked(runner, async () => {
    installer.uninstall((dist) => freed.some(({ release }) => distOf(release) === dist));
    // Should this run fail half way, the next must know of all that it may have held back.
    const held = groups.flatMap(({ candidates }) => candidates);
    prefix.record({ oldest: { asked: "", held, kin: [], remarks: [] } });
  });

  const holds = groups.map((group) => new Hold(group, installer, runner));
  const isCore = ({ module }: Requirement) => isInCore(module, settings.perl);
  const late = holds.filter(({ group }) => group.requirements.some(isCore));
  for (const hold of holds) if (!late.includes(hold)) await hold.choose();
  // Old copies of core modules come last, so that they get in the way of as few builds as can be.
  if (late.length > 0) await installer.installDeclared(runner);
  for (const hold of late) await hold.choose();
  await holdAgainstUpgrades(holds, request, installer, runner);

  for (const { module } of unmatched.filter(isCore))
    runner.log(`${module} has no release but in Perl itself, and stays.`);
  const unlisted = unmatched
    .filter((item) => !isCore(item))
    .map((item): StoredFinding => {
      const source = withoutLogin(historyOrigin(settings));
      const message = `The history at ${source} has no release for ${describeRequirement(item)}, so its minimum is not tested.`;
      return { code: "oldest-not-tested", module: item.module, message };
    });
  const held = holds.flatMap(({ chosen }) => chosen ?? []);
  return {
    held,
    kin: await modulesOfDistributions(held, installer),
    remarks: [...unlisted, ...holds.flatMap(({ remarks }) => remarks)],
  };
}

function withoutMinimum({ unbounded }: OldestRequest, { settings }: PrefixInstaller): Finding[] {
  const open = unbounded.filter(({ module }) => !isInCore(module, settings.perl));
  if (!open[0]) return [];
  const modules = open.map(({ module }) => module);
  const message = `No minimum version is declared for ${listSome(modules, 10)}, so no old release is tested.`;
  return [finding("no-minimum", message, open[0].place)];
}

/** `installer` has the requirements declared. Resolves to what is held back, and to what the user should know of that. */
export async function installOldest(request: OldestRequest, installer: PrefixInstaller, runner: Runner) {
  const { prefix } = installer;
  await installer.restore(runner);
  const asked = [installer.key, ...request.bounded.map(describeRequirement)].join("; ");
  let record = readRecord(prefix.oldest);
  if (record?.asked !== asked || !(await stillHolds(record, request, installer))) {
    const fresh = { asked, ...(await resolve(request, installer, runner)) };
    await installer.prefix.locked(runner, async () => prefix.record({ oldest: fresh }));
    record = fresh;
  }
  for (const item of record.held) runner.log(`Testing with ${describeCandidate(item)} (${releaseOf(item.release)})`);
  const placeOf = (name: string) => request.bounded.find(({ module }) => module === name)?.place;
  const remarks = record.remarks.map(({ code, module, message }) => finding(code, message, placeOf(module)));
  return {
    held: record.held,
    newestModules: record.kin,
    findings: [...remarks, ...withoutMinimum(request, installer)],
  };
}
