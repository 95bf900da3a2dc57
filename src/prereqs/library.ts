// Reads which modules and releases are installed.

import path from "node:path";
import { libOf } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import { fileOfModule } from "../perl/names.ts";
import { metaOf, parseJson } from "../project/meta.ts";
import type { Requirement } from "../project/requirement.ts";
import { entriesOf, within } from "../system/files.ts";
import type { Env, Platform } from "../system/platform.ts";
import { splitList } from "../system/platform.ts";
import { isFile, readSource } from "../system/text.ts";

/** A release that an installer recorded in a prefix. */
export interface Installed {
  /** "Acme-Leaf-1.00" */
  release: string;
  modules: string[];
  requires: Requirement[];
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

/** What cpm and cpanm wrote under .meta/. An unreadable record says nothing. */
export function installedIn(prefix: string, perl: Perl, platform: Platform): Installed[] {
  const records = path.join(libOf(prefix, platform), perl.archname, ".meta");
  return entriesOf(records).flatMap(({ name }) => {
    try {
      const modules = Object.keys(parseJson(readSource(records, name, "install.json")).provides ?? {});
      const { prereqs } = metaOf(parseJson(readSource(records, name, "MYMETA.json") || "{}"), "MYMETA.json");
      const requires = prereqs.filter(
        (item) => item.phase === "runtime" && item.relation === "requires" && !item.feature,
      );
      return { release: name, modules, requires };
    } catch {
      return [];
    }
  });
}

/** Those of a prefix's `files` that belong to a release, by the packlist of its main module. */
export function filesOf(release: string, module: string, prefix: string, files: string[]): string[] {
  const packlist = files.find((file) => file.endsWith(`/auto/${module.replaceAll("::", "/")}/.packlist`));
  const listed = new Set(readPacklist(path.join(prefix, packlist ?? "")).map((file) => within(prefix, file)));
  return files.filter((file) => file === packlist || listed.has(file) || file.includes(`/.meta/${release}/`));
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
