// Finds the minimum Perl that a distribution declares, without running any of it.

import path from "node:path";
import { walk } from "../system/files.ts";
import { readSource } from "../system/text.ts";
import { perlNumber } from "./names.ts";

const KEY = String.raw`MIN_PERL_VERSION|perl_version|\bperl`;
const BETWEEN = String.raw`['"}]*[\s(]*(?:=>?|,|:)?\s*['"]?(?:>=\s*)?`;
const VERSION = String.raw`v?5\.[\d._]+`;
/** Matches `MIN_PERL_VERSION => '5.010'` and `requires 'perl', '5.010'`. */
const DECLARATION = new RegExp(`(?:${KEY})${BETWEEN}(${VERSION})`);
/** Matches `use v5.14`. */
const PRAGMA = new RegExp(String.raw`^\s*(?:use|require)\s+(${VERSION})`, "m");
const POD = /^=[a-z][\s\S]*?(^=cut|$(?![\s\S]))/gm;
const DECLARING_FILES = ["Makefile.PL", "Build.PL", "cpanfile", "dist.ini"];
/** Matches a cpanfile's `on develop => sub { … };`, and dist.ini's `[Prereqs / DevelopRequires]` with its lines. */
const FOR_DEVELOPERS = /^on\W+develop\b[\s\S]*?^\}|^\[Prereqs\s*\/\s*Develop.*(\n(?!\[).*)*/gm;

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
  const declaring = DECLARING_FILES.map((file) =>
    readSource(dir, file)
      .replace(POD, "")
      .replace(/^\s*[#;].*|\s#.*/gm, "")
      .replace(FOR_DEVELOPERS, ""),
  );
  const modules = () =>
    walk(path.join(dir, "lib"))
      .filter((file) => file.endsWith(".pm"))
      .map((file) => readSource(dir, "lib", file).replace(POD, ""));
  const declared = declaring.map((text) => DECLARATION.exec(text)?.[1]).find(Boolean);
  const stated = declared ? perlNumber(declared) : minimumInMeta(dir);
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
