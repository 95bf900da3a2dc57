// Check: a required prerequisite that needs a newer Perl than the declared minimum.

import { type Finding, finding } from "../../findings/finding.ts";
import { perlNumber, perlRelease, sameSeries } from "../../perl/names.ts";
import { POD_BLOCK } from "../../perl/pod.ts";
import { type Installed, isInCore } from "../../prereqs/library.ts";
import { readSource } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";
import { VERY_OLD_PERL } from "../shared/oldest-perl.ts";

type PrereqPerlFacts = Uses<
  "access" | "advice" | "checkout" | "code" | "declared" | "dist" | "oldestPerl" | "owners" | "script"
> & {
  /** The releases in the prefix. */
  installed: Installed[];
};

/** So many modules ask for 5.10 that a notice about it would be noise. For a module that only tests use, see VERY_OLD_PERL. */
const COMMON_FLOOR = 5.010001;
const MOST_MODULES = 150;

/** The `use` lines at the top of a module, which always run. Reading no further keeps this quick. */
function openingUses(file: string): string[] {
  const source = readSource(file).replace(new RegExp(POD_BLOCK, "gm"), "");
  const [top = ""] = source.split(/^(?:sub |__END__|__DATA__)|<<["'~A-Z]|\beval\b/m, 1);
  return [...top.matchAll(/^(?:package [\w:]+; *)?use +([\w:.]+)/gm)].map(([, name = ""]) => name);
}

/** The newest Perl that `module` or a module that it loads asks for. `seen` spares reading a module twice. */
function perlNeededBy(module: string, seen: Set<string>, { access, installed, owners }: PrereqPerlFacts) {
  const needs: { perl: number; by: string }[] = [];
  for (const queue = [module]; queue.length > 0 && seen.size < MOST_MODULES; ) {
    const by = queue.shift() ?? "";
    // Each Perl has its own copy of a core module.
    const file = !seen.has(by) && !isInCore(by, access.perl) && owners.fileOf(by);
    if (!file) continue;
    seen.add(by);
    const uses = openingUses(file);
    const inMeta = installed
      .find(({ modules }) => modules.includes(by))
      ?.requires.filter((item) => item.module === "perl");
    for (const version of [...uses, ...(inMeta ?? []).map(({ range }) => range.replace(/^>= */, ""))])
      if (/^v?5[\d._]*$/.test(version)) needs.push({ perl: perlNumber(version), by });
    queue.push(...uses.filter((name) => /^[A-Za-z][\w:]*$/.test(name)));
  }
  return needs.sort((a, b) => b.perl - a.perl)[0];
}

/** One finding, for the highest need: one higher minimum fixes them all. */
export function prereqPerl(facts: PrereqPerlFacts): Finding[] {
  const { checkout, code, declared, dist, oldestPerl, script } = facts;
  // Where the list depends on Perl's version, an old Perl may be given other prerequisites.
  const varies = code.read(script).asksPerl || /\$\]|\$\^V/.test(readSource(checkout.dir, "cpanfile"));
  if (!declared.minimumPerl || varies) return [];
  const required = dist.declared.prereqs
    .filter(
      ({ relation, phase, feature, module }) =>
        relation === "requires" && phase !== "develop" && !feature && module !== "perl",
    )
    .sort((a, b) => Number(b.phase === "runtime") - Number(a.phase === "runtime"));
  const seen = new Set<string>();
  const [highest] = required
    .flatMap((prereq) => {
      const need = perlNeededBy(prereq.module, seen, facts);
      const floor = Math.max(oldestPerl.claimed, prereq.phase === "runtime" ? COMMON_FLOOR : VERY_OLD_PERL);
      return need && need.perl > floor && !sameSeries(need.perl, floor) ? { ...need, prereq } : [];
    })
    .sort((a, b) => b.perl - a.perl);
  if (!highest) return [];
  const { perl, by, prereq } = highest;
  const subject = by === prereq.module ? by : `${prereq.module} loads ${by}, which`;
  const message = `${subject} needs Perl ${perlRelease(perl)}, so users cannot install this distribution on its declared minimum, ${perlRelease(oldestPerl.claimed)}.\nTo see it, with that older Perl: cpanm ${prereq.module}`;
  const hint = `${facts.advice.raisePerl(perl)} Or make ${prereq.module} optional.`;
  return [finding("prereq-needs-newer-perl", message, { ...prereq.place, hint })];
}
