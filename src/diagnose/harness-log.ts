// Reads the failed test files from what a harness printed, where it kept no records for us.

import { failureBlocks, innermost } from "./assertions.ts";
import type { Row, TestFile } from "./test-file.ts";

/** Test::Harness 2 opens a file's output with `t/sum....`, and sums it up as `t/sum.t  1  256  3  1  2`. */
const OLD_HEADING = /^([^\s#]\S*?)\.{4,}(.*)$/;
const OLD_SUMMARY = /^(?<name>\S+\.t) +\d+ +(?<wait>\d+) +(?<total>\d+|\?\?) +(?:\d+|\?\?)/;
/** Test::Harness 3 closes it with `t/sum.t .. `, and sums it up as `t/sum.t (Wstat: 256 Tests: 3 Failed: 1)`. */
const HEADING = /^(|.*?\s)(\S+\.t) \.{2,} /;
const SUMMARY = /^(?<name>\S+\.t) +\(Wstat: (?<wait>\d+).* Tests: (?<total>\d+) Failed: \d+\)/;
const OLD_VERDICT = String.raw`dubious|DIED\.|FAILED|\t(Test returned|Failed \d|after all)|Failed Test `;
const NEW_VERDICT = String.raw`Dubious|Failed \d+/\d+ |No subtests run|All \d+ subtests`;
/** The harness's own words. Matches `DIED. FAILED test 2` and `Failed 1/3 subtests`. */
const VERDICT = new RegExp(`^(${OLD_VERDICT}|${NEW_VERDICT})`);

/** What was printed during each test file, by its name less `.t`. */
function outputByFile(lines: string[], isOld: boolean): Map<string, string[]> {
  const outputs = new Map<string, string[]>();
  let current: string[] = [];
  for (const line of lines) {
    const [, first = "", second] = (isOld ? OLD_HEADING : HEADING).exec(line) ?? [];
    if (second !== undefined && isOld) {
      current = [second];
      outputs.set(first.replace(/\.t$/, ""), current);
    } else if (second !== undefined) {
      outputs.set(second.replace(/\.t$/, ""), [...current, first]);
      current = [];
    } else if (VERDICT.test(line)) current = [];
    else current.push(line);
  }
  return outputs;
}

export function failedFilesIn(lines: string[]): TestFile[] {
  const isOld = lines.some((line) => line.startsWith("Failed Test "));
  const summaries = lines
    .map((line) => (isOld ? OLD_SUMMARY : SUMMARY).exec(line)?.groups)
    .filter((row) => row !== undefined);
  const outputs = summaries.length ? outputByFile(lines, isOld) : undefined;
  return summaries.flatMap(({ name = "", wait, total }): TestFile | [] => {
    const stderr = (outputs?.get(name.replace(/\.t$/, "")) ?? []).filter((line) => !VERDICT.test(line));
    const failed = innermost(failureBlocks(stderr)).filter(({ outer }) => outer).length;
    const rows = Array.from({ length: failed }, (_, index): Row => ({ status: "fail", number: index + 1, text: "" }));
    const [, planned, ran] = /planned (\d+) tests? but (?:only )?ran (\d+)(?! extra)/.exec(stderr.join("\n")) ?? [];
    const count = Number(ran ?? total) || 0;
    // A TODO test that passed is summed up too.
    if (!isOld && wait === "0" && lines.includes("Result: PASS")) return [];
    return {
      name,
      folder: "",
      counts: { total: count, passed: Math.max(0, count - failed), failed, skipped: 0, todo: 0 },
      seconds: 0,
      wait: Number(wait),
      planned: planned ? Number(planned) : count || undefined,
      tapErrors: wait === "0" && !failed ? ["see the harness's summary"] : [],
      rows: () => rows,
      stderr: () => stderr,
    };
  });
}
