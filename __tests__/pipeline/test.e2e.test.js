import { execFileSync } from "node:child_process";
import fs from "node:fs";
import markdown from "markdown-it";
import { expect } from "vitest";
import { dotT, LIB, tally, tallyPm, text } from "../support/perl.js";
import { isRunning, QUICK, story, whenWritten } from "../support/test.js";

const xpath = (file, query) => execFileSync("xmllint", ["--xpath", query, file], { encoding: "utf8" }).trim();
const NO_TESTS = tally({ "t/words.t": undefined });

story("tests picks files, folders and globs; author-tests adds xt/ and its variables", async ({ checkout, step }) => {
  const passes = dotT("use Text::Tally;", "pass;");
  checkout(
    tally({
      "t/a/x.t": passes,
      "t/b/y z.t": passes,
      "t/bad.t": dotT("fail;"),
      "xt/deep/x.t": dotT("ok $ENV{AUTHOR_TESTING} && $ENV{RELEASE_TESTING};"),
    }),
  );
  const counts = async (inputs) => (await step({ ...QUICK, ...inputs })).report.tests;
  expect(await counts({ tests: "t/a\nt/b/*.t\nt/words.t" })).toMatchObject({ files: 3, failed: 0 });
  expect(await counts({ "author-tests": true })).toMatchObject({ files: 3, failed: 1 });
});

story("fail-on, ignore and annotations", async ({ checkout, step, job }) => {
  checkout(NO_TESTS);
  expect(await step(QUICK)).toMatchObject({ code: 0, found: ["warning no-tests Makefile.PL"] });
  expect(await step({ ...QUICK, "fail-on": "warning", annotations: false })).toMatchObject({
    code: 1,
    annotations: [],
    log: expect.stringContaining("no-tests"),
  });
  expect(await step({ ...QUICK, "fail-on": "warning", ignore: "no-tests" })).toMatchObject({ code: 0, found: [] });
  expect(await job(tally({ "t/bad.t": dotT("fail;") }), { ...QUICK, ignore: "test-failed" })).toMatchObject({
    code: 1,
    found: ["error test-failed t/bad.t:2"],
  });
});

story("coverage gives a figure, a table, lcov, and a threshold", async ({ job }) => {
  const run = await job(tally({ [LIB]: tallyPm("sub unused {", "return 1;", "}") }), { ...QUICK, coverage: 99 });
  expect([run.code, run.found]).toEqual([1, [`error coverage-low ${LIB}:3`]]);
  expect(Number(run.outputs.coverage)).toBeGreaterThan(50);
  expect(fs.readFileSync(run.outputs.lcov, "utf8")).toMatch(/^SF:lib\/Text\/Tally.pm\n[\s\S]*\nDA:3,0\n/);
  expect(run.summary).toContain(`<code>${LIB}</code></td><td>${run.outputs.coverage}%`);
});

story("what a test prints stays text in the log, the summary and the XML", async ({ job }) => {
  const nasty = String.raw`"a\r::error::forged\n ##[error]forged\n</pre>\n\n<img src=x> ![i](x) ]]> \0\e\xff\xfe"`;
  const run = await job(
    tally({
      "t/loud.t": dotT(`my $text = ${nasty};`, "print STDERR $text;", "is $text, 1, $text;"),
      "t/<img>_x_.t": dotT("fail;"),
    }),
    { ...QUICK, builder: "prove" },
  );
  expect(run.annotations.map(({ file }) => file).sort()).toEqual(["t/<img>_x_.t", "t/loud.t"]);
  expect(run.commands).toContainEqual(expect.objectContaining({ name: "remove-matcher", owner: "perl" }));
  expect(markdown({ html: true }).render(run.summary)).not.toMatch(/<img|<em>/);
  expect(run.summary).toContain('href="https://github.com/kit/tally/blob/c0ffee/t/loud.t#L4"');
  expect(xpath(run.outputs.junit, "concat(count(//testcase), ' ', count(//failure))")).toBe("3 2");
});

story("thousands of failures: ten annotations, and a summary under 1 MiB that names each file", async ({ job }) => {
  const files = Array.from({ length: 30 }, (_, index) => `t/f${index}.t`);
  const run = await job(
    tally(Object.fromEntries(files.map((file) => [file, dotT("is '<' x 900, $_ for 1 .. 110;")]))),
    QUICK,
  );
  expect([run.annotations.length, new Set(run.annotations.map(({ file }) => file)).size]).toEqual([10, 10]);
  expect(Math.max(...run.annotations.map(({ data }) => data.length))).toBeLessThanOrEqual(4096);
  expect(Buffer.byteLength(run.summary)).toBeLessThan(1024 * 1024);
  expect(files.filter((file) => !run.summary.includes(file))).toEqual([]);
  expect(xpath(run.outputs.junit, "count(//failure)")).toBe("3300");
});

