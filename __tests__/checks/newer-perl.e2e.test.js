import { expect } from "vitest";
import { CONTENTS, oldPm } from "../support/contents.js";
import { dotT, LIB, makefile, tally, text } from "../support/perl.js";
import { story } from "../support/test.js";

const on = (perl, code, changes = {}) =>
  tally({
    "Makefile.PL": makefile(`MIN_PERL_VERSION => '${perl}'`, "TEST_REQUIRES => { 'Test::More' => '0.88' }"),
    [LIB]: oldPm("Text::Tally", ...code),
    ...changes,
  });

story("newer syntax and functions are each reported once, on their line", async ({ job }) => {
  const code = ["sub a { $_[0] // 1 }", "sub b { $_[0] =~ s/a/b/r }", "use POSIX 'lround';", "sub c { $_[0] // 2 }"];
  const others = {
    "lib/Text/Tally/Z.pm": oldPm("Text::Tally::Z", "sub a { $_[0] // 1 }"),
    "t/a.t": dotT("is [1]->@*, 1;"),
  };
  const run = await job(on("5.008001", code, others), CONTENTS);
  expect(run.found).toEqual([
    `warning syntax-too-new ${LIB}:2`,
    `warning syntax-too-new ${LIB}:3`,
    `warning function-too-new ${LIB}:4`,
    "warning syntax-too-new t/a.t:2",
  ]);
  expect(run.said("syntax-too-new")).toMatch(
    /5\.10\.0, .* 5\.8\.1\. It is in 1 more file.*MIN_PERL_VERSION => '5\.010' in Makefile/s,
  );
  expect(run.code).toBe(0);
});

story("a `use VERSION` above the minimum is the one finding for all that it allows", async ({ job }) => {
  const run = await job(on("5.010", ["use v5.14;", "sub a { $_[0] =~ s/a/b/r }"]), CONTENTS);
  expect(run.found).toEqual([`warning minimum-perl-low ${LIB}:2`]);
  expect((await job(on("5.010", ["use 5.010001;"]), CONTENTS)).found).toEqual([`notice minimum-perl-low ${LIB}:2`]);
});

story("code that an old Perl never meets is no finding", async ({ job }) => {
  const code = [
    "require Text::Tally::New if $] >= 5.014;",
    String.raw`sub a { $] >= 5.010 ? $_[0] =~ /a\Kb/ : eval '$_[0] // 1' }`,
  ];
  const others = {
    "lib/Text/Tally/New.pm": oldPm("Text::Tally::New", "use v5.14; use Text::Tally::Newer;"),
    "lib/Text/Tally/Newer.pm": oldPm("Text::Tally::Newer", "sub a { ... }"),
    "t/new.t": dotT("BEGIN { plan skip_all => 'old' if $] < 5.010 }", "use 5.010; ok undef // 1;"),
    "t/helped.t": dotT("use lib 't/lib'; use Gate;", "ok undef // 1;"),
    "t/lib/Gate.pm": text("package Gate;", "sub import { Test::More::plan(skip_all => 'old') if $] < 5.010 }", "1;"),
    "xt/author.t": dotT("ok undef // 1;"),
  };
  expect((await job(on("5.008001", code, others), CONTENTS)).found).toEqual([]);
});

story("a skip at run time comes too late for syntax, and the main module may state the minimum", async ({ job }) => {
  const late = dotT("plan skip_all => 'old' if $] < 5.010;", "ok undef // 1;");
  const run = await job(
    tally({ [LIB]: oldPm("Text::Tally", "use 5.008;"), "t/words.t": undefined, "t/late.t": late }),
    CONTENTS,
  );
  expect(run.found).toEqual(["warning syntax-too-new t/late.t:3"]);
});

story("what an old Perl gets by without is only a notice", async ({ job }) => {
  const code = ["sub a { delete local $ENV{A} }", "sub b { $_[0] && warnings::fatal_enabled('io') }"];
  const found = [`notice syntax-too-new ${LIB}:2`, `notice function-too-new ${LIB}:3`];
  expect((await job(on("5.008001", code), CONTENTS)).found).toEqual(found);
});

story("a construct that one module probes for may be used by the others", async ({ job }) => {
  const user = { "lib/Text/Tally/Wide.pm": oldPm("Text::Tally::Wide", "sub a { pack 'q<', 1 }") };
  const found = async (...code) => (await job(on("5.008001", code, user), CONTENTS)).found;
  expect(await found("use constant WIDE => eval { pack 'q<', 1 };")).toEqual([]);
  expect(await found()).toEqual(["warning syntax-too-new lib/Text/Tally/Wide.pm:2"]);
});

story("the configure script's own `use VERSION` counts, and an optional module gets a notice", async ({ job }) => {
  const dist = on("5.008001", ["require Text::Tally::Extra if $ENV{EXTRA};"], {
    "lib/Text/Tally/Extra.pm": oldPm("Text::Tally::Extra", "sub a { ... }", "sub b { $_[0] // 1 }"),
  });
  const run = await job({ ...dist, "Makefile.PL": `use 5.010;\n${dist["Makefile.PL"]}` }, CONTENTS);
  expect(run.found).toEqual([
    "warning minimum-perl-low Makefile.PL:1",
    "notice syntax-too-new lib/Text/Tally/Extra.pm:2",
  ]);
});
