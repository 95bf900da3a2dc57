import fs from "node:fs";
import { expect } from "vitest";
import { buildScript, dotT, LIB, makefile, pm, tally, tallyPm, tallyXs, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { sharingALock } from "./side-by-side.js";

const calls = (...code) => dotT("use Text::Tally;", ...code);
const withBoom = (code, changes) =>
  tally({ [LIB]: tallyPm(...code), "t/boom.t": calls("pass;", "Text::Tally::boom();"), ...changes });
/** Adds a letter to a file outside the checkout each time that it runs. */
const COUNTS = `open my $log, '>>', "$ENV{RUNNER_TEMP}/runs"; print $log 'x'; close $log;`;
const runsIn = (runner) => fs.readFileSync(`${runner}/tmp/runs`, "utf8").length;

for (const [title, dist, place, words, notices = []] of [
  [
    "a die with a newline",
    withBoom(["sub boom { my $n = 7;", 'die "out of $n\\n" }']),
    `test-died ${LIB}:3`,
    /^out of 7\n.*boom, at lib.* line 3\n {2}at t\/boom.t line 4/,
  ],
  [
    "a plain reference",
    withBoom(["sub boom {", "die { why => ['empty'] } }"]),
    `test-died ${LIB}:3`,
    /\{ why => \['empty'\] \}/,
  ],
  [
    "an object that its class throws",
    withBoom(["use Text::Oops;", "sub boom { Text::Oops->launch(4) }"], {
      "lib/Text/Oops.pm": pm("Text::Oops", "1", "sub launch { die bless { code => $_[1] } }"),
    }),
    `test-died ${LIB}:3`,
    /Text::Oops object \{ code => '4' \}/,
  ],
  [
    "an exception that is thrown again in other words",
    withBoom(['sub inner { die "dry\\n" }', 'sub boom { eval { inner(); 1 } or die "cannot count: $@" }']),
    `test-died ${LIB}:2`,
    /^cannot count: dry/,
  ],
  [
    "a croak",
    withBoom(["use Carp; sub boom { croak 'no text' }"]),
    "test-died t/boom.t:4",
    /boom, at lib\/Text\/Tally.pm line 2/,
    [`notice perl-error ${LIB}:2`],
  ],
  [
    "a value that a Moo attribute refuses",
    withBoom(["use Text::Count;", "sub boom { Text::Count->new(n => 'x') }"], {
      "lib/Text/Count.pm": pm("Text::Count", "1", "use Moo;", "has n => (is => 'ro', isa => sub { die 'no number' });"),
    }),
    `test-died ${LIB}:3`,
    /isa check for "n" failed: no number/,
  ],
  ...Object.entries({
    "in nested subtests": "subtest a => sub { subtest b => sub { pass; Text::Tally::boom() } };",
    "under the test's own handler": "$SIG{__DIE__} = sub { die @_ }; Text::Tally::boom();",
  }).map(([where, code]) => [
    `a die ${where}`,
    withBoom(['sub boom { die "n" . "o\\n" }'], { "t/boom.t": calls(code) }),
    `test-died ${LIB}:2`,
    /^no\n/,
  ]),
  ["an END block that sets the status", tally({ [LIB]: tallyPm("END { $? = 3 }") }), `test-exit ${LIB}:2`, /status 3/],
  ["an exit", withBoom(["sub boom {", "exit }"]), `test-exit ${LIB}:3`, /exit\(0\) ended t\/boom.t after 1 assertion/],
  [
    "a forgotten use",
    withBoom(["sub boom { POSIX::floor(1) }"], {
      "t/boom.t": 'use Text::Tally; print "1..1\\n"; Text::Tally::boom(); print "ok\\n";',
    }),
    `test-died ${LIB}:2`,
    /Undefined subroutine &POSIX::floor/,
  ],
  [
    "a die under taint mode",
    withBoom(['sub boom { die "n" . "o\\n" }'], { "t/boom.t": `#!perl -T\n${calls("Text::Tally::boom();")}` }),
    `test-died ${LIB}:2`,
    /^no\n/,
  ],
  [
    "a die under Module::Build",
    withBoom(['sub boom { die "n" . "o\\n" }'], { "Build.PL": buildScript() }),
    `test-died ${LIB}:2`,
    /^no\n/,
  ],
  [
    "a die that use_ok meets",
    tally({ [LIB]: tallyPm("our $x = 1;", 'die "x is $x\\n";'), "t/words.t": dotT("use_ok 'Text::Tally';") }),
    `perl-error ${LIB}:3`,
    /^x is 1/,
  ],
  [
    "an abort in XS",
    tallyXs({ body: "abort();" }, { "t/xs.t": calls("pass;", "Text::Tally::twice(1);") }),
    "test-signal t/xs.t:4",
    /SIGABRT/,
  ],
  [
    "a die that needs the author's own test command",
    withBoom(['sub boom { die "mode $ENV{MODE}\\n" if $ENV{MODE} }'], {
      "Makefile.PL": `${makefile()}sub MY::postamble { "export MODE = strict\\n" }`,
    }),
    `test-died ${LIB}:2`,
    /^mode strict/,
  ],
  [
    "a die that needs what an earlier test left",
    withBoom(['sub boom { ::pass() for 1 .. -s "t/state"; -e "t/state" or ::BAIL_OUT(); die "st" . "ale\\n" }'], {
      "t/a.t": dotT("open my $out, '>', 't/state'; ok print $out 1;"),
    }),
    `test-died ${LIB}:2`,
    /^stale/,
  ],
]) {
  story(`${title} lands on its line`, async ({ job, root }) => {
    const run = await job(dist, QUICK);
    expect(run.found).toEqual([`error ${place}`, ...notices]);
    expect(run.report.findings[0].message).toMatch(words);
    expect(run.report.findings[0].message).not.toMatch(new RegExp(`blib|${root}|/usr/`));
  });
}

story("a hang lands where it stands, and is not waited for twice", async ({ job }) => {
  const run = await job(withBoom(["sub boom {", "sleep 100;", "1 }"]), { ...QUICK, timeout: 12 });
  expect(run.found).toEqual([`error timeout ${LIB}:3`]);
  expect(run.said("timeout")).not.toContain("flaky");
  expect(run.report.stages.find(({ name }) => name === "test").seconds).toBeLessThan(22);
});

story("an exception that an assertion swallowed is quoted, and one from before is not", async ({ job }) => {
  const swallows = calls(
    "eval { Text::Tally::boom('old') };",
    "pass;",
    "fail 'plain';",
    "ok eval { Text::Tally::boom('new') }, 'hidden';",
  );
  const run = await job(withBoom(['sub boom { die "bad $_[0]\\n" }'], { "t/boom.t": swallows }), QUICK);
  expect(run.found).toEqual([
    `error perl-error ${LIB}:2`,
    "error test-failed t/boom.t:5",
    "error test-failed t/boom.t:6",
  ]);
  expect(run.report.findings.map(({ message }) => /bad \w+/.exec(message)?.[0])).toEqual([
    "bad new",
    undefined,
    "bad new",
  ]);
});

story("an exception that a try block caught, or that ended a forked child, is pointed at", async ({ job }) => {
  for (const code of [
    "use feature 'try'; no warnings; try { Text::Tally::boom() } catch ($e) { }",
    "fork ? wait : Text::Tally::boom();",
  ]) {
    const run = await job(withBoom(['sub boom { die "bad\\n" }'], { "t/boom.t": calls(code, "fail;") }), QUICK);
    expect(run.found).toEqual([`error perl-error ${LIB}:2`, "error test-failed t/boom.t:4"]);
  }
});

story("the exception behind a web framework's 500 is pointed at", async ({ job }) => {
  const gets = calls("use Test::Mojo;", "Test::Mojo->new(Text::Tally::app())->get_ok('/')->status_is(200);");
  for (const fault of ['die "bad\\n"', "undef->bad"]) {
    const run = await job(
      withBoom(["use Mojolicious::Lite;", `get '/' => sub { ${fault} };`], { "t/boom.t": gets }),
      QUICK,
    );
    expect([run.found, run.said("perl-error")]).toEqual([
      [`error perl-error ${LIB}:3`, "error test-failed t/boom.t:4"],
      expect.stringContaining("bad"),
    ]);
  }
});

story("many assertions that one exception fails are one finding, beside the line that threw", async ({ job }) => {
  const twelve = calls(...Array(12).fill("ok eval { Text::Tally::boom() };"));
  const run = await job(withBoom(['sub boom { die "bad\\n" }'], { "t/boom.t": twelve }), QUICK);
  expect(run.found).toEqual([`error perl-error ${LIB}:2`, "error test-failed t/boom.t:3"]);
  expect(run.said("test-failed")).toContain("11 more assertions failed after the same exception.");
});

story("an assertion names its subtests, and the caller of its helper", async ({ job }) => {
  const nested = dotT(
    "sub check { ok 0, 'sum' }",
    "subtest euros => sub { subtest refunds => sub {",
    "check();",
    "} };",
  );
  const run = await job(tally({ "t/nested.t": nested }), QUICK);
  expect(run.said("test-failed")).toMatch(
    /In subtest euros › refunds\n.*check, at t\/nested.t line 2\n {2}at t\/nested.t line 4/,
  );
});

story("twelve files with one cause are one annotation, beside another cause", async ({ job }) => {
  const many = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`t/${index}.t`, calls("Text::Tally::boom();")]),
  );
  const run = await job(withBoom(['sub boom { die "n" . "o\\n" }'], { ...many, "t/z.t": dotT("fail;") }), QUICK);
  expect(run.found).toEqual([`error test-died ${LIB}:2`, "error test-failed t/z.t:2"]);
  expect(run.said("test-died")).toMatch(/Seen in .* and 8 more/);
});

