import { expect } from "vitest";
import { dotT, LIB, makefile, tally, tallyPm, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const messageAt = ({ report }, file, line) =>
  report.findings.find((item) => item.file === file && item.line === line)?.message;

story("a failed assertion quotes what the test printed just before it", async ({ job }) => {
  const run = await job(
    tally({
      "t/err.t": dotT('warn "first refused\\n";', "ok 0, 'a';", 'print STDERR "second refused\\n";', "ok 0, 'b';"),
      "t/out.t": dotT("note 'long ago'; pass;", 'print "status 500\\n"; note "retrying";', "ok 0;"),
      "t/diag.t": dotT("subtest group => sub { diag 'port in use';", "ok 0 };"),
      "t/bare.t": text('print "1..1\\n"; warn "no socket\\n";', 'print "not ok 1\\n";'),
    }),
    QUICK,
  );
  expect(messageAt(run, "t/err.t", 3)).toBe("Failed test 'a'\nBefore it, the test printed:\n  first refused");
  expect(messageAt(run, "t/err.t", 5)).toBe("Failed test 'b'\nBefore it, the test printed:\n  second refused");
  expect(messageAt(run, "t/out.t", 4)).toMatch(/printed:\n {2}status 500\n {2}# retrying$/);
  expect(messageAt(run, "t/diag.t", 3)).toContain("port in use");
  expect(messageAt(run, "t/bare.t", 2)).toContain("no socket");
});

const WRAPPED = 'eval { die "frob was not found" }; die "set-up failed: $@\\nRun make first.";';

for (const [kind, dies] of [
  ["wraps another", WRAPPED],
  ["is long", 'die "frob was not found\\n", map("advice $_\\n", 1 .. 30), "Sorry";'],
  ["is long and has no place", 'die "frob was not found\\n", map("advice $_\\n", 1 .. 30);'],
]) {
  story(`a configure error that ${kind} keeps its first line`, async ({ job }) => {
    const { report } = await job(tally({ "Makefile.PL": `${dies}\n${makefile()}` }), QUICK);
    expect(report.findings.map(({ message }) => message)).toEqual([expect.stringContaining("frob was not found")]);
  });
}

story("a test's error of several lines keeps its first, with no second run", async ({ job }) => {
  const dist = tally({ [LIB]: tallyPm(WRAPPED), "t/words.t": dotT("use_ok 'Text::Tally';"), "t/own.t": dotT(WRAPPED) });
  const run = await job(dist, { ...QUICK, "second-look": false });
  for (const file of [LIB, "t/own.t"]) expect(messageAt(run, file, 2)).toContain("frob was not found");
});

story("a test that reports failures in its own words is not told to correct its plan", async ({ job }) => {
  const run = await job(tally({ "t/table.t": text('print "1..3\\nWRONG 1\\nok 2\\nok 3\\n";') }), QUICK);
  expect(run.said("test-plan")).toMatch(/not results:\n {2}WRONG 1\nOnly a line that starts with "ok"/);
});
