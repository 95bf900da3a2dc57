// Holds one distribution at the oldest release that works, and says why where that is not the declared minimum.

import { checkVersions } from "../../perl/versions.ts";
import { joinRanges, type Requirement } from "../../project/requirement.ts";
import type { Runner } from "../../system/runner.ts";
import { listSome } from "../../system/text.ts";
import { withoutLogin } from "../download.ts";
import { installedIn } from "../library.ts";
import { mirrorOf } from "../mirror-index.ts";
import { findMissing, reach } from "../missing.ts";
import type { PrefixInstaller } from "../prefix-installer.ts";
import { distOf, releaseOf } from "../releases.ts";
import { type Candidate, describeCandidate, type Group } from "./candidates.ts";
import { firstAccepted, type ReleaseVerdict } from "./first-accepted.ts";
import type { StoredFinding } from "./record.ts";
import { type Rejection, tryRelease } from "./try-release.ts";

export class Hold {
  /** Undefined when no listed release works, and the installer's choice stands. */
  chosen?: Candidate;
  private readonly rejections: Rejection[] = [];
  /** The release that had to be replaced, and what needs a later one. */
  private outgrown?: { candidate: Candidate; needers: string[] };
  /** The last release that was put in the prefix, whether or not it works. */
  private present?: Candidate;

  constructor(
    readonly group: Group,
    private readonly installer: PrefixInstaller,
    private readonly runner: Runner,
  ) {}

  /** Installs the first of `candidates` that works, and that meets `needs`. */
  async choose(candidates = this.group.candidates, needs: Requirement[] = []): Promise<void> {
    const untried = () => candidates.filter((item) => !this.rejections.some(({ candidate }) => candidate === item));
    const search = () => firstAccepted(untried(), (candidate) => this.judge(candidate, needs));
    // When the newest fails too, one that works may lie among those that the first search skipped.
    this.chosen = (await search()) ?? (await search());
    if (!this.chosen) await this.remove();
    else if (this.present !== this.chosen) await this.judge(this.chosen, needs);
  }

  /** Another install has upgraded it. Goes back to the oldest release that all of `requirements` accept. */
  async chooseAgain(requirements: Requirement[]): Promise<void> {
    const { chosen, group } = this;
    if (!chosen) return;
    const { search } = this.installer;
    const installed = installedIn(search.prefix, search.perl, search.platform);
    const own = installed.filter(({ release }) => distOf(release) === distOf(chosen.release));
    const modules = new Set([...Object.keys(chosen.versions), ...own.flatMap((item) => item.modules)]);
    const needs = reach(requirements, search)
      .filter(({ module }) => modules.has(module))
      .map(({ module, range }) => ({ module, range }));

    const later = group.candidates.slice(group.candidates.indexOf(chosen));
    const unfit = await this.outOfRange(later.flatMap((candidate) => needs.map((need) => ({ candidate, ...need }))));
    const demands = installed.flatMap(({ release, requires }) => requires.map((need) => ({ release, ...need })));
    const unmet = await this.outOfRange(demands.map((demand) => ({ ...demand, candidate: chosen })));
    await this.choose(
      later.filter((item) => !unfit.some(({ candidate }) => candidate === item)),
      needs,
    );
    if (this.chosen === chosen) return;
    const needers = unmet.map((demand) => `${demand.release} needs ${demand.module} ${joinRanges(demand.range)}`);
    this.outgrown = { candidate: this.outgrown?.candidate ?? chosen, needers };
  }

  get remarks(): StoredFinding[] {
    const { chosen, group, outgrown } = this;
    const [{ module }] = group.requirements;
    const instead = `${chosen ? describeCandidate(chosen) : "The newest release"} is tested instead.`;
    const names = (list: Rejection[]) => listSome(list.map(({ candidate }) => releaseOf(candidate.release)));
    const order = (item: Candidate | undefined) => (item ? group.candidates.indexOf(item) : Number.POSITIVE_INFINITY);
    const passedOver = this.rejections
      .filter(({ candidate }) => order(candidate) < order(chosen))
      .sort((a, b) => order(a.candidate) - order(b.candidate));
    const absent = passedOver.filter(({ kind }) => kind === "absent");
    const [broken, ...alike] = passedOver.filter(({ kind }) => kind !== "absent");

    const remarks: StoredFinding[] = [];
    if (absent.length > 0) {
      const lacks = `${withoutLogin(mirrorOf(this.installer.settings))} does not have ${names(absent)}.`;
      const message = `${lacks} It may keep only the newest releases of ${module}.`;
      if (absent.length >= group.candidates.length - 1) remarks.push({ code: "old-releases-missing", module, message });
      else remarks.push({ code: "oldest-not-tested", module, message: `${lacks} ${instead}` });
    }
    if (broken) {
      const rest = alike.length ? `, nor does ${names(alike)}` : "";
      const message = `${describeCandidate(broken.candidate)} no longer builds here${rest}. ${instead}\n${broken.why}`;
      remarks.push({ code: "oldest-does-not-build", module, message });
    }
    if (outgrown) {
      const why = listSome(outgrown.needers) || "another module of its distribution is required, from a later release";
      const message = `${describeCandidate(outgrown.candidate)} cannot be tested, as ${why}. ${instead}`;
      remarks.push({ code: "oldest-outgrown", module, message });
    }
    return remarks;
  }

  private async judge(candidate: Candidate, needs: Requirement[]): Promise<ReleaseVerdict> {
    const { installer } = this;
    await this.remove(); // A module may have moved from one distribution to another.
    const rejection = await tryRelease(candidate, this.group, installer, this.runner);
    if (rejection?.kind !== "absent") this.present = candidate;
    if (rejection) {
      this.rejections.push(rejection);
      return rejection.kind === "broken" ? "rejected" : "unknown";
    }
    const missing = needs.length ? await findMissing(needs, installer.search) : [];
    return missing.some(({ chain }) => chain.length === 0) ? "rejected" : "accepted";
  }

  private async remove(): Promise<void> {
    const { installer, present } = this;
    this.present = undefined;
    if (!present) return;
    await installer.prefix.locked(this.runner, async () =>
      installer.uninstall((dist) => dist === distOf(present.release)),
    );
  }

  /** The needs that their candidate is known not to meet. */
  private async outOfRange<T extends Requirement & { candidate: Candidate }>(needs: T[]): Promise<T[]> {
    const known = needs.flatMap((need) => {
      const version = need.candidate.versions[need.module];
      return version ? { need, version, range: need.range } : [];
    });
    const answers = await checkVersions(this.installer.settings, known);
    return known.filter((_, index) => !answers[index]?.satisfied).map(({ need }) => need);
  }
}
