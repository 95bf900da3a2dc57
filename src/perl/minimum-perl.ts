// Finds the minimum Perl that a distribution declares, without running any of it.

import path from "node:path";
import { walk } from "../system/files.ts";
import { readSource } from "../system/text.ts";
import { perlNumber } from "./names.ts";
import { withoutPodAndComments } from "./pod.ts";

/** Only in a qw list is `perl 5.010` a declaration. Elsewhere it is prose. */
const KEY = String.raw`MIN_PERL_VERSION|perl_version|\bperl(?! +v?5)|(?:^|qw\W)[ \t]*perl`;
const BETWEEN = String.raw`['"}]*[\s(]*(?:(?:=>?|,|:)\s*)?['"]?(?:>=\s*)?`;
const VERSION = String.raw`v?5\.[\d._]+`;
/** Matches `MIN_PERL_VERSION => '5.010'` and `requires 'perl', '5.010'`. */
const DECLARATION = new RegExp(`(?:${KEY})${BETWEEN}(${VERSION})`, "m");
/** Matches `use v5.14`. */
const PRAGMA = new RegExp(String.raw`^[ \t]*(?:use|require)\s+(${VERSION})`, "m");
const SCRIPTS = ["Makefile.PL", "Build.PL"];
const TOOL_FILES = ["cpanfile", "dist.ini"];
/** Matches a cpanfile's `on develop => sub { … };`, on one line or more. */
const DEVELOP_BLOCK = String.raw`^on\W+develop\b(?:.*\};?[ \t]*$|(?:(?!^on\b)[\s\S])*?^\})`;
/** Matches `[Prereqs / DevelopRequires]` and `[Prereqs / RuntimeRecommends]`, with their lines. */
const OPTIONAL_SECTION = String.raw`^\[Prereqs\s*/\s*(?:Develop|\w*(?:Recommends|Suggests)).*(?:\n(?!\[).*)*`;
/** Matches `recommends => { perl => '5.030' }` and `suggests 'perl', '5.030'`. */
const WISH = String.raw`\b(?:recommends|suggests)\b(?:['"]?\s*=>\s*\{[^{}]*\}|[\s('"]+perl\b.*)`;
const NOT_REQUIRED = new RegExp(`${DEVELOP_BLOCK}|${OPTIONAL_SECTION}|${WISH}`, "gm");

/** Whether a line of a configure script, a cpanfile or META states the minimum. */
export const statesMinimumPerl = (row: string): boolean =>
  /MIN_PERL_VERSION|perl_version/.test(row) || DECLARATION.test(row) || PRAGMA.test(row);

const lowestOf = (range: string) => perlNumber(/v?\d[\d._]*/.exec(range)?.[0] ?? "0");

function minimumInMeta(dir: string): number {
  try {
    const { prereqs } = JSON.parse(readSource(dir, "META.json"));
    const ranges = ["configure", "build", "test", "runtime"].map((phase) => prereqs[phase]?.requires?.perl ?? 0);
    return Math.max(...ranges.map((range) => lowestOf(String(range))));
  } catch {
    // It is absent, of the old kind, or broken, which the build reports.
  }
  const requires = /^requires:\n((?:[ \t].*\n)*)/m.exec(readSource(dir, "META.yml"))?.[1] ?? "";
  return perlNumber(DECLARATION.exec(requires)?.[1] ?? "0");
}

/** As a number like `$]`, from the source in `dir`. Where no file declares one, the highest `use VERSION` counts. */
export function minimumPerlInSource(dir: string): number | undefined {
  const declaring = [...SCRIPTS, ...TOOL_FILES].map((file) =>
    withoutPodAndComments(readSource(dir, file))
      .replace(/^[ \t]*;.*|\s#.*/gm, "")
      .replace(NOT_REQUIRED, ""),
  );
  const modules = () =>
    walk(path.join(dir, "lib"), (file) => file.endsWith("node_modules"))
      .filter((file) => file.endsWith(".pm"))
      .map((file) => withoutPodAndComments(readSource(dir, "lib", file)));
  const declared = declaring.map((text) => perlNumber(DECLARATION.exec(text)?.[1] ?? "0"));
  // A script has the last word. An authoring tool may raise what its own file says, by a module's `use VERSION`.
  const stated =
    declared.slice(0, SCRIPTS.length).find(Boolean) ?? Math.max(declared.find(Boolean) ?? 0, minimumInMeta(dir));
  if (stated) return stated;
  const releases = [...declaring, ...modules()].flatMap((text) => PRAGMA.exec(text)?.[1] ?? []);
  return releases.length ? Math.max(...releases.map(perlNumber)) : undefined;
}

/** As a number like `$]`, from the prerequisites of a META file. 0 when they name none. */
export function minimumPerlOf(prereqs: { module: string; range: string; phase: string; relation: string }[]): number {
  const perls = prereqs.filter(
    ({ module, phase, relation }) => module === "perl" && relation === "requires" && phase !== "develop",
  );
  return Math.max(0, ...perls.map(({ range }) => lowestOf(range)));
}
