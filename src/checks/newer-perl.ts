// Check: code that needs a newer Perl than the declared minimum.

import type { Code } from "../findings/codes.ts";
import { type Finding, finding, groupBy } from "../findings/finding.ts";
import { OLDEST_PERL, perlRelease, sameSeries } from "../perl/names.ts";
import { count } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";
import { raisingPerl } from "./shared/how-to-declare.ts";
import { VERY_OLD_PERL } from "./shared/oldest-perl.ts";
import type { CodeFile } from "./shared/shipped-code.ts";

type NewerPerlFacts = Uses<"code" | "declared" | "oldestPerl" | "advice" | "sources" | "isIgnored">;

interface NewerUse {
  code: Code;
  /** The message, as far as the release. */
  opening: string;
  since: number;
  line: number;
  atRunTime?: boolean;
  isMild?: boolean;
}

const isOnRequest = ({ reach }: CodeFile) => reach === "picked" || reach === "optional";

/** `probed` names the constructs that some module tries before the others rely on them. */
function usesIn(each: CodeFile, claimed: number, probed: Set<string>, facts: NewerPerlFacts): NewerUse[] {
  const { perl, perlLine = 1, syntax, calls } = each.scan;
  const functions = calls
    .filter(({ inPerl }) => inPerl)
    .map((call) => ({ ...call, name: `${call.name} in ${call.module}`, since: Number(call.version) }));
  const uses = [
    ...syntax
      .filter(({ name }) => !probed.has(name))
      .map((use): NewerUse => ({ ...use, code: "syntax-too-new", opening: `${use.name} needs` })),
    ...functions.map((use): NewerUse => ({ ...use, code: "function-too-new", opening: `${use.name} needs` })),
  ].filter(({ since }) => since > facts.oldestPerl.reaching(each));
  if (perl > claimed && each.reach !== "optional")
    uses.unshift({ code: "minimum-perl-low", opening: "This line asks for", since: perl, line: perlLine });
  return facts.oldestPerl.unguarded(uses, each);
}

/** Each construct is reported once, where it is first used: one higher minimum fixes them all. */
export function newerPerl(facts: NewerPerlFacts): Finding[] {
  const { code, declared } = facts;
  if (!facts.oldestPerl.claimed) return [];
  const claimed = declared.minimumPerl ? Math.max(declared.minimumPerl, OLDEST_PERL) : facts.oldestPerl.claimed;
  // Where nothing looks at Perl's version, an optional module is not loaded by it.
  const files = code.files.some(({ phase, scan }) => phase !== "test" && scan.asksPerl)
    ? code.files
    : [...code.files, ...code.optional];
  const probed = new Set(
    files.flatMap(({ scan }) => scan.syntax.flatMap(({ name, isProbed }) => (isProbed ? name : []))),
  );
  const uses = files.flatMap((each) => usesIn(each, claimed, probed, facts).map((use) => ({ ...use, ...each })));
  const reported = uses.filter(
    (use) => !facts.isIgnored(finding(use.code, "", facts.sources.locate(use.file, use.line))),
  );
  const groups = groupBy(reported, (use) => `${use.opening} ${use.since} ${isOnRequest(use) || Boolean(use.isMild)}`);
  return [...groups.values()].flatMap(([first, ...others]) => {
    const { code, opening, since, isMild } = first;
    const level = isMild || isOnRequest(first) || sameSeries(since, claimed) ? "notice" : undefined;
    const place = facts.sources.locate(first.file, first.line);
    // A `use 5.006` that META does not repeat is mostly habit, so a notice about a very old Perl would be noise.
    if (!place || (level && !declared.minimumPerl && since <= VERY_OLD_PERL)) return [];
    const also = others.length ? ` It is in ${count(others.length, "more file")} too.` : "";
    const message = `${opening} Perl ${perlRelease(since)}, which is newer than the minimum, ${perlRelease(claimed)}.${also}`;
    const hint = `${facts.advice.raisePerl(since)} Or write it for the older Perl.`;
    // Users should not lose the distribution for the sake of a test, or of a part that they may never load.
    const isNeeded = !isMild && !isOnRequest(first) && [first, ...others].some(({ phase }) => phase !== "test");
    return finding(code, message, { ...place, level, hint, edits: isNeeded ? raisingPerl(since) : undefined });
  });
}
