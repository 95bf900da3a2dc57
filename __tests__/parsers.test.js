// Whatever a distribution prints or holds, a parser must not throw, depend on chunking, or take more than linear time.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failureBlocks, innermost } from "../src/diagnose/assertions.ts";
import { cErrors } from "../src/diagnose/c-errors.ts";
import { diagnoseTest } from "../src/diagnose/failed-test.ts";
import { failedFilesIn } from "../src/diagnose/harness-log.ts";
import { withKnownCause } from "../src/diagnose/known-causes.ts";
import { fatalError } from "../src/diagnose/perl-errors.ts";
import { plainPaths } from "../src/diagnose/plain-paths.ts";
import { compilerWarnings, perlWarnings } from "../src/diagnose/warnings.ts";
import { finding } from "../src/findings/finding.ts";
import { readPerl } from "../src/perl/source/reading.ts";
import { lackedModules } from "../src/prereqs/configure-needs.ts";
import { readCpanmLog } from "../src/prereqs/installers/cpanm.ts";
import { readCpmLog } from "../src/prereqs/installers/cpm.ts";
import { entryFor } from "../src/project/changes.ts";
import { LineSplitter } from "../src/system/lines.ts";
import { skipRules } from "../src/tarball/manifest-skip.ts";

fc.configureGlobal({ seed: 20_260_202, numRuns: 300 });

const sources = {
  locate: (file, line) => ({ file, line }),
  has: () => false,
  useInC: () => undefined,
  useOf: () => undefined,
  whereSaid: () => undefined,
  moduleLoadedAt: () => undefined,
  findText: () => undefined,
  filesLike: () => [],
  textOf: () => "",
  moduleFile: () => undefined,
  plain: (text) => plainPaths(text, ["/a"], () => undefined),
};
const failedTest = (lines) => ({
  name: "t/a.t",
  folder: "",
  counts: { total: 1, failed: 1 },
  wait: 65280,
  tapErrors: [],
  stderr: () => lines,
  rows: () => [{ status: "fail", number: 1, text: lines[0] ?? "" }],
});

const PARSERS = {
  assertions: (lines) => innermost(failureBlocks(lines)),
  "Perl errors": fatalError,
  "C errors": (lines) => cErrors(lines, sources),
  "a test file": (lines) => diagnoseTest(failedTest(lines), sources),
  "a harness's log": (lines) =>
    failedFilesIn([...lines, "t/a.t (Wstat: 1 Tests: 1 Failed: 1)"]).map(({ stderr }) => stderr()),
  "an old harness's log": (lines) =>
    failedFilesIn(["t/a....", "Failed Test Stat", ...lines], true).map(({ stderr }) => stderr()),
  warnings: (lines) => [compilerWarnings(lines, sources), perlWarnings([failedTest(lines)], sources)],
  hints: (lines) => withKnownCause(finding("build-failed", lines.slice(-30).join("\n")), sources),
  "configure output": (lines) => lackedModules(lines, sources),
  "cpanm's log": readCpanmLog,
  "cpm's log": (lines) => readCpmLog(lines, lines),
  "Perl source": (lines) => readPerl(lines.join("\n")),
  Changes: (lines) => entryFor(lines.join("\n"), { name: "A", version: "1.0" }),
  "MANIFEST.SKIP": (lines) => skipRules(lines.join("\n"), () => ""),
};

const PIECES = [
  " ",
  "\n",
  "\r\n",
  "#",
  "#   Failed test ",
  " at ",
  " line 1",
  ".",
  "a",
  "1",
  ":",
  ": error: ",
  "(",
  "{",
  "'",
  '"',
  "\\",
  "/",
  "<<E",
  "=pod",
  "in ",
  "syntax error",
  ', near "',
  "Can't locate ",
  " in @INC",
  "use ",
  "return if ",
  "sub {",
  "s",
  "1.0",
  "x,1,a| ",
  "Resolved ",
  "--> Working on ",
  "Found ",
  "mkdir",
  "é",
  "\0",
];
const bytes = fc
  .array(
    fc.oneof(
      fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)),
      fc.uint8Array().map((array) => Buffer.from(array)),
      fc.constant(Buffer.alloc(3000, "é")),
    ),
    { maxLength: 60, size: "max" },
  )
  .map((parts) => Buffer.concat(parts));

function linesIn(data, cuts = []) {
  const splitter = new LineSplitter();
  const edges = [0, ...cuts.map((cut) => cut % (data.length + 1)).sort((a, b) => a - b), data.length];
  return [
    ...edges.slice(1).flatMap((edge, index) => [...splitter.push(data.subarray(edges[index], edge))]),
    ...splitter.end(),
  ];
}

function millisecondsFor(work) {
  const tries = [0, 1, 2].map(() => {
    const before = process.cpuUsage();
    work();
    return process.cpuUsage(before).user / 1000;
  });
  return Math.min(...tries);
}

describe.each(Object.entries(PARSERS))("%s", (_name, parse) => {
  test("any bytes, in any chunks, give the same result", () => {
    fc.assert(
      fc.property(
        bytes,
        fc.array(fc.nat()),
        (data, cuts) => void expect(parse(linesIn(data, cuts))).toEqual(parse(linesIn(data))),
      ),
    );
  });

  test("eight times the input takes about eight times as long", () => {
    const motif = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));
    const check = (piece) => {
      // Long lines, as many as fit in `size` characters.
      const inputOf = (size) => linesIn(Buffer.from(`${piece.repeat(3000 / piece.length)}\n`.repeat(size / 3000)));
      const [small, large] = [inputOf(12_000), inputOf(96_000)].map((lines) => millisecondsFor(() => parse(lines)));
      expect(large, JSON.stringify(piece)).toBeLessThan(Math.min(small * 24 + 60, 1500));
    };
    fc.assert(fc.property(motif, check), {
      numRuns: 25 + PIECES.length,
      examples: PIECES.map((piece) => [piece]),
      endOnFailure: true,
    });
  });
});

test.each([
  ["", "\n"],
  ["", "{return if 1;"],
  ["", "use A; B->VERSION(1);"],
  ["", "use A; note(1);"],
  ["", 'use A; "\\N{a}";'],
  ["", "use A; $a->&b;"],
  ["eval '", "-"],
])("Perl source that opens with %j and repeats %j is read in linear time", (opening, piece) => {
  const timeFor = (size) => millisecondsFor(() => readPerl(`${opening}${piece.repeat(size / piece.length)}x';`));
  expect(timeFor(400_000)).toBeLessThan(timeFor(50_000) * 24 + 60);
});
