// Writes the advice for a missing declaration, in the syntax that this distribution uses.

import path from "node:path";
import type { BuilderName } from "../../builders/builder.ts";
import type { DeclarationStyle } from "../../edits/apply.ts";
import type { Declaration } from "../../findings/fix.ts";
import { perlRelease } from "../../perl/names.ts";
import { withoutPodAndComments } from "../../perl/pod.ts";
import { isGeneratedScript, usesModuleInstall } from "../../project/generated-script.ts";
import { isFile, readSource } from "../../system/text.ts";
import type { Phase } from "./shipped-code.ts";

/** Dist::Zilla may read a cpanfile, through a plugin or a bundle, or may write one. */
function dzilReadsCpanfile(dir: string): boolean {
  const [ini = "", cpanfile = ""] = ["dist.ini", "cpanfile"].map((file) => readSource(dir, file));
  if (!cpanfile || isGeneratedScript(cpanfile) || /^[ \t]*\[CPANFile\b/m.test(ini)) return false;
  return /FromCPANfile/i.test(ini) || /^[ \t]*\[@/m.test(ini) || !/^[ \t]*\[(Auto)?Prereqs\b/m.test(ini);
}

/** Where the author keeps the prerequisites. Beside dist.ini, a script that was written by hand may have a second list. */
export function declarationStyles(dir: string, builder: BuilderName, scriptName: string): DeclarationStyle[] {
  const script = readSource(dir, scriptName);
  const has = (file: string) => isFile(path.join(dir, file));
  const isWrittenByTool =
    /^(dzil|minilla)$/.test(builder) ||
    isGeneratedScript(script) ||
    /cpanfile|Module::Build::Tiny/i.test(withoutPodAndComments(script));
  const byHand = usesModuleInstall(script) ? "Module::Install" : scriptName === "Build.PL" ? scriptName : "Makefile.PL";
  const hasOwnList = !isWrittenByTool && /requires|PREREQ_PM/i.test(script);
  if (has("dist.ini"))
    return [dzilReadsCpanfile(dir) ? "cpanfile" : "dist.ini", ...(hasOwnList ? ([byHand] as const) : [])];
  if (has("cpanfile") && isWrittenByTool) return ["cpanfile"];
  return [script.includes("Module::Build::Tiny") ? "META.json" : byHand];
}

const decimalOf = (perl: number) => perl.toFixed(6).replace(/000$/, "");

export const raisingPerl = (perl: number): Declaration[] => [
  { kind: "declare", module: "perl", phase: "runtime", version: decimalOf(perl) },
];

export class DeclarationAdvice {
  private readonly styles: DeclarationStyle[];

  /** `builder` is the one that the user knows: for a generated distribution, the authoring tool. */
  constructor(dir: string, builder: BuilderName, script = "") {
    this.styles = declarationStyles(dir, builder, script);
  }

  /** What to write, and in which file, to declare a module. */
  declare(module: string, phase: Phase, version?: string): string {
    const key = phase === "runtime" ? "requires" : `${phase}_requires`;
    const call = `"${key} '${module}'${version ? `, '${version}'` : ""};"`;
    const pair = `'${module}' => ${version ? `'${version}'` : 0}`;
    const section = `[Prereqs / ${phase.replace(/^./, (letter) => letter.toUpperCase())}Requires]`;
    return this.sentence("Add", {
      "dist.ini": `"${module} = ${version ?? 0}" under ${section} in dist.ini`,
      cpanfile: `${call} to cpanfile`,
      "META.json": `"${module}": "${version ?? 0}" to the ${phase} prerequisites in META.json`,
      "Module::Install": `${call} to Makefile.PL`,
      "Build.PL": `${pair} to ${key} in Build.PL`,
      "Makefile.PL": `${pair} to ${phase === "runtime" ? "PREREQ_PM" : key.toUpperCase()} in Makefile.PL`,
    });
  }

  /** What to write, and in which file, to make `perl` the minimum. */
  raisePerl(perl: number): string {
    const number = decimalOf(perl);
    return this.sentence(`Raise the minimum Perl to ${perlRelease(perl)}, with`, {
      "dist.ini": `"perl = ${number}" under [Prereqs] in dist.ini`,
      cpanfile: `"requires 'perl', '${number}';" in cpanfile`,
      "META.json": `"perl": "${number}" in the runtime prerequisites of META.json`,
      "Module::Install": `"perl_version '${number}';" in Makefile.PL`,
      "Build.PL": `perl => '${number}' in requires in Build.PL`,
      "Makefile.PL": `MIN_PERL_VERSION => '${number}' in Makefile.PL`,
    });
  }

  private sentence(opening: string, edits: Record<DeclarationStyle, string>): string {
    return `${opening} ${this.styles.map((style) => edits[style]).join(", and ")}.`;
  }
}
