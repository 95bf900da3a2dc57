import { expect } from "vitest";
import { BOOT, buildScript, dotT, LIB, makefile, pm, tally, tallyPm, tallyXs, text, xs } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

/** Each test file, and where its failure belongs. */
const FAULTS = {
  "t/is.t": [dotT("pass;", "is 1, 2, 'at t/words.t line 1.';"), "test-failed t/is.t:3"],
  "t/subtest.t": [
    dotT("subtest a => sub {", "subtest b => sub {", "ok 0, 'inner';", "};", "};"),
    "test-failed t/subtest.t:4",
  ],
  "t/test2.t": [
    text("use Test2::V0;", "subtest group => sub {", "is [1], [2], 'buffered';", "};", "done_testing;"),
    "test-failed t/test2.t:3",
  ],
  "t/helped.t": [dotT("use lib 't/lib'; use Checks;", "Checks::all();"), "test-failed t/lib/Checks.pm:3"],
  "t/die.t": [dotT("pass;", "open my $in, '<', $0; <$in>;", "die 'spilt';"), "test-died t/die.t:4"],
  "t/syntax.t": [dotT("pass;", "my $x = (1 2);"), "test-died t/syntax.t:3"],
  "t/croak.t": [dotT("use File::Temp 'tempfile';", "tempfile('no template');"), "test-died t/croak.t:3"],
  "t/undefined.t": [dotT("pass;", "no_such_sub();"), "test-died t/undefined.t:3"],
  "t/confess.t": [dotT("use Carp;", "sub deep { confess 'lost' }", "deep();"), "test-died t/confess.t:3"],
  "t/newline.t": [dotT("warn 'harmless';", 'die "plain words\\n";'), "test-died t/newline.t:3"],
  "t/caught.t": [
    text("use Test2::V0;", "subtest group => sub {", "die 'within';", "};", "done_testing;"),
    "test-failed t/caught.t:3",
  ],
  "t/signal.t": [dotT("pass;", "kill 'ABRT', $$;"), "test-signal t/signal.t:3"],
  "t/plan.t": [text("use Test::More;", "plan tests => 2;", "pass;", "warn 'no cause';"), "test-plan t/plan.t:2"],
  "t/noplan.t": [text("use Test::More;", "pass;"), "test-plan t/noplan.t"],
  "t/exit.t": [text('print "1..1\\nok 1\\n";', "exit 3;"), "test-exit t/exit.t:2"],
  "t/bare.t": [text('print "1..1\\n";', 'print "not ok 1 - by hand\\n";'), "test-failed t/bare.t:2"],
  "t/old.t": [text("use Test; plan tests => 1;", "ok 1, 2;"), "test-failed t/old.t:2"],
  "t/module.t": [dotT("use No::Such;"), "module-not-found t/module.t:2"],
  "t/command.t": [dotT("is system('no-such-tool', 1), 0;"), "command-not-found t/command.t:2"],
};
const SOUND = {
  "t/lib/Checks.pm": pm("Checks", "1", "use Test::More;", "sub all { ok 0, 'in a helper' }"),
  "t/calm.t": dotT(
    'warn "syntax error at lib/Text/Tally.pm line 1.\\n";',
    "TODO: { local $TODO = 'soon'; fail }",
    "SKIP: { skip 'no', 1 }",
  ),
};

for (const [title, changes, inputs] of [
  ["MakeMaker", {}, {}],
  ["MakeMaker in parallel", {}, { "test-jobs": 4 }],
  ["Module::Build", { "Build.PL": buildScript() }, {}],
  ["Module::Build with use_tap_harness", { "Build.PL": buildScript("use_tap_harness => 1") }, {}],
  ["prove", {}, { builder: "prove" }],
]) {
  story(`every way that a test fails lands on its line under ${title}`, async ({ job }) => {
    const tests = Object.fromEntries(Object.entries(FAULTS).map(([file, [code]]) => [file, code]));
    const run = await job(tally({ ...tests, ...SOUND, ...changes }), { ...QUICK, ...inputs });
    expect(run.found.sort()).toEqual(
      Object.values(FAULTS)
        .map(([, place]) => `error ${place}`)
        .sort(),
    );
    expect(run.report.tests).toMatchObject({ files: 21, todo: 1, skipped: 1 });
  });
}

const usedBy = (count, code) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`t/use${index}.t`, dotT(code, "pass;")]));
const generator = text(
  "open my $out, '>', shift or die;",
  "print $out <<'END';",
  "package Text::Table;",
  "sub size { $undeclared::x->nope }",
  "1;",
  "END",
);

