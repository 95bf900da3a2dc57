import { expect } from "vitest";
import { BOOT, dotT, LIB, makefile, pm, tally, tallyPm, tallyXs, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const calls = (...code) => dotT("use Text::Tally;", ...code);
const withBoom = (code, test, changes) => tally({ [LIB]: tallyPm(...code), "t/boom.t": calls(...test), ...changes });
const alone = (...code) => tally({ [LIB]: tallyPm(...code) });
const BOOM = "Text::Tally::boom()";

for (const [title, dist, found, words] of [
  [
    "a logged error leads, and the later assertions are folded",
    withBoom(['sub boom { eval { $_[0]->go; 1 } or warn "job: $@"; 0 }'], [`ok ${BOOM};`, "fail;", "fail;"]),
    [`error perl-error ${LIB}:2`, "error test-failed t/boom.t:3"],
    /2 more assertions failed after the same exception/,
  ],
  [
    "a slip that the module swallows is an error",
    withBoom(["sub boom { eval { totl() } }"], [`ok ${BOOM};`]),
    [`error perl-error ${LIB}:2`, "error test-failed t/boom.t:3"],
    /Undefined subroutine/,
  ],
  [
    "an eval that only asks what a value is stays a notice",
    withBoom(["sub boom { eval { @{'text'} } }"], [`ok ${BOOM};`]),
    ["error test-failed t/boom.t:3", `notice perl-error ${LIB}:2`],
    /thrown and caught/,
  ],
  [
    "a warning just before a failure leads",
    withBoom(["sub boom { $_[0] + 1 }"], [`is ${BOOM}, 2;`, `is ${BOOM}, 3;`]),
    [`error perl-warning ${LIB}:2`, "error test-failed t/boom.t:3"],
    /1 more assertion failed after the same warning/,
  ],
  [
    "a warning that the test collected leads",
    withBoom(
      ["sub boom { $_[0] + 1 }"],
      ["my $w = ''; $SIG{__WARN__} = sub { $w .= shift };", `${BOOM};`, "is $w, '';"],
    ),
    [`error perl-warning ${LIB}:2`, "error test-failed t/boom.t:5"],
    /uninitialized/,
  ],
  [
    "a handler that makes a warning fatal is not marked",
    withBoom(['sub boom { warn "o" . "dd\\n" }'], ['$SIG{__WARN__} = sub { die "warned: $_[0]" };', `${BOOM};`]),
    [`error test-died ${LIB}:2`],
    /^warned: odd/,
  ],
  [
    "an exception that the test expected in other words is no second error",
    withBoom(["sub boom { die 'no text' }"], [`eval { ${BOOM} };`, "like $@, qr/no words/;"]),
    ["error test-failed t/boom.t:4", `notice perl-error ${LIB}:2`],
    /doesn't match/,
  ],
  [
    "generated code is traced to the line that compiled it",
    withBoom(["*boom = eval 'sub { $_[0]->go }';"], [`${BOOM};`]),
    ["error test-died t/boom.t:3", `notice perl-error ${LIB}:2`],
    /generated at lib\/Text\/Tally.pm line 2/,
  ],
  [
    "an accessor is traced to its attribute",
    withBoom(["use Text::Count;"], ["Text::Count::n([]);"], {
      "lib/Text/Count.pm": pm("Text::Count", "1", "use Moo;", "has n => (is => 'lazy', builder => sub { 1 });"),
    }),
    ["error test-died t/boom.t:3", "notice perl-error lib/Text/Count.pm:3"],
    /Not a HASH reference/,
  ],
  [
    "a missing semicolon is marked too",
    alone("my $x = 1", "", "my $y = 2;"),
    [`error test-died ${LIB}:4`, `notice perl-error ${LIB}:2`],
    /line 2 has no semicolon/,
  ],
  [
    "a missing semicolon is found behind another error",
    alone("my $x = shift", "my $y = shift;"),
    [`error test-died ${LIB}:3`, `notice perl-error ${LIB}:2`],
    /line 2 has no semicolon/,
  ],
  [
    "an open string is found behind another error",
    alone("my $x = 'a;", "my $y = { 'k' => 1 };"),
    [`error test-died ${LIB}:2`],
    /not closed/,
  ],
  [
    "an unclosed block is marked too",
    alone("sub f {", "  if (1) {", "    g();", "}"),
    [`error test-died ${LIB}:7`, `notice perl-error ${LIB}:3`],
    /opens on line 3 has no closing brace/,
  ],
  [
    "an open string is marked where it opens",
    alone('my $x = "a;', "my $y = 1;", 'print "b";'),
    [`error test-died ${LIB}:2`],
    /not closed/,
  ],
  [
    "a function that is not imported is named",
    withBoom(["sub boom { my $x = [];", "reftype $x }"], [`${BOOM};`]),
    [`error test-died ${LIB}:3`],
    /indirect method call/,
  ],
  [
    "a POD error is marked whatever the assertion is called",
    tally({
      "lib/Text/Guide.pod": text("=head1 NAME", "", "C<open"),
      "t/pod.t": dotT("use Test::Pod;", "pod_file_ok 'lib/Text/Guide.pod', 'fine';"),
    }),
    ["error test-failed lib/Text/Guide.pod:3"],
    /Unterminated C</,
  ],
  [
    "a crash that no handler sees gets its line",
    tallyXs(
      { body: "raise(SIGKILL);" },
      { [LIB]: tallyPm(BOOT, "sub boom {", "twice(1) }"), "t/xs.t": calls(`${BOOM};`) },
    ),
    [`error test-signal ${LIB}:4`],
    /SIGKILL/,
  ],
  [
    "a helper that configure could not fetch is not taken for a prerequisite",
    tally({
      "Makefile.PL": text("BEGIN { system qw(git clone ./no-kit Kit) }", "use lib 'Kit/lib';", "use Kit;") + makefile(),
    }),
    ["error helper-not-fetched Makefile.PL:1"],
    /no-kit/,
  ],
]) {
  story(title, async ({ job }) => {
    const run = await job(dist, QUICK);
    expect(run.found).toEqual(found);
    expect(run.report.findings.map(({ message }) => message).join("\n")).toMatch(words);
  });
}

story("a warning from long before a failure is not its cause", async ({ job }) => {
  const run = await job(withBoom(["sub boom { $_[0] + 1 }"], [`ok ${BOOM};`, "fail;"]), QUICK);
  expect(run.found.filter((row) => row.startsWith("error"))).toEqual(["error test-failed t/boom.t:4"]);
});

story("an exception that ends the test from a subtest is not called caught", async ({ job }) => {
  const run = await job(withBoom(['sub boom { die "dry\\n" }'], [`subtest a => sub { pass; ${BOOM} };`]), QUICK);
  expect(run.found).toContain(`error test-died ${LIB}:2`);
  expect(run.report.findings.map(({ message }) => message).join()).not.toContain("caught");
});

story("a test that fails by hash order says so, with a seed that shows it", async ({ job }) => {
  // The first order of the two keys that the test meets is the one that it refuses.
  const test = dotT(
    'my %h = (apples => 1, pears => 1); my ($key) = keys %h; my $file = "$ENV{RUNNER_TEMP}/$key";',
    'mkdir $file if mkdir "$ENV{RUNNER_TEMP}/first";',
    "ok !-d $file;",
  );
  const run = await job(tally({ "t/top.t": test }), { ...QUICK, env: "PERL_HASH_SEED=0x1\nPERL_PERTURB_KEYS=0" });
  expect(run.found).toEqual(["error depends-on-hash-order t/top.t:4"]);
  expect(run.said("depends-on-hash-order")).toContain("PERL_HASH_SEED=0x1 ");
});
