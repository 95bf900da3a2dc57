// Lays a bundle out in a folder: its own files, the prerequisites, the commands' start and the list of releases.

import fs from "node:fs";
import path from "node:path";
import type { Perl } from "../perl/find.ts";
import { SBOM_FILES } from "../project/output-files.ts";
import type { SpawnContext } from "../system/child.ts";
import { copyFile, walk, writeFile } from "../system/files.ts";
import type { Env } from "../system/platform.ts";
import { isFile } from "../system/text.ts";
import { looksExecutable } from "../tarball/pack.ts";
import type { Archive, TarballPlan } from "../tarball/write-tarball.ts";
import { prepareCommands } from "./commands.ts";
import { isCompiled, systemLibraries } from "./compiled.ts";
import { type BundleFiles, installedFiles, PERL_FILE, PREREQS } from "./layout.ts";
import type { BundledRelease } from "./prereq-files.ts";
import { type BundleSubject, sbomOf } from "./sbom.ts";

export interface BundleContents extends Pick<BundleSubject, "name" | "version" | "licences"> {
  own: BundleFiles;
  releases: BundledRelease[];
}

export interface AssembledBundle extends Pick<BundleSubject, "perl" | "libraries"> {
  plan: Omit<TarballPlan, "time">;
  /** The Perl commands, each at the place where it was written. */
  commands: string[];
}

/** A bundle that has passed its checks. */
export interface Bundle extends Archive, Pick<BundleSubject, "perl" | "libraries"> {
  files: number;
  releases: Pick<BundledRelease, "name" | "version" | "licences">[];
  /** The folder that it was made from. */
  source: string;
}

export async function assembleBundle(
  folder: string,
  { name, version, licences, own, releases }: BundleContents,
  { perl, env, platform, signal }: SpawnContext & { perl: Perl; env: Env },
): Promise<AssembledBundle> {
  const theirs = releases.flatMap(({ prefix, files }) => [...installedFiles(prefix, files, perl.archname, PREREQS)]);
  const all: BundleFiles = new Map([...theirs, ...own]);
  const executables = new Set<string>();
  for (const [file, { from, executable }] of all) {
    if (!isFile(from)) continue;
    copyFile(from, path.join(folder, file));
    fs.chmodSync(path.join(folder, file), 0o644); // An install makes its files read-only.
    if (executable ?? looksExecutable(from, platform)) executables.add(file);
  }

  const copied = walk(folder);
  const compiled = copied.filter(isCompiled);
  // All the releases of one series, such as 5.36.0 and 5.36.3, run the same XS.
  const series = perl.version.replace(/\.\d+$/, "");
  const needs = {
    perl: compiled.length ? `${series} (${perl.archname})` : undefined,
    libraries: await systemLibraries(folder, compiled, env, { platform, signal }),
  };
  if (needs.perl) writeFile(path.join(folder, PERL_FILE), `${needs.perl}\n`);
  const commands = prepareCommands(folder, copied, platform.windows || compiled.length === 0);
  const sbom = sbomOf({ name, version, licences, ...needs }, releases);
  writeFile(path.join(folder, SBOM_FILES[all.has(SBOM_FILES[0]) ? 1 : 0]), sbom);

  const built = needs.perl ? [`perl${series}`, perl.archname.replace(/[^\w.-]/g, "_")] : [];
  const top = [name, version, ...built, "bundle"].join("-");
  const isExecutable = (file: string) => commands.has(file) || executables.has(file);
  const plan = { folder, files: walk(folder), top, isExecutable, longNames: true };
  return { ...needs, plan, commands: [...new Set(commands.values())] };
}
