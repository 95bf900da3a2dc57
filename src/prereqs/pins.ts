// Reads cpanfile.snapshot, and hands its pins to an installer.

import { type Finding, failure, finding } from "../findings/finding.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import { readControlFile } from "../project/control-file.ts";
import { describeRequirement, mergeRequirements, type Prereq, type Requirement } from "../project/requirement.ts";
import { isInCore } from "./library.ts";

/** By module: the release that cpanfile.snapshot holds it to. `version` is "undef" when the module has none. */
export type Pins = Map<string, { version: string; release: string }>;

export function parseSnapshot(text: string): Pins {
  const pins: Pins = new Map();
  let release = "";
  let section = "";
  for (const line of text.split("\n")) {
    const [, key, value = ""] = /^\s+(pathname|provides|requirements):\s*(\S*)/.exec(line) ?? [];
    const [, module, version] = /^\s+([\w:]+)\s+(\S+)\s*$/.exec(line) ?? [];
    if (key) section = key;
    if (key === "pathname") release = value;
    else if (section === "provides" && module && version) pins.set(module, { version, release });
  }
  return pins;
}

interface SnapshotUse {
  /** All that is to be installed. */
  requirements: Requirement[];
  cpanfile: Prereq[];
  /** It has no configure script, so it is deployed from its snapshot. */
  isApplication: boolean;
}

/** The snapshot's pins, except each release that is out of a required range: Carton would replace that one too. */
export async function readPins(
  access: PerlAccess & { perl: Perl },
  dir: string,
  { requirements, cpanfile, isApplication }: SnapshotUse,
): Promise<{ pins?: Pins; findings: Finding[] }> {
  const text = readControlFile(dir, "cpanfile.snapshot");
  if (!text?.trim()) return { findings: [] };
  if (!/^DISTRIBUTIONS\s*$/m.test(text)) {
    throw failure("unreadable-file", "cpanfile.snapshot has no DISTRIBUTIONS line.", { file: "cpanfile.snapshot" });
  }
  const pins = parseSnapshot(text);
  const isInstalled = ({ module }: Prereq) => module !== "perl" && requirements.some((item) => item.module === module);
  const declared = mergeRequirements(cpanfile.filter((item) => item.relation === "requires" && isInstalled(item)));
  const bounded = [...declared, ...requirements].flatMap((requirement) => {
    const pin = pins.get(requirement.module);
    return pin && requirement.range !== "0" ? { ...pin, range: requirement.range, requirement } : [];
  });
  const answers = await checkVersions(access, bounded);
  const unfit = bounded.filter((_, index) => !answers[index]?.satisfied);
  const findings = declared.flatMap((requirement) => {
    const { module, place } = requirement;
    const pin = unfit.find((item) => item.requirement === requirement);
    const isAbsent = isApplication && !pins.has(module) && !isInCore(module, access.perl);
    if (!pin && !isAbsent) return [];
    const has = pin ? `has ${pin.version}` : "does not have it";
    const message = `cpanfile requires ${describeRequirement(requirement)}, but cpanfile.snapshot ${has}. This run does not pin it.`;
    return finding("snapshot-outdated", message, place);
  });
  const replaced = new Set(unfit.map(({ release }) => release));
  return { pins: new Map([...pins].filter(([, { release }]) => !replaced.has(release))), findings };
}

/** A sentence to add to a message about a module that is pinned. */
export function pinNote(module: string, pins: Pins): string {
  const release = pins.get(module)?.release;
  return release ? `\ncpanfile.snapshot pins it to ${release}.` : "";
}

/** The pins as a CPAN index, which both installers read. cpm does a binary search in it, so it is sorted. */
export function indexOf(pins: Pins): string {
  const rows = [...pins]
    .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .map(([module, { version, release }]) => `${module} ${version} ${release}\n`);
  return `File: 02packages.details.txt\nLine-Count: ${rows.length}\n\n${rows.join("")}`;
}
