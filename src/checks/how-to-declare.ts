// Words the advice for a missing declaration, in this project's own syntax.

import path from "node:path";
import { perlRelease } from "../perl/names.ts";
import { isGeneratedScript } from "../project/generated-script.ts";
import { isFile, readSource } from "../system/text.ts";
import type { Shipment } from "./check.ts";
import type { Phase } from "./shipped-code.ts";

type Project = Pick<Shipment, "checkout" | "builderName" | "dist">;
type Style = "dist.ini" | "cpanfile" | "META.json" | "Module::Install" | "Build.PL" | "Makefile.PL";

/** Dist::Zilla may read a cpanfile, through a plugin or a bundle, or may write one. */
function dzilReadsCpanfile(dir: string): boolean {
  const [ini = "", cpanfile = ""] = ["dist.ini", "cpanfile"].map((file) => readSource(dir, file));
  if (!cpanfile || isGeneratedScript(cpanfile) || /^[ \t]*\[CPANFile\b/m.test(ini)) return false;
  return /FromCPANfile/i.test(ini) || /^[ \t]*\[@/m.test(ini) || !/^[ \t]*\[(Auto)?Prereqs\b/m.test(ini);
}

/** Where the author keeps the prerequisites. */
function styleOf({ checkout: { dir }, builderName, dist: { builder } }: Project): Style {
  const script = readSource(dir, builder.script?.file ?? "");
  const has = (file: string) => isFile(path.join(dir, file));
  const isWritten =
    builderName === "dzil" ||
    builderName === "minilla" ||
    isGeneratedScript(script) ||
    /cpanfile|Module::Build::Tiny/i.test(script);
  const isStandIn = !/requires|PREREQ_PM/i.test(script);
  if (has("dist.ini") && (isWritten || isStandIn)) return dzilReadsCpanfile(dir) ? "cpanfile" : "dist.ini";
  if (has("cpanfile") && isWritten) return "cpanfile";
  if (script.includes("Module::Build::Tiny")) return "META.json";
  if (script.includes("Module::Install")) return "Module::Install";
  return builder.name === "makemaker" ? "Makefile.PL" : "Build.PL";
}

/** What to write, and in which file, to declare a module in this distribution. */
export function howToDeclare(module: string, phase: Phase, project: Project, version?: string): string {
  const key = phase === "runtime" ? "requires" : `${phase}_requires`;
  const call = `"${key} '${module}'${version ? `, '${version}'` : ""};"`;
  const pair = `'${module}' => ${version ? `'${version}'` : 0}`;
  const section = `[Prereqs / ${phase.replace(/^./, (letter) => letter.toUpperCase())}Requires]`;
  const advice: Record<Style, string> = {
    "dist.ini": `"${module} = ${version ?? 0}" under ${section} in dist.ini`,
    cpanfile: `${call} to cpanfile`,
    "META.json": `"${module}": "${version ?? 0}" to the ${phase} prerequisites in META.json`,
    "Module::Install": `${call} to Makefile.PL`,
    "Build.PL": `${pair} to ${key} in Build.PL`,
    "Makefile.PL": `${pair} to ${phase === "runtime" ? "PREREQ_PM" : key.toUpperCase()} in Makefile.PL`,
  };
  return `Add ${advice[styleOf(project)]}.`;
}

/** What to write, and in which file, to make `perl` the minimum. */
export function howToRaisePerl(perl: number, project: Project): string {
  const number = perl.toFixed(6).replace(/000$/, "");
  const advice: Record<Style, string> = {
    "dist.ini": `"perl = ${number}" under [Prereqs] in dist.ini`,
    cpanfile: `"requires 'perl', '${number}';" in cpanfile`,
    "META.json": `"perl": "${number}" in the runtime prerequisites of META.json`,
    "Module::Install": `"perl_version '${number}';" in Makefile.PL`,
    "Build.PL": `perl => '${number}' in requires in Build.PL`,
    "Makefile.PL": `MIN_PERL_VERSION => '${number}' in Makefile.PL`,
  };
  return `Raise the minimum Perl to ${perlRelease(perl)}, with ${advice[styleOf(project)]}.`;
}
