// Finds what dist-build has put in a prefix that the distribution's requirements do not lead to.

import { within } from "../system/files.ts";
import { bundleContents, findModule, installedIn } from "./library.ts";
import type { ModuleSearch } from "./missing.ts";
import type { Prefix } from "./prefix.ts";

/** The installers upgrade these where a build needs it, though no metadata asks for them. */
const TOOLCHAIN = ["ExtUtils::MakeMaker", "ExtUtils::Install", "ExtUtils::ParseXS", "Module::Build"];

/** A prerequisite's release, or a distribution that `install: true` put there. */
interface PrefixPart {
  name: string;
  modules: string[];
  /** What installing it brings too. Undefined where an earlier version of dist-build did not record that. */
  needs?: string[];
  files(): string[];
}

/** The names and files of the parts that an empty prefix would not gain by installing `modules`. */
export function findUndeclared(prefix: Prefix, modules: string[], search: ModuleSearch) {
  const releases = installedIn(prefix.path, search.perl, search.platform).map(({ release, modules, needs }) => {
    let files: string[] | undefined;
    return { name: release, modules, needs, files: () => (files ??= prefix.filesOf(release)) };
  });
  const installs = prefix.ownInstalls.map((item) => ({ ...item, modules: [], files: () => item.files }));
  const parts: PrefixPart[] = [...releases, ...installs];

  // What the user installed counts as the machine's, and so do the modules that it needs.
  const ours = new Set(prefix.releases);
  const declared = new Set<PrefixPart>(releases.filter(({ name }) => !ours.has(name)));
  const queue = new Set([...modules, ...TOOLCHAIN, ...[...declared].flatMap(({ needs = [] }) => needs)]);
  for (const module of queue) {
    const file = search.isOwn(module) ? undefined : findModule(module, search.folders);
    if (file && module.startsWith("Bundle::")) for (const member of bundleContents(file)) queue.add(member.module);
    const inPrefix = file && within(prefix.path, file);
    if (!inPrefix) continue;
    // A release's record lacks the modules that it keeps from the index, or that its build writes.
    const named = parts.filter((part) => part.modules.includes(module));
    for (const part of named.length ? named : parts.filter((part) => part.files().includes(inPrefix))) {
      declared.add(part);
      for (const next of part.needs ?? releases.flatMap((release) => release.modules)) queue.add(next);
    }
  }
  // Two releases may share a file, as when a module has moved from one to the other.
  const undeclared = parts.filter((part) => !declared.has(part));
  const kept = new Set(undeclared.length ? [...declared].flatMap((part) => part.files()) : []);
  return undeclared.map(({ name, files }) => ({ name, files: files().filter((file) => !kept.has(file)) }));
}
