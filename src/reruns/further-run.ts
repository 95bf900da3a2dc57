// Chooses the test files for a further run, under the conditions that exclude one of the first run's.

import { hasFailed, type TestFile } from "../diagnose/test-file.ts";
import type { HarnessRun } from "../testing/run-tests.ts";
import type { Condition } from "./conditions/condition.ts";
import type { ShippedText } from "./shipped-text.ts";

/** The further run gets this long, or a fifth of the suite's time if that is more. */
const LEAST_SECONDS = 10;

/** How many assertions a file and its subtests made and did not skip. */
function asserted(test: TestFile): number {
  let total = test.counts.total - test.counts.skipped;
  for (const { status, text } of test.rows()) if (status === "text" && /^\s+ok\b(?!.*# skip)/i.test(text)) total++;
  return total;
}

/** The files that passed under the conditions by doing less. What they left out may need a file that did not ship. */
export function filesThatDidLess(first: HarnessRun, checkoutRun: HarnessRun, refused: Set<string>): TestFile[] {
  const usual = new Map(checkoutRun.files.map((test) => [test.name, test]));
  return first.files.filter((test) => {
    const before = usual.get(test.name);
    return before && !hasFailed(test) && (refused.has(test.name) || asserted(test) < asserted(before));
  });
}

/**
 * `files` are `didLess`, and as many as there is time for of those whose code a condition may affect, in the usual order.
 * `leftOut` tells which of the files that a condition may affect there was no time for.
 */
export function chooseFurtherRun(
  runs: { first: HarnessRun; checkoutRun: HarnessRun },
  didLess: TestFile[],
  conditions: Condition[],
  text: ShippedText,
) {
  const reasons = new Map(conditions.map((each) => [each, each.further && text.reasonFor(each.further)]));
  const passed = new Map(
    runs.first.files.flatMap((test) => (hasFailed(test) || test.folder ? [] : [[test.name, test]])),
  );
  const usual = runs.checkoutRun.files.filter(({ name }) => passed.has(name));
  const rankOf = (name: string) => Math.max(0, ...[...reasons.values()].map((reason) => reason?.(name) ?? 0));
  const ranked = usual.map((test) => ({ test, rank: rankOf(test.name) })).filter(({ rank }) => rank > 0);
  const chosen = new Set(didLess.map(({ name }) => name));
  let seconds = Math.max(LEAST_SECONDS, runs.checkoutRun.seconds / 5);
  for (const { test } of ranked.sort((a, b) => b.rank - a.rank)) {
    if (test.seconds > seconds) continue;
    seconds -= test.seconds;
    chosen.add(test.name);
  }
  return {
    files: usual.flatMap(({ name }) => (chosen.has(name) ? (passed.get(name) ?? []) : [])),
    leftOut: (each: Condition) =>
      usual.flatMap(({ name }) => (!chosen.has(name) && reasons.get(each)?.(name) ? name : [])),
  };
}