for (const [title, dist, expected, words, options] of [
  [
    "one compile error seen by many tests",
    tally({
      [LIB]: tallyPm("sub f { $oops }"),
      ...usedBy(3, "use Text::Tally;"),
      "t/ok.t": dotT("use_ok 'Text::Tally';", "can_ok 'Text::Tally', 'absent';"),
    }),
    `perl-error ${LIB}:2`,
    /\$oops.* at lib\/Text\/Tally.pm line 2[\s\S]*Seen in/,
  ],
  ["BAIL_OUT", tally({ "t/a.t": dotT("pass;", "BAIL_OUT 'no database';") }), "test-bailout t/a.t:3", /no database/],
  [
    "a die that more words follow",
    tally({ "t/a.t": text('END { warn "farewell\\n" } use Test::More;', "pass;", "die 'spilt';") }),
    "test-died t/a.t:3",
    /^spilt/,
  ],
  [
    "an error within a prerequisite",
    tally({ [LIB]: tallyPm("use Rude;", "Rude::go();") }),
    `test-died ${LIB}:3`,
    /go away/,
    { machine: { "lib/Rude.pm": pm("Rude", "1", "sub go { die 'go away' }") } },
  ],
  [
    "an error in a generated module",
    tally({
      "Table.pm.PL": generator,
      "Makefile.PL": makefile(
        "PL_FILES => { 'Table.pm.PL' => 'Table.pm' }",
        "PM => { 'Table.pm' => '$(INST_LIBDIR)/Table.pm' }",
      ),
      "t/words.t": dotT("use Text::Table;", "Text::Table::size();"),
    }),
    "test-died Table.pm.PL:4",
    /nope/,
  ],
  ["a generator that dies", tally({ "gen.PL": text("1;", "die 'no data';") }), "perl-error gen.PL:2", /^no data/],
  [
    "a Build.PL that does not compile",
    tally({ "Build.PL": text("use strict;", "my $x = ;") }),
    "perl-error Build.PL:2",
    /syntax error/,
  ],
  [
    "OS unsupported",
    tally({ "Makefile.PL": text("use strict;", 'die "OS unsupported\\n";') }),
    "configure-declined Makefile.PL:2",
    /OS unsupported/,
  ],
  ["a C error", tallyXs({ body: "RETVAL = m;" }), "c-error Tally.xs:11", /undeclared/],
  [
    "a C error under clang",
    tallyXs({ body: "RETVAL = m;" }, { "Makefile.PL": makefile("CC => 'clang'") }),
    "c-error Tally.xs:11",
    /undeclared identifier/,
  ],
  ["a missing header", tallyXs({ top: "#include <oilcan.h>" }), "missing-c-header Tally.xs:4", /development package/],
  ["a missing typemap", tallyXs({ type: "gadget" }), /^error xs-error Tally.xs:\d+$/, /gadget/],
  [
    "an undefined symbol",
    tallyXs({ top: "int elsewhere(int);", body: "RETVAL = elsewhere(n);" }),
    "link-error Tally.xs:4",
    /elsewhere/,
  ],
  [
    "a C error under XSMULTI",
    tally({ "Makefile.PL": makefile("XSMULTI => 1"), "lib/Text/Tally.xs": xs("Text::Tally", { body: "RETVAL = m;" }) }),
    "c-error lib/Text/Tally.xs:11",
    /undeclared/,
  ],
  [
    "a C error in a sub-build",
    tally({
      "Fast/Makefile.PL": "use ExtUtils::MakeMaker; WriteMakefile(NAME => 'Text::Fast', VERSION => 1);",
      "Fast/Fast.xs": xs("Text::Fast", { body: "RETVAL = m;" }),
    }),
    "c-error Fast/Fast.xs:11",
    /undeclared/,
  ],
  [
    "a C error under Module::Build",
    tally({
      "Build.PL": buildScript(),
      [LIB]: tallyPm(BOOT),
      "lib/Text/Tally.xs": xs("Text::Tally", { body: "RETVAL = m;" }),
    }),
    "c-error lib/Text/Tally.xs:11",
    /undeclared/,
  ],
  [
    "an XS version mismatch",
    tallyXs({}, { "Makefile.PL": makefile("XS_VERSION => '0.30'") }),
    `xs-version-mismatch ${LIB}:2`,
    /XS_VERSION/,
  ],
  [
    "a postamble with spaces for a tab",
    tally({ "Makefile.PL": `${makefile()}sub MY::postamble { "x:\\n        true\\n" }` }),
    "wrong-make Makefile.PL",
    /tab/,
  ],
  [
    "PREFIX in Makefile.PL",
    tally({ "Makefile.PL": makefile("PREFIX => '/opt'") }),
    "prefix-conflict Makefile.PL",
    /PREFIX/,
  ],
]) {
  story(`${title} is one finding in the repository's file`, async ({ job }) => {
    const run = await job(dist, QUICK, options);
    expect(run.found).toEqual([typeof expected === "string" ? `error ${expected}` : expect.stringMatching(expected)]);
    expect(run.said(run.report.findings[0].code)).toMatch(words);
  });
}

story("an exception that an assertion got is pointed at where it was thrown", async ({ job }) => {
  const catches = dotT("use Text::Tally;", "eval { Text::Tally::boom() };", "is $@, '';");
  const run = await job(tally({ [LIB]: tallyPm("sub boom { die 'bang' }"), "t/catch.t": catches }), QUICK);
  expect(run.found).toEqual([`error perl-error ${LIB}:2`, "error test-failed t/catch.t:4"]);
});

story("a script that a test runs and that dies is annotated too", async ({ job }) => {
  const runs = dotT("is system($^X, 'blib/script/tally'), 0;");
  const run = await job(
    tally({
      "Makefile.PL": makefile("EXE_FILES => ['bin/tally']"),
      "bin/tally": text("#!perl", "die 'bang';"),
      "t/run.t": runs,
    }),
    QUICK,
  );
  expect(run.found).toEqual(["error perl-error bin/tally:2", "error test-failed t/run.t:2"]);
});
