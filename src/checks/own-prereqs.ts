// Check: a distribution that requires one of its own modules.

import { distinct, type Finding, finding } from "../findings/finding.ts";
import { fileOfModule } from "../perl/names.ts";
import { findModule } from "../prereqs/library.ts";
import type { Audit } from "./check.ts";

export function ownPrereqs({ dist, code, perl }: Audit): Finding[] {
  const { privlibexp = "", archlibexp = "" } = perl.config;
  const own = dist.declared.prereqs.filter(({ module, phase, relation, feature }) => {
    if (relation !== "requires" || phase === "develop" || feature) return false;
    // A module that Perl has too may well need its older self to build.
    return code.installed.built.has(fileOfModule(module)) && !findModule(module, [privlibexp, archlibexp]);
  });
  const findings = own.map(({ module, place }) => {
    const message = `${module} is required, but is part of this distribution. A CPAN client looks for it on the mirror first, and gives up or goes round in a circle.`;
    return finding("prereq-self", message, { ...place, module });
  });
  return distinct(findings, ({ module = "" }) => module);
}
