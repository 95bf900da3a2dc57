// Check: code that a newer Perl warns about or refuses.

import { type Finding, finding } from "../../findings/finding.ts";
import { perlNumber, perlRelease } from "../../perl/names.ts";
import type { Uses } from "../shared/check.ts";

type RetiredSyntaxFacts = Uses<"access" | "code" | "sources">;

const MOST = 10;

export function retiredSyntax({ access, code, sources }: RetiredSyntaxFacts): Finding[] {
  const thisPerl = perlNumber(access.perl.version);
  const findings = [...code.files, ...code.optional].flatMap(({ file, phase, scan }) =>
    scan.retired.flatMap(({ name, since, line, effect, instead }) => {
      // Code that looks at Perl's version may never run it, and what this Perl refuses to compile is reported as that.
      const isSettled = effect === "dies" ? scan.asksPerl : effect === "refuses" && since <= thisPerl;
      const place = !isSettled && sources.locate(file, line);
      if (!place) return [];
      const verb = { warns: "warn about", refuses: "refuse to compile", dies: "die at" }[effect];
      const shown = effect === "dies" ? "run this line" : `perl -Ilib -wc ${file}`;
      const message = `Perl ${perlRelease(since).replace(/\.0$/, "")} and later ${verb} ${name}.\nTo see it, with such a Perl: ${shown}`;
      // A warning from a test or a configure script is seen once, in the log of an install.
      const level = effect === "warns" && phase !== "runtime" ? "notice" : undefined;
      return finding(effect === "warns" ? "newer-perl-warns" : "newer-perl-refuses", message, {
        ...place,
        level,
        hint: instead,
      });
    }),
  );
  return findings.slice(0, MOST);
}
