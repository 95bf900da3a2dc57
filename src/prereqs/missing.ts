// Finds the requirements that are not met.

import path from "node:path";
import { type Finding, failure, finding } from "../findings/finding.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { perlNumber, perlRelease } from "../perl/names.ts";
import { checkVersions } from "../perl/versions.ts";
import type { Requirement } from "../project/requirement.ts";
import { describeRequirement, joinRanges, mergeRequirements } from "../project/requirement.ts";
import { within } from "../system/files.ts";
import { listSome } from "../system/text.ts";
import { bundleContents, findModule, installedIn } from "./library.ts";
import { Owners } from "./owners.ts";
import { type Pins, pinNote } from "./pins.ts";

export interface Missing extends Requirement {
  /** The modules that lead to it, from the one that was asked for. */
  chain: string[];
  /** The version that is there, when it is out of range. */
  found?: string;
}

export interface ModuleSearch extends PerlAccess {
  perl: Perl;
  prefix: string;
  folders: string[];
  pins: Pins;
  /** Whether the distribution itself has this module. */
  isOwn(module: string): boolean;
}

/** Walks from the requirements through what their releases in the prefix need in turn. */
export function reach(requirements: Requirement[], search: ModuleSearch): (Missing & { file?: string })[] {
  const releases = new Map<string, Requirement[]>();
  // An upgrade leaves the older release's record behind, so the newer one is read last.
  const installed = installedIn(search.prefix, search.perl, search.platform);
  installed.sort((a, b) => a.release.localeCompare(b.release, "en", { numeric: true }));
  for (const { modules, requires } of installed) for (const module of modules) releases.set(module, requires);

  const reached = new Map<string, Missing & { file?: string }>();
  const queue: Missing[] = requirements.map((requirement) => ({ ...requirement, chain: [] }));
  for (const item of queue) {
    const { module, place } = item;
    if (module === "perl" || search.isOwn(module)) continue;
    const known = reached.get(module);
    if (known) {
      known.range = joinRanges(known.range, item.range);
      continue;
    }
    const pin = search.pins.get(module)?.version ?? "undef";
    const file = findModule(module, search.folders);
    reached.set(module, { ...item, file, range: joinRanges(item.range, /^(undef|0)$/.test(pin) ? "0" : `== ${pin}`) });
    if (!file) continue;
    const needs = within(search.prefix, file) === undefined ? [] : (releases.get(module) ?? []);
    const members = module.startsWith("Bundle::") ? bundleContents(file) : [];
    for (const next of [...needs, ...members])
      queue.push({ module: next.module, range: next.range, place, chain: [...item.chain, module] });
  }
  return [...reached.values()];
}

/** A Perl's own version needs no launch: it compares as a number. */
function checkPerl(requirements: Requirement[], perl: Perl): void {
  const { range = "0", place } = mergeRequirements(requirements.filter(({ module }) => module === "perl"))[0] ?? {};
  for (const [, operator, bound = ""] of joinRanges(range).matchAll(/(>=?) ([^,]+)/g)) {
    const lead = perlNumber(perl.version) - perlNumber(bound);
    if (lead > 0 || (lead === 0 && operator === ">=")) continue;
    const message = `The distribution needs Perl ${perlRelease(perlNumber(bound))}, and ${path.normalize(perl.path)} is ${perl.version}.`;
    throw failure("perl-too-old", message, place);
  }
}

/** The requirements, direct or not, that are absent or out of range. Perl starts at most once, to read versions. */
export async function findMissing(requirements: Requirement[], search: ModuleSearch): Promise<Missing[]> {
  checkPerl(requirements, search.perl);
  const reached = reach(requirements, search);
  const bounded = reached.flatMap((item) => (item.file && item.range !== "0" ? { ...item, file: item.file } : []));
  const answers = await checkVersions(search, bounded);
  const outOfRange = bounded.flatMap((item, index) =>
    answers[index]?.satisfied ? [] : { ...item, found: answers[index]?.version || "no version" },
  );
  return [...reached.filter(({ file }) => !file), ...outOfRange];
}

/** One finding for each distribution that is missing. `reason` says why it was not installed now. */
export function notInstalled(missing: Missing[], search: ModuleSearch, reason: string, hint?: string): Finding[] {
  const owners = new Owners(search.folders);
  const distributionOf = ({ module }: Missing) => owners.companions(owners.fileOf(module)) ?? module;
  return missing.flatMap((item) => {
    const [first, ...others] = missing.filter((other) => distributionOf(other) === distributionOf(item));
    if (first !== item) return [];
    const state = item.found ? `is required, and ${item.found} is installed` : "is not installed";
    const chain = item.chain.length ? ` It is needed by ${item.chain.join(" → ")}.` : "";
    const also = others.length
      ? ` From the same distribution, these are required too: ${listSome(others.map(describeRequirement))}.`
      : "";
    const message = `${describeRequirement(item)} ${state} (${reason}).${chain}${also}${pinNote(item.module, search.pins)}`;
    return finding(item.found ? "prereq-version" : "prereq-missing", message, { ...item.place, hint });
  });
}