story("a test that passes the second time is flaky, and the run stays red", async ({ job }) => {
  const run = await job(tally({ "t/once.t": dotT(COUNTS, `ok -s "$ENV{RUNNER_TEMP}/runs" > 1;`) }), QUICK);
  expect([run.code, run.found]).toEqual([1, ["error unsteady-test t/once.t:3"]]);
});

story("a test that fails only under coverage is not called flaky", async ({ job }) => {
  const run = await job(tally({ "t/bare.t": dotT("ok !$INC{'Devel/Cover.pm'};") }), { ...QUICK, coverage: true });
  expect([run.found, run.said("test-failed")]).toEqual([
    ["error test-failed t/bare.t:2"],
    expect.stringContaining("without Devel::Cover"),
  ]);
});

story("a test that trips on its own leftover is not called flaky", async ({ job }) => {
  const run = await job(tally({ "t/left.t": dotT("ok -d 't/made';", "mkdir 't/made';") }), QUICK);
  expect(run.found).toEqual(["error test-failed t/left.t:2"]);
});

story(
  "a test runs once when it passes, when its cause is certain, and under second-look: false",
  async ({ job, runner }) => {
    for (const [code, inputs, runs] of [
      ["pass;", {}, 1],
      ["require No::Such;", {}, 1],
      ["fail;", { "second-look": false }, 1],
      ["fail;", {}, 2],
    ]) {
      await job(tally({ "t/count.t": dotT(COUNTS, code) }), { ...QUICK, ...inputs });
      expect([code, runsIn(runner)]).toEqual([code, runs]);
    }
  },
);

