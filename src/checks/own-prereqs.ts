// Check: a distribution that requires one of its own modules.

import { distinct, type Finding, finding } from "../findings/finding.ts";
import { fileOfModule } from "../perl/names.ts";
import { findModule } from "../prereqs/library.ts";
import type { Uses } from "./shared/check.ts";

export function ownPrereqs({ dist, code, access }: Uses<"access" | "dist" | "code">): Finding[] {
  const { privlibexp = "", archlibexp = "" } = access.perl.config;
  const own = dist.declared.prereqs.filter(({ module, phase, relation, feature }) => {
    if (relation !== "requires" || phase === "develop" || feature) return false;
    // A module that Perl has too may need its older version to build.
    return code.installed.built.has(fileOfModule(module)) && !findModule(module, [privlibexp, archlibexp]);
  });
  const findings = own.map(({ module, place }) => {
    const message = `${module} is required, but is part of this distribution. A CPAN client looks for it on the mirror first, and fails or reports a circular dependency.`;
    return finding("prereq-self", message, { ...place, module });
  });
  return distinct(findings, ({ module = "" }) => module);
}
