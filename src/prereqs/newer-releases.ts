// Compares the releases in a prefix with the mirror's index.

import { groupBy } from "../findings/finding.ts";
import { checkVersions, sortByVersion } from "../perl/versions.ts";
import type { Requirement } from "../project/requirement.ts";
import type { IndexRow } from "./index-rows.ts";
import { type Installed, installedIn } from "./library.ts";
import { readIndex } from "./mirror-index.ts";
import { type ModuleSearch, reach } from "./missing.ts";
import { distOf, releaseOf, versionOf } from "./releases.ts";
import type { InstallSettings } from "./settings.ts";

/** An installed release, and the one that the index now has in its place. */
export interface NewerRelease {
  installed: string;
  release: string;
  /** What to ask an installer for, to get it. */
  requirement: Requirement;
}

const known = (version = "") => (/^v?\d/.test(version) ? version : "0");

/** Of `releases`, those that neither the snapshot nor a cpanfile's `dist`, `url` or `git` holds where they are. */
function freeToMove(releases: string[], requirements: Requirement[], { prefix, perl, platform, pins }: ModuleSearch) {
  const held = new Set([
    ...pins.keys(),
    ...requirements.flatMap(({ module, options }) => (options?.length ? module : [])),
  ]);
  return installedIn(prefix, perl, platform).filter(
    ({ release, modules }) => releases.includes(release) && !modules.some((module) => held.has(module)),
  );
}

/** The index is not fetched if no release could move. Throws `Unavailable`. */
export async function findNewer(
  releases: string[],
  requirements: Requirement[],
  search: ModuleSearch,
  settings: InstallSettings,
): Promise<NewerRelease[]> {
  const free = freeToMove(releases, requirements, search);
  if (free.length === 0) return [];
  const owners = new Map(free.flatMap((item) => item.modules.map((module) => [module, item] as const)));
  const ranges = new Map(reach(requirements, search).map(({ module, range }) => [module, range]));
  const isSameDist = (row: IndexRow, { release }: Installed) => distOf(row.release) === distOf(release);
  // A module that has moved to another distribution counts only if it is required. Perl itself is never installed.
  const rows = (await readIndex(settings, ({ module }) => owners.has(module))).flatMap((row) => {
    const owner = owners.get(row.module);
    if (!owner || releaseOf(row.release) === owner.release || distOf(row.release) === "perl") return [];
    return isSameDist(row, owner) || ranges.has(row.module) ? { ...row, version: known(row.version), owner } : [];
  });

  const ask = (question: (row: (typeof rows)[number]) => { version: string; range: string }) =>
    checkVersions(search, rows.map(question));
  const [higher, lower, later, allowed] = await Promise.all([
    ask(({ version, module, owner }) => ({ version, range: `> ${known(owner.versions[module])}` })),
    ask(({ version, module, owner }) => ({ version, range: `< ${known(owner.versions[module])}` })),
    ask(({ release, owner }) => ({
      version: known(versionOf(release)),
      range: `> ${known(versionOf(owner.release))}`,
    })),
    ask(({ version, module }) => ({ version, range: ranges.get(module) ?? "0" })),
  ]);
  // Many modules have no version, or keep theirs from release to release. Then the releases' own versions tell.
  const judged = rows.map((row, index) => ({
    ...row,
    isNewer:
      higher[index]?.satisfied || (isSameDist(row, row.owner) && later[index]?.satisfied && !lower[index]?.satisfied),
    isAllowed: allowed[index]?.satisfied,
  }));

  const newer: NewerRelease[] = [];
  for (const [owner, own] of groupBy(judged, (row) => row.owner)) {
    // The index keeps a dropped module at its last release, so it may name several. Users get a required module's.
    const isRequired = ({ module }: { module: string }) => ranges.has(module);
    const candidates = (owner.modules.some((module) => ranges.has(module)) ? own.filter(isRequired) : own)
      .filter(({ isNewer }) => isNewer)
      .map((row) => ({ row, version: known(versionOf(row.release)) }));
    const row = (await sortByVersion(search, candidates)).at(-1)?.row;
    if (!row || own.some(({ isAllowed }) => !isAllowed)) continue;
    const requirement = { module: row.module, range: row.version };
    newer.push({ installed: owner.release, release: releaseOf(row.release), requirement });
  }
  return newer;
}
