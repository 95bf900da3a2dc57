// Reads the failed and the skipped test files from what a harness printed, where it kept no records for us.

import { loggedFile } from "./logged-file.ts";
import { failedUnderOldHarness } from "./old-harness-log.ts";
import type { SkippedFile, TestFile } from "./test-file.ts";

/** Test::Harness 3 closes a file's output with `t/sum.t .. `, and sums it up as `t/sum.t (Wstat: 256 Tests: 3 Failed: 1)`. */
const HEADING = /^(|.*?\s)(\S+\.t) \.{2,} /;
const SUMMARY = /^(?<name>\S+\.t) +\(Wstat: (?<wait>\d+).* Tests: (?<total>\d+) Failed: \d+\)/;
/** The harness's own words. Matches `Failed 1/3 subtests`. */
const VERDICT = /^(Dubious|FAILED|Failed \d+\/\d+ |No subtests run|All \d+ subtests)/;

/** What was printed during each test file. */
function outputByFile(lines: string[]): Map<string, string[]> {
  const outputs = new Map<string, string[]>();
  let current: string[] = [];
  for (const line of lines) {
    const [, before = "", name] = HEADING.exec(line) ?? [];
    if (name !== undefined) outputs.set(name, [...current, before]);
    if (name !== undefined || VERDICT.test(line)) current = [];
    else current.push(line);
  }
  return outputs;
}

/** Matches `t/db.t .. skipped: why`. Test::Harness 2 prints `t/db....skipped`, and `all skipped: why` on the next line. */
const SKIPPED = /^(\S+?)(?:\.t)? ?(?<!\.)\.{2,} ?skipped(?::|\n[ \t]+all skipped:) ?(.*)/gm;

export const skippedFilesIn = (lines: string[]): SkippedFile[] =>
  [...lines.join("\n").matchAll(SKIPPED)].map(([, stem, reason = ""]) => ({ name: `${stem}.t`, reason }));

/** `wasStopped` says that the command met its time limit. */
export function failedFilesIn(lines: string[], wasStopped = false): TestFile[] {
  const summaries = lines.map((line) => SUMMARY.exec(line)?.groups).filter((row) => row !== undefined);
  if (summaries.length === 0) return failedUnderOldHarness(lines, wasStopped);
  const outputs = outputByFile(lines);
  // A TODO test that passed is summed up too.
  const failed = lines.includes("Result: PASS") ? summaries.filter(({ wait }) => wait !== "0") : summaries;
  return failed.map(({ name = "", wait, total }) =>
    loggedFile(name, Number(wait), Number(total), outputs.get(name) ?? []),
  );
}
