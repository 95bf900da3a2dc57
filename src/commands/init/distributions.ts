// Finds the distributions that init writes for, with their names and their siblings. It only reads their files.

import path from "node:path";
import { chooseBuilder, distributionsBelow } from "../../builders/all-builders.ts";
import { withoutPodAndComments } from "../../perl/pod.ts";
import { entriesOf, walk } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";

export interface Adopted {
  dir: string;
  /** From the repository's root; "" for the root itself. */
  folder: string;
  name: string;
  /** An application has none. */
  hasTarball: boolean;
  /** The repository has other distributions, so only the tags with this one's name release it. */
  hasOwnTags: boolean;
  /** The folders of those that it needs, directly or through another. */
  siblings: string[];
}

const codeOf = (dir: string, file: string) =>
  withoutPodAndComments(readSource(dir, file)).replace(/^\s*;.*|\s#.*/gm, "");
const perlFilesIn = (dir: string, folder: string) =>
  walk(path.join(dir, folder)).flatMap((file) => (/\.(pm|t)$/.test(file) ? `${folder}/${file}` : []));

/** By their paths in lib/, and by the `package` line of those beside Makefile.PL. The shortest name is first. */
function modulesOf(dir: string): string[] {
  const inLib = perlFilesIn(dir, "lib").map((file) =>
    file
      .slice("lib/".length)
      .replace(/\.\w+$/, "")
      .replaceAll("/", "::"),
  );
  const atRoot = entriesOf(dir).flatMap(({ name }) =>
    name.endsWith(".pm") ? (/^\s*package\s+([\w:]+)/m.exec(codeOf(dir, name))?.[1] ?? []) : [],
  );
  return [...inLib, ...atRoot].sort((a, b) => a.length - b.length);
}

const NAME_PLACES: [string, RegExp][] = [
  ["dist.ini", /^name\s*=\s*([\w-]+)\s*$/m],
  ["minil.toml", /^name\s*=\s*["']([\w:-]+)["']/m],
  ["Build.PL", /\bdist_name['"]?\s*=>\s*['"]([\w-]+)['"]/],
  ["Makefile.PL", /\bDISTNAME['"]?\s*=>\s*['"]([\w-]+)['"]/],
  ["Build.PL", /\bmodule_name['"]?\s*=>\s*['"]([\w:]+)['"]/],
  ["Makefile.PL", /(?:\bNAME['"]?\s*=>|^name\b)[\s(]*['"]([\w:-]+)['"]/m],
  ["META.json", /^ {1,4}"name"\s*:\s*"([\w-]+)"/m],
];

function nameOf(dir: string): string {
  const [declared] = NAME_PLACES.flatMap(([file, pattern]) => pattern.exec(codeOf(dir, file))?.[1] ?? []);
  return (declared ?? modulesOf(dir)[0] ?? path.basename(dir)).replace(/\W+/g, "-");
}

/** The modules that its build files name. An authoring tool may find more in the code. */
function prereqsOf(dir: string): string[] {
  const declaring = ["Makefile.PL", "Build.PL", "cpanfile", "dist.ini"].map((file) => codeOf(dir, file)).join("\n");
  const declared =
    declaring.match(/\w+(::\w+)+|\w+(?=['"]?\s*=)|(?<=\b\w*(?:requires|recommends)[\s(]*['"])\w+(?=['"])/g) ?? [];
  const scansCode = /^\[(@|AutoPrereqs)/m.test(codeOf(dir, "dist.ini"));
  const files = scansCode ? [...perlFilesIn(dir, "lib"), ...perlFilesIn(dir, "t")] : [];
  const loading = files.flatMap((file) => codeOf(dir, file).match(/^\s*(use|require|extends|with)\b.*/gm) ?? []);
  return [...declared, ...(loading.join(" ").match(/\w+(::\w+)*/g) ?? [])];
}

/** The modules that its tests and its build files name, by the name that Debian would give their package. */
export function modulesByDebianName(dir: string): Map<string, string> {
  const files = ["Makefile.PL", "Build.PL", "cpanfile", ...perlFilesIn(dir, "t"), ...perlFilesIn(dir, "xt")];
  const named = /\b[A-Z]\w*(::\w+)+|(?<=\b(?:use|require) )[A-Z]\w*\b(?!:)/g;
  const modules = files.flatMap((file) => codeOf(dir, file).match(named) ?? []);
  return new Map(modules.map((module) => [`lib${module.toLowerCase().replace(/::|_/g, "-")}-perl`, module]));
}

function isDistribution(dir: string): boolean {
  try {
    return Boolean(chooseBuilder(dir, "auto"));
  } catch {
    return false;
  }
}

/** The distribution in `folder` of the repository, or else all those below it. */
export function distributionsAt(root: string, folder: string): Adopted[] {
  const dirOf = (name: string) => path.join(root, name);
  const below = isDistribution(dirOf(folder)) ? [] : distributionsBelow(dirOf(folder));
  const wanted = below.length ? below.map((name) => path.posix.join(folder, name)) : [folder];
  // What lies below a distribution at the root is a part of it, unless the user names it.
  const inRepository = wanted.includes("") ? [] : [...(isDistribution(root) ? ["."] : []), ...distributionsBelow(root)];
  const all = [...new Set([...wanted, ...inRepository])];
  const owners = new Map(all.flatMap((name) => modulesOf(dirOf(name)).map((module) => [module, name] as const)));
  const needs = new Map(
    all.map((name) => [
      name,
      all.length > 1 ? prereqsOf(dirOf(name)).flatMap((module) => owners.get(module) ?? []) : [],
    ]),
  );
  return wanted.map((name) => {
    const reached = new Set([name]);
    for (const next of reached) for (const needed of needs.get(next) ?? []) reached.add(needed);
    return {
      dir: dirOf(name),
      folder: name,
      name: nameOf(dirOf(name)),
      hasTarball: chooseBuilder(dirOf(name), "auto") !== "prove",
      hasOwnTags: all.length > 1,
      siblings: [...reached].slice(1).sort(),
    };
  });
}
