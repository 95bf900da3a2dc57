import { expect } from "vitest";
import { buildScript, dotT, LIB, makefile, tally, tallyPm, tallyXs, text } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

const INI = [
  "name = Text-Tally",
  "version = 0.31",
  "abstract = counts",
  "author = The authors",
  "license = MIT",
  "copyright_holder = The authors",
];
const dzil = (...rows) => tally({ "Makefile.PL": undefined, MANIFEST: undefined, "dist.ini": text(...rows) });

for (const [title, dist, expected, words] of [
  [
    "bad POD",
    tally({
      [LIB]: tallyPm("", "=head1 NAME", "", "=itme one", "", "=cut", ""),
      "t/pod.t": text("use Test::Pod;", "all_pod_files_ok();"),
    }),
    `test-failed ${LIB}:5`,
    /^(?![\s\S]*blib)[\s\S]*=itme/,
  ],
  [
    "a sub without POD",
    tally({
      [LIB]: tallyPm("sub lines { 1 }", "", "=head2 words", "", "Counts.", "", "=cut", ""),
      "t/pod.t": text("use Test::Pod::Coverage;", "all_pod_coverage_ok();"),
    }),
    `test-failed ${LIB}:2`,
    /lines has no POD/,
  ],
  ...[4, 1, 5].map((verbose) => [
    `a Perl::Critic violation at verbosity ${verbose}`,
    tally({
      [LIB]: tallyPm("", "sub nothing { return undef }"),
      "t/critic.t": dotT(
        `use Test::Perl::Critic -verbose => ${verbose}, -exclude => ['Strict'];`,
        `critic_ok('${LIB}');`,
      ),
    }),
    `test-failed ${LIB}:3`,
    /explicit "undef"/,
  ]),
  [
    "an error in inlined C",
    tally({ [LIB]: tallyPm("use Inline C => <<'END';", "int one() {", "  return uno;", "}", "END") }),
    `c-error ${LIB}:4`,
    /uno/,
  ],
  [
    "a module that ends in a false value",
    tally({ [LIB]: `${tallyPm()}our $n = 0;\n\n__END__\n` }),
    `test-died ${LIB}:4`,
    /true value/,
  ],
  [
    "a VERSION_FROM that names no file",
    tally({
      "Makefile.PL": text(
        "use ExtUtils::MakeMaker;",
        "WriteMakefile(NAME => 'Text::Tally',",
        "VERSION_FROM => 'lib/Tally.pm');",
      ),
    }),
    "perl-error Makefile.PL:3",
    /lib\/Tally.pm/,
  ],
  [
    "a module_name that names no file",
    tally({ "Build.PL": `\n${buildScript().replace("Text::Tally", "Text::Taly")}` }),
    /Build.PL:2$/,
    /Taly/,
  ],
  [
    "a line of dist.ini that does not parse",
    dzil(...INI, "[GatherDir", "[MakeMaker]"),
    "perl-error dist.ini:7",
    /GatherDir/,
  ],
  ["a key that dist.ini has twice", dzil("license = MIT", ...INI, "[GatherDir]"), "perl-error dist.ini:1", /license/],
  ["a name in Latin-1", tally({ "t/name.t": dotT("use utf8;", "fail 'größe';") }), "test-failed t/name.t:3", /größe/],
]) {
  story(`${title} lands on its line`, async ({ job }) => {
    const run = await job(dist, QUICK);
    expect(run.found).toEqual([typeof expected === "string" ? `error ${expected}` : expect.stringMatching(expected)]);
    expect(run.report.findings[0].message).toMatch(words);
  });
}

story("a passing run points out Perl's own warnings, and no others", async ({ job }) => {
  const module = tallyPm("sub sum { $_[0] + 1 }", "sub moan { warn 'meant' }", "sub quiet { $_[0] . '' }");
  const provokes = dotT(
    "use Text::Tally;",
    "Text::Tally::sum(undef) for 1, 2;",
    "Text::Tally::moan();",
    "local $SIG{__WARN__} = sub { };",
    "ok !Text::Tally::quiet(undef);",
  );
  const run = await job(tally({ [LIB]: module, "t/warns.t": provokes }), QUICK);
  expect([run.code, run.found]).toEqual([0, [`notice perl-warning ${LIB}:2`]]);
  expect(run.said("perl-warning")).toMatch(
    /^Use of uninitialized value.* at lib\/Text\/Tally.pm line 2.\nSeen in t\/warns.t/,
  );
});

story(
  "a passing build points out an implicit declaration and a misspelt key, and no matter of style",
  async ({ job }) => {
    const fields = [
      "PREREQ => {}",
      "OPTIMIZE => '-Wall -Wextra -Wno-error=implicit-function-declaration'",
      "OBJECT => '$(O_FILES)'",
    ];
    const changes = {
      "Makefile.PL": makefile(...fields),
      "double.c": "int doubled(int n) { int unused; return 2 * n; }\n",
    };
    const run = await job(tallyXs({ body: "RETVAL = doubled(n);" }, changes), QUICK);
    expect([run.code, run.found]).toEqual([
      0,
      ["warning unknown-configure-key Makefile.PL:2", "warning c-warning Tally.xs:11"],
    ]);
  },
);

story("tests see no variable of the harness that the user did not set", async ({ job }) => {
  const run = await job(
    tally({
      "t/env.t": dotT("is join(' ', grep /^(HARNESS_(OPTIONS|PERL_SWITCHES|SUBCLASS)|DIST_BUILD_RE)/, keys %ENV), '';"),
    }),
    QUICK,
  );
  expect([run.code, run.found]).toEqual([0, []]);
});
