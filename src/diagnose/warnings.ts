// Finds, in the output of commands that passed, the warnings that mean a real fault.

import leven from "leven";
import type { Finding } from "../findings/finding.ts";
import { distinct, finding, groupBy, placeText } from "../findings/finding.ts";
import { escapeRegExp } from "../system/text.ts";
import { compilerLine, withFolders } from "./c-errors.ts";
import { anyOf } from "./patterns.ts";
import { isPerlWarning, mentionsIn } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";

const MOST = 20;

/** gcc 14 and clang 16 refuse these. */
const NOW_ERRORS =
  /^(implicit-function-declaration|implicit-int|int-conversion|incompatible-(function-)?pointer-types|return-mismatch)$/;
const LIKELY_FAULTS = new RegExp(
  `^(${anyOf(`
    return-type|return-local-addr|return-stack-address
    uninitialized|array-bounds|stringop-overflow|use-after-free|free-nonheap-object
    format-security|format-insufficient-args|format-overflow
    div-by-zero|division-by-zero|nonnull|sizeof-pointer-memaccess|infinite-recursion`)})$`,
);
const VENDORED = /(^|\/)(ppport\.h$|(vendor|third[-_]?party|deps|bundled)\/)/;

/** Warnings of style are left out, wherever they are. */
export function compilerWarnings(lines: string[], sources: Pick<SourceMap, "locate">): Finding[] {
  const findings: Finding[] = [];
  for (const { line, folder } of withFolders(lines)) {
    const said = compilerLine(line);
    if (said?.kind !== "warning") continue;
    const flag =
      said.number === "C4013" ? "implicit-function-declaration" : (/\[-W([\w-]+)=?\]$/.exec(line)?.[1] ?? "");
    const isSure = NOW_ERRORS.test(flag);
    const place = (isSure || LIKELY_FAULTS.test(flag)) && sources.locate(said.file, said.line, folder);
    if (!place || (!isSure && VENDORED.test(place.file ?? ""))) continue;
    const advice = isSure ? {} : { level: "notice" as const, hint: "The compiler suspects undefined behaviour here." };
    findings.push(finding("c-warning", said.text, { ...place, ...advice }));
  }
  return distinct(findings, placeText).slice(0, MOST);
}

/** Perl's own warnings about the repository's code. One that a test captures never reaches STDERR. */
export function perlWarnings(tests: TestFile[], sources: SourceMap): Finding[] {
  const warnings = tests.flatMap((test) =>
    [...new Set(test.stderr())].flatMap((line) => {
      const [mention] = isPerlWarning(line) ? mentionsIn(line) : [];
      const place = mention && sources.locate(mention.file, mention.line, test.folder);
      return place?.line ? { test, line, place } : [];
    }),
  );
  return [...groupBy(warnings, ({ place }) => placeText(place)).values()].slice(0, MOST).map((group) => {
    const [{ test, line, place }] = group;
    const seenIn = place.file === test.name ? undefined : [...new Set(group.map((each) => each.test.name))];
    return finding("perl-warning", sources.plain(line, test.folder), { ...place, seenIn });
  });
}

/** Keys that an older MakeMaker does not know, and ignores without harm. */
const LATER_KEYS = new Set([
  ...["LICENSE", "META_ADD", "META_MERGE", "EXTRA_META", "NO_META", "NO_MYMETA", "SIGN"],
  ...["MIN_PERL_VERSION", "CONFIGURE_REQUIRES", "BUILD_REQUIRES", "TEST_REQUIRES"],
  ...["NO_PACKLIST", "NO_PERLLOCAL", "XSMULTI", "XSBUILD", "MAGICXS", "PUREPERL_ONLY"],
]);

/** The keys that people write by hand, and so misspell. */
// biome-ignore format: one row a subject
const COMMON_KEYS = [
  "NAME", "DISTNAME", "VERSION", "VERSION_FROM", "ABSTRACT", "ABSTRACT_FROM", "AUTHOR", "LICENSE", "META_ADD", "META_MERGE",
  "PREREQ_PM", "MIN_PERL_VERSION", "CONFIGURE_REQUIRES", "BUILD_REQUIRES", "TEST_REQUIRES",
  "EXE_FILES", "PL_FILES", "PMLIBDIRS", "MAN1PODS", "MAN3PODS", "INSTALLDIRS",
  "LIBS", "INC", "DEFINE", "OBJECT", "CCFLAGS", "OPTIMIZE", "TYPEMAPS", "clean", "realclean",
];

/** The one key that is a slip of the finger away. */
function keyMeant(typed: string): string | undefined {
  if (/^PRE_?REQS?$/i.test(typed)) return "PREREQ_PM";
  const slips = typed.length > 7 ? 2 : typed.length > 4 ? 1 : 0;
  const [meant, other] = COMMON_KEYS.filter((key) => leven(typed.toUpperCase(), key.toUpperCase()) <= slips);
  return other ? undefined : meant;
}

/** Keys of WriteMakefile that MakeMaker said it ignores. */
export function configureWarnings(output: string[], sources: SourceMap): Finding[] {
  const keys = output.flatMap((line) => /^'(\w+)' is not a known MakeMaker parameter name/.exec(line)?.[1] ?? []);
  return [...new Set(keys)].flatMap((key) => {
    const place = sources.findText(new RegExp(`(?<![\\w$])${escapeRegExp(key)}['"]?\\s*(=>|\\}\\s*=)`), [
      "Makefile.PL",
    ]);
    if (!place || LATER_KEYS.has(key)) return [];
    const to = keyMeant(key);
    const fix = to && { hint: `Did you mean ${to}?`, edits: [{ kind: "rename-key", from: key, to } as const] };
    const message = `MakeMaker does not know ${key}, so its value has no effect.`;
    return finding("unknown-configure-key", message, { ...place, ...fix });
  });
}
