import { expect, test } from "vitest";
import { failedFilesIn } from "../../src/diagnose/harness-log.ts";

const FAILURE = ["#   Failed test 'two'", "#   at t/a.t line 4."];
const brief = (lines) =>
  failedFilesIn(lines).map(({ name, wait, counts, stderr }) => [name, wait, counts.failed, stderr().join("|")]);

test("Test::Harness 2 prints a file's complaints after its name", () => {
  const log = [
    `t/a......${FAILURE[0]}`,
    FAILURE[1],
    "dubious",
    "\tTest returned status 1 (wstat 256, 0x100)",
    "t/b......ok",
    "t/c......gone",
    "dubious",
    "Failed Test Stat Wstat Total Fail  List of Failed",
    "t/a.t          1   256     3    1  2",
    "t/c.t        255 65280    ??   ??  ??",
  ];
  expect(brief(log)).toEqual([
    ["t/a.t", 256, 1, FAILURE.join("|")],
    ["t/c.t", 65280, 0, "gone"],
  ]);
});

test("Test::Harness 3 prints them before it, and sums up a TODO test that passed too", () => {
  const log = ["t/b.t .. ok", ...FAILURE, "t/a.t .. ", "Failed 1/3 subtests", "t/a.t (Wstat: 256 Tests: 3 Failed: 1)"];
  expect(brief(log)).toEqual([["t/a.t", 256, 1, `${FAILURE.join("|")}|`]]);
  expect(brief(["t/b.t .. ok", "t/b.t (Wstat: 0 Tests: 1 Failed: 0)", "  TODO passed:   1", "Result: PASS"])).toEqual(
    [],
  );
});
