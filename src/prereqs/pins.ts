// Reads cpanfile.snapshot, and hands its pins to an installer.

import { failure } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import { readControlFile } from "../project/control-file.ts";
import type { Requirement } from "../project/requirement.ts";

/** By module: the release that cpanfile.snapshot holds it to. `version` is "undef" when the module has none. */
export type Pins = Map<string, { version: string; release: string }>;

function parseSnapshot(text: string): Pins {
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

/** The snapshot's pins, less each release that a requirement has outgrown: Carton would replace that one too. */
export async function readPins(access: PerlAccess, dir: string, requirements: Requirement[]): Promise<Pins> {
  const text = readControlFile(dir, "cpanfile.snapshot");
  if (!text?.trim()) return new Map();
  if (!/^DISTRIBUTIONS\s*$/m.test(text)) {
    throw failure("unreadable-file", "cpanfile.snapshot has no DISTRIBUTIONS line.", { file: "cpanfile.snapshot" });
  }
  const pins = parseSnapshot(text);
  const bounded = requirements.flatMap(({ module, range }) => {
    const pin = pins.get(module);
    return pin && range !== "0" ? { ...pin, range } : [];
  });
  const answers = await checkVersions(access, bounded);
  const outgrown = new Set(bounded.filter((_, index) => !answers[index]?.satisfied).map(({ release }) => release));
  return new Map([...pins].filter(([, { release }]) => !outgrown.has(release)));
}

/** The pins as a CPAN index, which both installers read. cpm searches it by halves, so it is sorted. */
export function indexOf(pins: Pins): string {
  const rows = [...pins]
    .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .map(([module, { version, release }]) => `${module} ${version} ${release}\n`);
  return `File: 02packages.details.txt\nLine-Count: ${rows.length}\n\n${rows.join("")}`;
}
