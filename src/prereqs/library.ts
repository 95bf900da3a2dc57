// Reads which modules and releases are installed.

import path from "node:path";
import { libOf } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { fileOfModule } from "../perl/names.ts";
import { metaOf, parseJson } from "../project/meta.ts";
import type { Requirement } from "../project/requirement.ts";
import { entriesOf } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { splitList } from "../system/platform.ts";
import { isFile, readSource } from "../system/text.ts";
import { distOf, mainModuleOf } from "./releases.ts";

/** A release that an installer recorded in a prefix. */
export interface Installed {
  /** "Acme-Leaf-1.00" */
  release: string;
  modules: string[];
  /** Empty for a module that has none. */
  versions: Record<string, string>;
  /** What it needs to run. */
  requires: Requirement[];
  /** The modules that it needs to configure, build or run. */
  needs: string[];
}

/** The folders that Perl searches for one entry of PERL5LIB. */
const expand = (folder: string, { version, archname }: Perl) =>
  [path.join(version, archname), version, archname, ""].map((below) => path.join(folder, below));

/** Perl's @INC under `env`. */
export const searchPath = (perl: Perl, env: Env, platform: Platform): string[] => [
  ...splitList(env.PERL5LIB, platform).flatMap((folder) => expand(folder, perl)),
  ...perl.inc,
];

/** The prefix and Perl's core alone. */
export function containedPath(perl: Perl, prefix: string, platform: Platform): string[] {
  return [...expand(libOf(prefix, platform), perl), perl.config.archlibexp ?? "", perl.config.privlibexp ?? ""];
}

export function findModule(module: string, folders: string[]): string | undefined {
  return folders.map((folder) => path.join(folder, fileOfModule(module))).find(isFile);
}

export const isInCore = (module: string, { config }: Perl): boolean =>
  findModule(module, [config.archlibexp ?? "", config.privlibexp ?? ""]) !== undefined;

const recordsIn = (prefix: string, perl: Perl, platform: Platform) =>
  path.join(libOf(prefix, platform), perl.archname, ".meta");

/** The names of the releases that cpm and cpanm recorded under .meta/. */
export function releasesIn(prefix: string, perl: Perl, platform: Platform): string[] {
  const records = recordsIn(prefix, perl, platform);
  return entriesOf(records).flatMap(({ name }) => (isFile(path.join(records, name, "install.json")) ? name : []));
}

type Provides = Record<string, { version?: string | number } | undefined>;

/** What those records say. An unreadable one says nothing. */
export function installedIn(prefix: string, perl: Perl, platform: Platform): Installed[] {
  const records = recordsIn(prefix, perl, platform);
  return entriesOf(records).flatMap(({ name }) => {
    try {
      const provides = (parseJson(readSource(records, name, "install.json")).provides ?? {}) as Provides;
      const modules = Object.keys(provides);
      const versions = Object.fromEntries(modules.map((module) => [module, String(provides[module]?.version ?? "")]));
      const { prereqs } = metaOf(parseJson(readSource(records, name, "MYMETA.json") || "{}"), "MYMETA.json");
      const required = prereqs.filter((item) => item.relation === "requires" && !item.feature);
      const requires = required.filter(({ phase }) => phase === "runtime");
      const needs = required.flatMap(({ phase, module }) => (/^(configure|build|runtime)$/.test(phase) ? module : []));
      return { release: name, modules, versions, requires, needs };
    } catch {
      return [];
    }
  });
}

/** The modules in an install.json: first the one whose name the packlist has, then all that the release provides. */
function modulesIn(record: string): string[] {
  try {
    const { name, provides } = parseJson(readSource(record));
    return [String(name), ...Object.keys(provides ?? {})];
  } catch {
    return [];
  }
}

/** A packlist has the paths of the place where it was installed, which need not be where the prefix is now. */
export const belowPrefix = (file: string) =>
  /^.*\/(lib\/perl5\/.*|bin\/[^/]+|man\/man\d\/[^/]+)$/.exec(file.replaceAll("\\", "/"))?.[1];

/** Those of a prefix's `files` that belong to a release, by its packlist and its record. */
export function filesOf(release: string, prefix: string, files: string[]): string[] {
  const records = files.filter((file) => file.includes(`/.meta/${release}/`));
  const record = records.find((file) => file.endsWith("/install.json"));
  const [named = "", ...provided] = record ? modulesIn(path.join(prefix, record)) : [];
  const endings = [named, mainModuleOf(distOf(release))].map((name) => `/auto/${name.replaceAll("::", "/")}/.packlist`);
  const packlists = files.filter((file) => endings.some((ending) => file.endsWith(ending)));
  const listed = packlists.flatMap((file) => readPacklist(path.join(prefix, file))).map(belowPrefix);
  const modules = provided.map((module) => `lib/perl5/${fileOfModule(module)}`);
  const owned = new Set([...records, ...packlists, ...listed, ...modules]);
  return files.filter((file) => owned.has(file));
}

/** A Bundle:: module lists its members in POD, where cpm does not look. */
export function bundleContents(file: string): Requirement[] {
  const contents =
    /^=head1\s+CONTENTS\b[^\n]*([\s\S]*?)(?=^=(?:head1|cut)|$(?![\s\S]))/m.exec(readSource(file))?.[1] ?? "";
  const members = contents.matchAll(/^([A-Za-z]\w*(?:::\w+)*)(?:[ \t]+(v?\d[\d._]*))?[ \t]*(?:-.*)?$/gm);
  return [...members].map(([, module = "", range = "0"]) => ({ module, range }));
}

/** The absolute paths in a .packlist, less the attributes that may follow each. */
export const readPacklist = (file: string): string[] =>
  readSource(file)
    .split("\n")
    .filter(Boolean)
    .map((row) => path.normalize(row.replace(/ \w+=.*/, "")));
