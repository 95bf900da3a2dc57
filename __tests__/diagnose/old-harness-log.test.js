// The logs are those of Test::Harness 2.64, which Perl 5.8.9 has.
import { expect, test } from "vitest";
import { failedUnderOldHarness } from "../../src/diagnose/old-harness-log.ts";
import { isUnfinished } from "../../src/diagnose/test-file.ts";
import { hasPassed } from "../../src/testing/run-tests.ts";

const brief = (files) => files.map(({ name, wait, stderr }) => [name, wait, stderr().join("|")]);
const NOT_OK = ["t/nok.....FAILED test 2", "\tFailed 1/2 tests, 50.00% okay"];

test("when no file printed any TAP there is no table, and each verdict is read", () => {
  const log = [
    "t/dies....Loading.... this is dubious",
    "Waiting....",
    "Kit::Error=HASH(0x1)dubious",
    "\tTest returned status 255 (wstat 65280, 0xff00)",
    "t/segv....dubious",
    "\tTest returned status 0 (wstat 11, 0xb)",
    "t/skip....skipped",
    "        all skipped: no",
    "t/none....FAILED before any test output arrived",
    "FAILED--4 test scripts could be run, alas--no output ever seen",
  ];
  expect(brief(failedUnderOldHarness(log, false))).toEqual([
    ["t/dies.t", 65280, "Loading.... this is dubious|Waiting....|Kit::Error=HASH(0x1)"],
    ["t/segv.t", 11, ""],
    ["t/none.t", 0, ""],
  ]);
});

test("the table gives the count, with or without a status, and a file whose output was left out", () => {
  const log = [
    ...NOT_OK,
    "Failed Test Stat Wstat Total Fail  List of Failed",
    "t/cut.t        1   256     7    1  2",
    "t/nok.t                    2    1  2",
  ];
  expect(failedUnderOldHarness(log, false).map(({ name, wait, counts }) => [name, wait, counts.total])).toEqual([
    ["t/nok.t", 0, 2],
    ["t/cut.t", 256, 7],
  ]);
});

test("a bail-out keeps the failures before it, and shows nothing of the files after it", () => {
  const files = failedUnderOldHarness([...NOT_OK, "t/bail....FAILED--Further testing stopped: no db"], false);
  expect(files.map(({ name, bailOut }) => [name, bailOut])).toEqual([
    ["t/nok.t", undefined],
    ["t/bail.t", "no db"],
  ]);
  expect(hasPassed({ ok: false, observed: false, files }, "t/later.t")).toBe(false);
  expect(hasPassed({ ok: false, observed: false, files: files.slice(0, 1) }, "t/later.t")).toBe(true);
});

test("at the time limit, the file with no verdict is the one that ran", () => {
  const running = (log, wasStopped) => brief(failedUnderOldHarness(log, wasStopped).filter(isUnfinished));
  const log = [...NOT_OK, "t/good....ok", "t/hang....hi"];
  expect(running(log, true)).toEqual([["t/hang.t", undefined, "hi"]]);
  expect([running(log, false), running(log.slice(0, 3), true), running(NOT_OK, true)]).toEqual([[], [], []]);
});
