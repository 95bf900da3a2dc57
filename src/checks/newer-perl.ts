// Check: code that needs a newer Perl than the declared minimum.

import type { Code } from "../findings/codes.ts";
import { type Finding, finding } from "../findings/finding.ts";
import { OLDEST_PERL, perlRelease, sameSeries } from "../perl/names.ts";
import { count } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { howToRaisePerl } from "./how-to-declare.ts";
import { claimedPerl, oldestPerlFor, unguarded } from "./oldest-perl.ts";
import type { CodeFile } from "./shipped-code.ts";

interface Use {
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
function usesIn(each: CodeFile, claimed: number, probed: Set<string>, audit: Audit): Use[] {
  const { perl, perlLine = 1, syntax, calls } = each.scan;
  const functions = calls
    .filter(({ inPerl }) => inPerl)
    .map((call) => ({ ...call, name: `${call.module}'s ${call.name}`, since: Number(call.version) }));
  const uses = [
    ...syntax
      .filter(({ name }) => !probed.has(name))
      .map((use): Use => ({ ...use, code: "syntax-too-new", opening: `${use.name} needs` })),
    ...functions.map((use): Use => ({ ...use, code: "function-too-new", opening: `${use.name} needs` })),
  ].filter(({ since }) => since > oldestPerlFor(each, audit));
  if (perl > claimed && each.reach !== "optional")
    uses.unshift({ code: "minimum-perl-low", opening: "This line asks for", since: perl, line: perlLine });
  return unguarded(uses, each, audit);
}

/** Each construct is reported once, where it is first used: one higher minimum mends them all. */
export function newerPerl(audit: Audit): Finding[] {
  const { code, declared } = audit;
  if (!claimedPerl(audit)) return [];
  const claimed = declared.minimumPerl ? Math.max(declared.minimumPerl, OLDEST_PERL) : claimedPerl(audit);
  // Where nothing looks at Perl's version, an optional module is not loaded by it.
  const files = code.files.some(({ phase, scan }) => phase !== "test" && scan.asksPerl)
    ? code.files
    : [...code.files, ...code.optional];
  const probed = new Set(
    files.flatMap(({ scan }) => scan.syntax.flatMap(({ name, isProbed }) => (isProbed ? name : []))),
  );
  const groups = new Map<string, (Use & CodeFile)[]>();
  for (const each of files) {
    for (const use of usesIn(each, claimed, probed, audit)) {
      const key = `${use.opening} ${use.since} ${isOnRequest(each) || Boolean(use.isMild)}`;
      if (!groups.get(key)?.push({ ...use, ...each })) groups.set(key, [{ ...use, ...each }]);
    }
  }
  return [...groups.values()].flatMap(([first, ...others]) => {
    const place = first && audit.sources.locate(first.file, first.line);
    if (!place) return [];
    const { code, opening, since, isMild } = first;
    const also = others.length ? ` It is in ${count(others.length, "more file")} too.` : "";
    const message = `${opening} Perl ${perlRelease(since)}, which is newer than the minimum, ${perlRelease(claimed)}.${also}`;
    const level = isMild || isOnRequest(first) || sameSeries(since, claimed) ? "notice" : undefined;
    return finding(code, message, {
      ...place,
      level,
      hint: `${howToRaisePerl(since, audit)} Or write it for the older Perl.`,
    });
  });
}
