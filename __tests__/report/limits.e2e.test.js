// The limits on failures, lines and source files, in a run with distcheck on.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { lineMap } from "../../src/diagnose/line-map.ts";
import { LIMITS } from "../../src/system/limits.ts";
import { dotT, LIB, tally, tallyPm } from "../support/perl.js";
import { story } from "../support/test.js";

story("past the limits, failures are counted and listed in JUnit, and each file is still named", async ({ job }) => {
  const files = Array.from({ length: 52 }, (_, index) => `t/f${index}.t`);
  const run = await job(tally(Object.fromEntries(files.map((file) => [file, dotT("fail $_ for 1 .. 103;")]))), {
    "second-look": false,
  });
  const explained = run.report.findings.filter(({ line }) => line);
  expect(explained.filter(({ file }) => file === "t/f0.t")).toHaveLength(LIMITS.failuresPerTestFile);
  expect(explained.length).toBeLessThanOrEqual(LIMITS.failuresPerRun);
  expect(new Set(explained.map(({ file }) => file)).size).toBe(52);
  expect(run.report.findings).toContainEqual(
    expect.objectContaining({ message: "3 more assertions failed in t/f0.t." }),
  );
  const listed = execFileSync("xmllint", ["--xpath", "count(//failure)", run.outputs.junit], { encoding: "utf8" });
  expect([run.report.tests.failed, Number(listed)]).toEqual([52 * 103, 52 * 103]);
});

story("a very long error keeps its start and its place", async ({ job }) => {
  const run = await job(tally({ "t/long.t": dotT("die 'start', 'x' x 1e6, 'end';") }));
  expect(run.found).toEqual(["error test-died t/long.t:2"]);
  expect(run.said("test-died")).toMatch(/^startx/);
  expect(run.said("test-died").length).toBeLessThan(2 * LIMITS.outputLineBytes);
});

story("a source file over the limit ships, and is not checked", async ({ job }) => {
  const padding = `# ${"x".repeat(1021)}\n`.repeat(LIMITS.sourceFileBytes / 1024);
  const run = await job(tally({ [LIB]: tallyPm("sub later { require Stray }") + padding }));
  expect([run.code, run.found, run.packed().has(LIB)]).toEqual([0, [], true]);
});

test("the lines of a built file map to those of its source", () => {
  const map = lineMap("a\nb\nc\nd", "added\na\nB\nc\nd");
  expect([1, 2, 3, 4, 9].map((line) => map(line))).toEqual([1, 1, 2, 3, 4]);
});
