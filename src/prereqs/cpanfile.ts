// Reads a cpanfile, and writes one for an installer.

import { mentionsIn } from "../diagnose/perl-errors.ts";
import { failure } from "../findings/finding.ts";
import { askPerl, type PerlAccess } from "../perl/helper.ts";
import { readControlFile } from "../project/control-file.ts";
import type { Prereq, Requirement } from "../project/requirement.ts";
import { isModuleName, isRange } from "../system/cpan-syntax.ts";

export interface Cpanfile {
  prereqs: Prereq[];
  features: string[];
}

export async function readCpanfile(access: PerlAccess, dir: string): Promise<Cpanfile> {
  const text = readControlFile(dir, "cpanfile");
  const cpanfile: Cpanfile = { prereqs: [], features: [] };
  for (const [kind, ...fields] of text ? await askPerl(access, "cpanfile", [[text]], dir) : []) {
    const [first = "", relation = "", module = "", range = "0", feature, line, ...options] = fields;
    if (kind === "feature") cpanfile.features.push(first);
    else if (kind === "error") {
      const place = mentionsIn(first).find(({ file }) => file === "cpanfile");
      throw failure("unreadable-file", `cpanfile does not run: ${first.trim()}`, place ?? { file: "cpanfile" });
    } else {
      const place = { file: "cpanfile", line: Number(line) };
      if (!isModuleName(module)) throw failure("unreadable-file", `"${module}" is not a module's name.`, place);
      if (!isRange(range)) throw failure("unreadable-file", `"${range}" is not a version range for ${module}.`, place);
      cpanfile.prereqs.push({ module, range, phase: first, relation, feature: feature || undefined, place, options });
    }
  }
  return cpanfile;
}

const quote = (text: string) => `'${text.replace(/[\\']/g, "\\$&")}'`;

/** The cpanfile that an installer is given. With a mirror, options that name another host are left out. */
export function writeCpanfile(requirements: Requirement[], mirrorOnly: boolean): string {
  const lines = requirements.map(({ module, range, options = [] }) => {
    const kept = options.filter((_, index) => !mirrorOnly || options[index - (index % 2)] === "dist");
    return `requires ${[module, range, ...kept].map(quote).join(", ")};\n`;
  });
  return lines.join("");
}
