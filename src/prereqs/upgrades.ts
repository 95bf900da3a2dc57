// Tells what a refresh has changed in a prefix, and which declaration brought each release.

import { checkVersions } from "../perl/versions.ts";
import type { Requirement } from "../project/requirement.ts";
import { checkpointOf } from "./checkpoint.ts";
import { type Installed, installedIn } from "./library.ts";
import type { ModuleSearch } from "./missing.ts";
import { distOf, versionOf } from "./releases.ts";

/** A release that has taken the place of another. */
export interface ReleaseUpgrade {
  from: Installed;
  to: Installed;
  /** The upgrades that `to` cannot be installed without. */
  needs: ReleaseUpgrade[];
}

/** "Kit-Base 1.5 → 2.0", or both names where the modules have moved to another distribution. */
export const describeUpgrade = (from: string, to: string): string =>
  `${distOf(from)} ${versionOf(from)} → ${distOf(from) === distOf(to) ? "" : `${distOf(to)} `}${versionOf(to)}`;

/** Compares the prefix with its checkpoint. A release that is only added is part of the upgrade that requires it. */
export async function upgradesIn(search: ModuleSearch): Promise<ReleaseUpgrade[]> {
  const { prefix, perl, platform } = search;
  const before = installedIn(checkpointOf(prefix), perl, platform);
  before.sort((a, b) => b.release.localeCompare(a.release, "en", { numeric: true }));
  const upgrades = installedIn(prefix, perl, platform).flatMap((to): ReleaseUpgrade[] => {
    if (before.some(({ release }) => release === to.release)) return [];
    const from =
      before.find(({ release }) => distOf(release) === distOf(to.release)) ??
      before.find(({ modules }) => modules.some((module) => to.modules.includes(module)));
    return from ? [{ from, to, needs: [] }] : [];
  });
  const links = upgrades.flatMap((upgrade) =>
    upgrade.to.requires.flatMap(({ module, range }) => {
      const other = upgrades.find((item) => item !== upgrade && item.to.modules.includes(module));
      return other ? { upgrade, other, module, range, version: other.from.versions[module] ?? "" } : [];
    }),
  );
  const answers = await checkVersions(search, links);
  for (const [index, { upgrade, other, module }] of links.entries())
    if (!answers[index]?.satisfied || !other.from.modules.includes(module)) upgrade.needs.push(other);
  return upgrades;
}

/** The nearest requirement that leads to one of `modules`, and the modules on the way there, the last included. */
export function declarationOf(modules: string[], requirements: Requirement[], installed: Installed[]) {
  const queue = requirements.map(({ module, place }) => ({ place, chain: [module], module }));
  const seen = new Set(queue.map(({ module }) => module));
  for (const { module, place, chain } of queue) {
    if (modules.includes(module)) return { place, chain };
    const needs = installed.flatMap((item) => (item.modules.includes(module) ? item.needs : []));
    for (const next of needs)
      if (!seen.has(next) && seen.add(next)) queue.push({ module: next, place, chain: [...chain, next] });
  }
  return undefined;
}