const DAEMON =
  "use POSIX; unless (fork) { setsid; exit if fork; open my $out, '>', qq{$ENV{HOME}/pid}; print $out $$; close $out; sleep 100; POSIX::_exit(0) }";

story("at the time limit the test is named, and even a daemon ends", async ({ job, runner }) => {
  const run = await job(tally({ "t/hang.t": text(DAEMON, "sleep 100;") }), { ...QUICK, timeout: 4 });
  expect([run.found, isRunning(await whenWritten(`${runner}/home/pid`))]).toEqual([
    ["error timeout t/hang.t:2"],
    false,
  ]);
});

for (const jobs of [1, 2]) {
  story(`a daemon that holds the pipes does not hold up ${jobs} test jobs`, async ({ job, runner }) => {
    const run = await job(tally({ "t/daemon.t": dotT(DAEMON, "pass;") }), { ...QUICK, "test-jobs": jobs, timeout: 30 });
    process.kill(Number(await whenWritten(`${runner}/home/pid`)));
    expect([run.code, run.found]).toEqual([0, []]);
  });
}

story("failures that vanish serially are a warning", async ({ job }) => {
  // In parallel, the file that gets the lock keeps it until the other has been refused.
  const locks = dotT(
    "ok mkdir 'lock' or mkdir 'refused' and exit done_testing;",
    "select undef, undef, undef, 0.02 until -d 'refused' or $ENV{TEST_JOBS} == 1;",
    "rmdir 'lock';",
  );
  const harness = text(
    "package Telling; use parent 'TAP::Harness';",
    "sub make_parser { $ENV{TEST_JOBS} = $_[0]->jobs; shift->SUPER::make_parser(@_) }",
    "1;",
  );
  const run = await job(
    tally({ "t/a.t": locks, "t/b.t": locks }),
    { ...QUICK, "test-jobs": 2 },
    { machine: { "lib/Telling.pm": harness }, env: { HARNESS_SUBCLASS: "Telling" } },
  );
  expect([run.code, run.found]).toEqual([0, [expect.stringMatching(/^warning parallel-only t\/[ab].t$/)]]);
});

story("a flood of output leaves the log short and Node small", async ({ job }) => {
  const flood = dotT(
    'print STDERR "same\\n" x 1000, map "line $_\\n", 1 .. 100_000;',
    "print STDERR 'x' x 50e6;",
    "print 'y' x 50e6, qq{\\n};",
    "print STDERR 'z' x 999, qq{\\n} for 1 .. 200_000;",
    "fail 'after the flood';",
  );
  const peak = "data:text/javascript,process.on('exit',()=>console.log('peak',process.resourceUsage().maxRSS))";
  const run = await job(tally({ "t/flood.t": flood }), QUICK, { nodeArgs: ["--import", peak] });
  expect(run.found).toEqual(["error test-failed t/flood.t:6"]);
  expect(run.log).toMatch(/\[repeated \d+ more times\][\s\S]*left out; all of it is in/);
  expect(run.log.length).toBeLessThan(400_000);
  expect(Number(/^peak (\d+)/m.exec(run.log)[1])).toBeLessThan(200_000);
});

story("a file's time counts from its start, though an old parser counts from its first output", async ({ job }) => {
  // As Test::Harness 3.30 does.
  const oldParser = text(
    "package Old::Harness;",
    "use parent 'TAP::Harness'; use TAP::Parser;",
    "my $iter = \\&TAP::Parser::_iter;",
    "*TAP::Parser::_iter = sub { delete $_[0]{start_time}; goto &$iter };",
    "1;",
  );
  const run = await job(
    tally({ "t/quiet.t": dotT("use Time::HiRes 'time'; my $end = time + 1; 1 while time < $end;", "pass;") }),
    { ...QUICK, "test-jobs": 2 },
    { machine: { "lib/Old/Harness.pm": oldParser }, env: { HARNESS_SUBCLASS: "Old::Harness" } },
  );
  expect(run.code).toBe(0);
  expect(Number(xpath(run.outputs.junit, "string(//testsuite[@name='t/quiet.t']/@time)"))).toBeGreaterThanOrEqual(1);
});

story("coverage that measures nothing is an error when there is a threshold", async ({ job }) => {
  const run = await job(tally({ [LIB]: undefined, "t/words.t": dotT("pass;") }), {
    ...QUICK,
    builder: "prove",
    coverage: 50,
  });
  expect([run.code, run.found]).toEqual([1, ["error coverage-failed"]]);
});