story("with no second look, the end of a test's output is quoted", async ({ job }) => {
  const run = await job(tally({ "t/gone.t": text('print "1..2\\nok 1\\n"; print STDERR "losing the line\\n";') }), {
    ...QUICK,
    "second-look": false,
  });
  expect(run.said("test-plan")).toContain("Its output ends:\n  losing the line");
});

story("the serial run after a parallel one starts from a clean state", async ({ job }) => {
  const locks = sharingALock("ok $has_lock && !-e 'wreck' or mkdir 'wreck';");
  for (const changes of [{}, { "Build.PL": buildScript() }]) {
    const run = await job(tally({ ...locks, ...changes }), {
      ...QUICK,
      "test-jobs": 2,
    });
    expect([run.code, run.found]).toEqual([0, [expect.stringMatching(/^warning parallel-only t\/[ab].t$/)]]);
  }
});

story("a test that fails once in a parallel run is flaky, not unfit for one", async ({ job }) => {
  const run = await job(tally({ "t/once.t": dotT(COUNTS, `ok -s "$ENV{RUNNER_TEMP}/runs" > 1;`) }), {
    ...QUICK,
    "test-jobs": 2,
  });
  expect([run.code, run.found]).toEqual([0, ["warning unsteady-test t/once.t:3"]]);
});
