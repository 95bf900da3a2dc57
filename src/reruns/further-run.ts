// Chooses the test files of the further run, under the conditions that the first run could not have.

import type { TestFile } from "../diagnose/test-file.ts";
import { hasFailed } from "../diagnose/test-file.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Condition } from "./conditions/condition.ts";
import { testsThatWereRefused } from "./conditions/declared-only.ts";
import type { ShippedText } from "./shipped-text.ts";
import type { Tried } from "./trial.ts";

const QUICK_SECONDS = 5;

/** How many assertions a file made and did not skip, those of its subtests too. */
function asserted(test: TestFile): number {
  let total = test.counts.total - test.counts.skipped;
  for (const { status, text } of test.rows()) if (status === "text" && /^\s+ok\b(?!.*# skip)/i.test(text)) total++;
  return total;
}

/** The files that passed under the conditions by doing less. What they left out may need a file that did not ship. */
export function filesThatDidLess(first: Tried, checkoutRun: TestRun): TestFile[] {
  const usual = new Map(checkoutRun.files.map((test) => [test.name, test]));
  const refused = testsThatWereRefused(first);
  return first.files.filter((test) => {
    const before = usual.get(test.name);
    return before && !hasFailed(test) && (refused.has(test.name) || asserted(test) < asserted(before));
  });
}

/** Those files, and as many with a reason in the source as there is time for, in the usual order. */
export function furtherFiles(
  first: Tried,
  didLess: TestFile[],
  rivals: Condition[],
  text: ShippedText,
  checkoutRun: TestRun,
): TestFile[] {
  const isWorthIt = ({ role }: Condition) => role !== "seed" || checkoutRun.seconds < QUICK_SECONDS;
  const reasons = rivals.filter(isWorthIt).flatMap(({ further }) => (further ? text.reasonFor(further) : []));
  const passed = new Map(first.files.flatMap((test) => (hasFailed(test) || test.folder ? [] : [[test.name, test]])));
  const usual = checkoutRun.files.filter(({ name }) => passed.has(name));
  const ranked = usual.map((test) => ({ test, rank: Math.max(0, ...reasons.map((reason) => reason(test.name))) }));
  const chosen = new Set(didLess.map(({ name }) => name));
  let seconds = Math.max(2 * QUICK_SECONDS, checkoutRun.seconds / 5);
  for (const { test } of ranked.filter(({ rank }) => rank > 0).sort((a, b) => b.rank - a.rank)) {
    if (test.seconds > seconds) continue;
    seconds -= test.seconds;
    chosen.add(test.name);
  }
  return usual.flatMap(({ name }) => (chosen.has(name) ? (passed.get(name) ?? []) : []));
}
