// Finds the likely cause of failed assertions among the errors and warnings that a test printed, logged or quoted.

import { type Finding, finding, placeText } from "../findings/finding.ts";
import type { TestSubject } from "./abnormal-exit.ts";
import { withKnownCause } from "./known-causes.ts";
import { isTestCode, type Look } from "./look.ts";
import { fatalError, isPerlError, isPerlWarning, mentionsIn, perlsOwnWords } from "./perl-errors.ts";

type CauseReader = Pick<TestSubject, "sources" | "test">;

/** The first of Perl's own errors or warnings in `rows` that is about the repository's code, and not about a test. */
export function causeAmong(rows: string[], { sources, test }: CauseReader): Finding | undefined {
  const found = rows.flatMap((row) => {
    const words = perlsOwnWords(row);
    const [mention] = words ? mentionsIn(words) : [];
    const place = mention && sources.locate(mention.file, mention.line, test.folder);
    if (!words || !place?.line || isTestCode(place)) return [];
    const code = isPerlError(words) ? "perl-error" : "perl-warning";
    return finding(code, sources.plain(words, test.folder), { ...place, level: "error" });
  });
  return found.find(({ code }) => code === "perl-error") ?? found[0];
}

/** An assertion, and the cause that it is folded under. */
export const withCause = (assertion: Finding, cause: Finding): Finding[] => [
  { ...assertion, cause: { file: cause.file, line: cause.line } },
  { ...cause, message: `${cause.message}\nThen the assertion at ${placeText(assertion)} failed.` },
];

/** Code that logs one of Perl's errors and goes on has left its work half done, so later assertions fail too. */
export function foldUnderLoggedError(findings: Finding[], stderr: string[]): Finding[] {
  const logged = stderr.filter((line) => !/^\s*#/.test(line) && isPerlError(perlsOwnWords(line) ?? ""));
  const isLogged = ({ code, level, message }: Finding) =>
    code === "perl-error" && level === "error" && logged.some((line) => line.includes(message.split(" at ")[0] ?? ""));
  const first = findings.findIndex(isLogged);
  const { file, line } = findings[first] ?? {};
  return findings.map((item, index) =>
    line && index > first && item.code === "test-failed" && !item.cause ? { ...item, cause: { file, line } } : item,
  );
}

/** The error of one of our scripts that a failing test ran. Unless it is a compile error, it may be only a warning. */
export function printedError(loose: string[], { sources, test }: CauseReader): Finding | undefined {
  const error = fatalError(loose);
  const places = (error?.mentions ?? []).map(({ file, line }) => sources.locate(file, line, test.folder));
  const place = places.find(Boolean);
  if (!error || !place?.line || isTestCode(place)) return undefined;
  const isFatal =
    loose.slice(-3).some((line) => /compilation (aborted|errors)/.test(line)) ||
    (!isPerlWarning(error.message) && places.some((each) => /^(bin|scripts?)\//.test(each?.file ?? "")));
  const level = isFatal ? "error" : "notice";
  return withKnownCause(finding("perl-error", sources.plain(error.message, test.folder), { ...place, level }), sources);
}

/** A framework that catches exceptions with a handler of its own logs them, when the test is told to be verbose. */
export function loggedError(look: Look | undefined, { test }: CauseReader): Finding | undefined {
  const end = look?.stderr.findIndex((line) => /^\s*#\s+Failed test/.test(line)) ?? 0;
  for (const row of look?.stderr.slice(Math.max(0, end - 30), Math.max(0, end)).reverse() ?? []) {
    const [mention] = /^\s/.test(row) ? [] : mentionsIn(row);
    const place = mention && look?.sources.locate(mention.file, mention.line, test.folder);
    if (!place?.line || isTestCode(place)) continue;
    const words = look?.sources.plain(row.replace(/^(\[[^\]]*\] *)+/, ""), test.folder) ?? "";
    const level = isPerlWarning(words) ? "notice" : "error";
    return finding("perl-error", `${words}\nThis was logged just before an assertion failed.`, { ...place, level });
  }
  return undefined;
}
