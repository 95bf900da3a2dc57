// Explains a test file that died, crashed, bailed out or missed its plan.

import os from "node:os";
import type { Finding, Place } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { count, escapeRegExp } from "../system/text.ts";
import { placeOf } from "./error-place.ts";
import { withKnownCause } from "./known-causes.ts";
import { endOfOutput, isOwnLine, quoted } from "./own-output.ts";
import { fatalError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";

export interface TestSubject {
  test: TestFile;
  sources: SourceMap;
  /** The test file in the repository, if it is there. */
  home: Place;
}

const PLAN = /\btests\s*(=>|,)|\bplan\b(?!\s*\(?\s*skip_all)|done_testing\s*\(?\s*[\d$]|\b1\.\.\d+\\n/;

const WRONG_PLAN = /^# (Looks like you planned|Did not follow plan)/;

const signalName = (number: number) =>
  Object.entries(os.constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;

/** Whether the exit status is the program's own, and not one that the test library chose to report failures with. */
function endedAbruptly({ wait = 0, planned, counts }: TestFile, stderr: string[]): boolean {
  const says = (pattern: RegExp) => stderr.some((line) => pattern.test(line));
  const status = wait >> 8;
  if (status === 0) return false;
  if (says(/^# Looks like your test exited with/)) return true;
  // The library exits with the number of failures, with 254 for a missing plan, and with 255 for a wrong one.
  if (status === 254 || says(WRONG_PLAN)) return false;
  return planned !== counts.total || status !== Math.min(counts.failed, 254);
}

/** STDERR without comments, up to the test library's last message. What follows that is not an exception. */
function beforeTheEnd(stderr: string[]): string[] {
  const end = stderr.findLastIndex((line) => /# Looks like your test (exited|died)/.test(line));
  // An exception with no newline at its end runs into those words.
  return stderr
    .slice(0, end < 0 ? undefined : end + 1)
    .filter((line) => !/^\s*#/.test(line))
    .map((line) => line.replace(/# (Tests were run but|Looks like you).*/, ""));
}

function linesThatAreNotTap(test: TestFile): string[] {
  const lines: string[] = [];
  for (const { status, text } of test.rows())
    if (status === "text" && isOwnLine(text) && !/^\s*#/.test(text) && lines.push(text) === 5) break;
  return lines;
}

/** What was wrong with how a test file ended, if anything. */
export function abnormalExit({ test, sources, home }: TestSubject, stderr: string[]): Finding | undefined {
  const { name, counts, planned, wait = 0, bailOut } = test;
  const inTest = (pattern: RegExp) => (home.file ? sources.findText(pattern, [home.file]) : undefined);
  const progress = `after ${count(counts.total, "assertion")}`;
  const quoting = (summary: string) => [summary, ...endOfOutput(test, sources)].join("\n");
  if (bailOut !== undefined) {
    const place =
      (bailOut ? inTest(new RegExp(escapeRegExp(bailOut))) : undefined) ?? inTest(/BAIL_OUT|bail_out|Bail out!/);
    return finding("test-bailout", `${name} stopped all testing: ${bailOut || "no reason given"}`, place ?? home);
  }
  if (wait & 127) {
    const message = quoting(`${name} was killed by ${signalName(wait & 127)} ${progress}.`);
    return withKnownCause(finding("test-signal", message, home), sources);
  }

  const status = wait >> 8;
  const abrupt = endedAbruptly(test, stderr);
  const blamed = abrupt ? fatalError(beforeTheEnd(stderr)) : undefined;
  if (blamed) {
    const place = placeOf(blamed, sources, home.file, test.folder);
    const words = sources.plain(blamed.message, test.folder);
    const earlier = blamed.withContext.slice(0, -blamed.message.length).trimEnd();
    const message = place ? words : `${name} died ${progress}: ${words}`;
    const context = quoted("Before it, the test printed:", earlier, test, sources);
    return withKnownCause(finding("test-died", [message, ...context].join("\n"), place ?? home), sources, message);
  }
  if (planned === undefined)
    return finding("test-plan", quoting(`${name} printed no plan, and ended with status ${status} ${progress}.`), home);
  if (planned !== counts.total) {
    const summary = `${name} planned ${count(planned, "test")} but ran ${counts.total}.`;
    const usesLibrary = stderr.some((line) => WRONG_PLAN.test(line));
    const strays = usesLibrary || planned < counts.total ? [] : linesThatAreNotTap(test);
    if (strays.length === 0) return finding("test-plan", quoting(summary), inTest(PLAN) ?? home);
    const message = [summary, ...quoted("It printed lines that are not results:", strays.join("\n"), test, sources)];
    const hint =
      'Only a line that starts with "ok" or "not ok" counts as a test. Check whether the quoted lines report failures.';
    return finding("test-plan", message.join("\n"), { ...home, hint });
  }
  if (abrupt)
    return finding(
      "test-exit",
      quoting(`${name} exited with status ${status}, although it ran all of its tests.`),
      home,
    );
  if (test.tapErrors.length === 0) return undefined;
  const hint = "Number the assertions in order, with one plan before or after them all.";
  return finding("test-plan", `${name} printed bad TAP: ${test.tapErrors.join("; ")}`, { ...home, hint });
}
