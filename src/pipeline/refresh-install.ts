// Installs the releases that are newer than those in the prefix, on trial.

import { CODES } from "../findings/codes.ts";
import { Failure, type Finding, finding } from "../findings/finding.ts";
import { checkpointOf } from "../prereqs/checkpoint.ts";
import { Unavailable } from "../prereqs/download.ts";
import { installedIn } from "../prereqs/library.ts";
import { findNewer, type NewerRelease } from "../prereqs/newer-releases.ts";
import type { PrefixInstaller } from "../prereqs/prefix-installer.ts";
import { distOf, versionOf } from "../prereqs/releases.ts";
import { declarationOf, describeUpgrade } from "../prereqs/upgrades.ts";
import type { Requirement } from "../project/requirement.ts";
import { listSome } from "../system/text.ts";
import type { Stage } from "./stage.ts";

const notRefreshed = (why: string) =>
  finding("refresh-skipped", `The prerequisites were not refreshed, so this run uses those that it had. ${why}`);

/** The installer's own findings follow, with the reason. */
function notInstallable(newer: NewerRelease[], reasons: Finding[], installer: PrefixInstaller): Finding[] {
  const absent = newer.filter(({ release }) => !installer.releases.includes(release));
  // An installer that fails may also leave out releases that are sound. Its findings name the others.
  const words = new Set(reasons.flatMap(({ message }) => message.match(/\w+(?:::\w+)*/g) ?? []));
  const named = absent.filter(({ requirement }) => words.has(requirement.module));
  const { prefix, perl, platform } = installer.search;
  const before = installedIn(checkpointOf(prefix), perl, platform);
  return (named.length ? named : absent).map(({ installed, release, requirement: { module, place } }) => {
    const was = distOf(installed) === distOf(release) ? versionOf(installed) : installed;
    const { chain = [] } = declarationOf([module], installer.requirements, before) ?? {};
    const through = chain.length > 1 ? ` It is needed through ${chain.join(" → ")}.` : "";
    const message = `${release}, the newest release of ${module}, does not install here, and ${was} did.${through}`;
    return finding("broken-by-prereq", message, { ...place, module });
  });
}

/** True when the prefix has changed. `hidden` are the releases that the distribution no longer needs. */
export async function installNewer(
  installer: PrefixInstaller,
  hidden: string[],
  { runner, note }: Stage,
): Promise<boolean> {
  const { prefix, search, settings, requirements } = installer;
  const earlier = prefix.releases.filter((release) => !hidden.includes(release) && !installer.added.includes(release));
  let found: NewerRelease[];
  try {
    found = await findNewer(earlier, requirements, search, settings);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    note([notRefreshed(error.message)]);
    return false;
  }
  if (found.length === 0) {
    if (earlier.length) runner.log("No installed prerequisite has a newer release that it could move to.");
    return false;
  }

  const installed = installedIn(prefix.path, search.perl, search.platform);
  const newer = found.map((item) => {
    const modules = installed.find(({ release }) => release === item.installed)?.modules ?? [];
    return {
      ...item,
      requirement: { ...item.requirement, place: declarationOf(modules, requirements, installed)?.place },
    };
  });
  runner.log(
    `Upgrading ${listSome(
      newer.map((item) => describeUpgrade(item.installed, item.release)),
      30,
    )}`,
  );
  try {
    const wanted: Requirement[] = newer.map(({ requirement }) => requirement);
    await installer.upgradeOnTrial(
      newer.map((item) => item.installed),
      wanted,
      runner,
    );
    return true;
  } catch (error) {
    if (!(error instanceof Failure) || settings.signal.aborted) throw error;
    const { findings } = error;
    const outage = findings.find(({ code }) => code === "mirror-unreachable" || code === "no-installer");
    if (!outage) {
      const isOurTrouble = findings.some(({ code }) => code === "timeout" || code === "disk-full" || CODES[code].setup);
      throw isOurTrouble ? error : new Failure([...notInstallable(newer, findings, installer), ...findings]);
    }
    await prefix.endTrial("undo");
    note([notRefreshed(outage.message)]);
    return false;
  }
}
