import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { applyEdits, asBytes } from "../../src/edits/apply.ts";
import { isOldPlusNew } from "../../src/edits/expected-prereqs.ts";
import { unifiedDiff } from "../../src/edits/unified-diff.ts";
import { plant, text } from "../support/perl.js";

const need = (module, version, phase = "runtime") => ({ kind: "declare", module, version, phase });
const inTests = (module, version) => need(module, version, "test");

/** The file after the edits, or undefined when they are refused. Making them again must change nothing. */
function edited(style, before, edits, minimumPerl = 0) {
  const apply = (source) => applyEdits(edits, { read: () => source, stylesFor: () => [style], minimumPerl });
  const result = apply(before);
  const after = result && (result.files[0]?.after ?? before);
  if (after !== undefined) expect(apply(after)?.files ?? []).toEqual([]);
  return after;
}

/** Each line of `diff` starts with a space, or with - or + where the edits remove or add it. */
function expectDiff(style, edits, diff, minimumPerl) {
  const side = (other) => text(...diff.filter((line) => !line.startsWith(other)).map((line) => line.slice(1)));
  expect(edited(style, side("+"), edits, minimumPerl)).toBe(side("-"));
}

// biome-ignore format: one row a line
const DIFFS = [
  ["a sorted, aligned list stays so", "Makefile.PL", [need("Moo"), need("Carp", "1.10")], [
    " WriteMakefile(",
    "     NAME      => 'A',",
    "     PREREQ_PM => {",
    '-        "Carp"       => 0, # croak',
    '+        "Carp"       => "1.10", # croak',
    '+        "Moo"        => 0,',
    "         # For first.",
    '         "Text::Wrap" => 0,',
    "     },",
    " );"]],
  ["a last item with no comma is not touched", "Makefile.PL", [need("Try::Tiny")], [
    " WriteMakefile(NAME => 'A', PREREQ_PM => {",
    "+\tTry::Tiny=>0,",
    " \t# Old.",
    " \tTest::More=>0",
    " });"]],
  ["a list on one line stays on one line", "Makefile.PL", [need("Moo", "2")], [
    "-WriteMakefile(NAME => 'A', PREREQ_PM => { Carp => 0 });",
    "+WriteMakefile(NAME => 'A', PREREQ_PM => { Carp => 0, Moo => '2' });"]],
  ["a list in a variable is followed", "Makefile.PL", [need("Moo")], [
    "-my %needs = ('Carp' => '0');",
    "+my %needs = ('Carp' => '0', 'Moo' => '0');",
    " WriteMakefile(NAME => 'A', PREREQ_PM => \\%needs);"]],
  ["arguments behind a test of MakeMaker's version are used", "Makefile.PL", [inTests("Test::Deep"), need("perl", "5.010")], [
    " my %args = (NAME => 'A',",
    "-  ($mm >= 6.64 ? (TEST_REQUIRES => {}) : ()));",
    "+  ($mm >= 6.64 ? (TEST_REQUIRES => { 'Test::Deep' => 0 }) : ()));",
    "-$args{MIN_PERL_VERSION} = '5.8.8' if $mm >= 6.48;",
    "+$args{MIN_PERL_VERSION} = '5.10.0' if $mm >= 6.48;"], 5.008008],
  ["a new TEST_REQUIRES asks for a MakeMaker that knows it", "Makefile.PL", [inTests("Test::Deep")], [
    " WriteMakefile(",
    "   NAME => 'A',",
    "+  TEST_REQUIRES => {",
    "+    'Test::Deep' => 0,",
    "+  },",
    "+  CONFIGURE_REQUIRES => {",
    "+    'ExtUtils::MakeMaker' => '6.64',",
    "+  },",
    " );"], 5.008],
  ["the highest minimum wins, and makes a core module's declaration needless", "Makefile.PL",
    [{ ...need("HTTP::Tiny"), coreSince: 5.013009 }, need("perl", "5.020"), need("perl", "5.010"), inTests("Kit")], [
    "-WriteMakefile(NAME => 'A', MIN_PERL_VERSION => 5.008);",
    "+WriteMakefile(NAME => 'A', MIN_PERL_VERSION => '5.020', TEST_REQUIRES => { 'Kit' => 0 });"], 5.008],
  ["a misspelt key is corrected before its list is extended", "Makefile.PL",
    [need("Moo"), { kind: "rename-key", from: "PREREQS", to: "PREREQ_PM" }], [
    "-WriteMakefile(NAME => 'A', 'PREREQS'    => { Carp => 0 });",
    "+WriteMakefile(NAME => 'A', 'PREREQ_PM'  => { Carp => 0, Moo => 0 });"]],
  ["Module::Build's own requires is told from META's", "Build.PL", [need("Moo"), inTests("Moo"), need("perl", "5.010")], [
    " Module::Build->new(",
    "     meta_merge => { prereqs => { develop => { requires => { Moose => 0 } } } },",
    "     module_name => 'A',",
    "+    requires => {",
    "+        'perl' => '5.010',",
    "+        'Moo' => 0,",
    "+    },",
    " )->create_build_script;"]],
  ["Module::Install gets statements like its others", "Module::Install", [need("Moo"), inTests("Kit", "2"), need("perl", "5.010")], [
    " use inc::Module::Install;",
    "-perl_version('5.006');",
    "+perl_version('5.010');",
    " requires('Carp' => 0);",
    "+requires('Moo' => 0);",
    "+test_requires('Kit' => '2');",
    " if ($^O eq 'MSWin32') { requires('Win32' => 0) }",
    " WriteAll;"]],
  ["a cpanfile's phases are kept apart", "cpanfile", [need("Moo"), inTests("Test::More", "0.88"), need("Kit", "2", "build")], [
    ' requires "Carp";',
    '+requires "Moo";',
    ' feature x => sub { requires "Moo" };',
    " on test => sub {",
    '-  requires "Test::More";',
    '+  requires "Test::More", "0.88";',
    " };",
    "+",
    "+on build => sub {",
    '+  requires "Kit", "2";',
    "+};"]],
  ["dist.ini gets a line or a section", "dist.ini", [need("Moo"), need("Carp", "1.2"), inTests("Kit")], [
    " [Prereqs / RuntimeRecommends]",
    " Moo = 0",
    " [Prereqs]",
    "-Carp       = 0 ; croak",
    "+Carp       = 1.2 ; croak",
    "+Moo        = 0",
    " Text::Wrap = 0",
    " ",
    " [@Basic]",
    "+",
    "+[Prereqs / TestRequires]",
    "+Kit = 0"]],
  ["MANIFEST gets a name beside its folder's files", "MANIFEST", [
    { kind: "manifest", add: "lib/A/B c.pm" }, { kind: "manifest", add: "t/b.t" }, { kind: "manifest", drop: "Makefile" },
    { kind: "manifest", drop: "readme", add: "README" }], [
    " Makefile.PL",
    "-Makefile",
    " t/a.t",
    "+t/b.t",
    " t/c.t",
    " lib/A.pm",
    "+'lib/A/B c.pm'",
    "-readme   Read this first",
    "+README   Read this first"]],
  ["use lib comes before the statement that loads the file", "", [{ kind: "use-lib", file: "t/a.t", loaded: "t/Util.pm" }], [
    " #!perl",
    " use strict; # t::Util is ours",
    "+use lib '.';",
    " BEGIN {",
    "   use_ok('t::Util');",
    " }"]],
  ["only a perl that is run becomes $^X", "", [{ kind: "own-perl", file: "t/a.t" }], [
    "-system 'perl', '-e1';",
    "+system $^X, '-e1';",
    "-system(qw(perl -c x));",
    "+system($^X, qw(-c x));",
    '-my $out = `perl $script` . system("perl $x");',
    '+my $out = `"$^X" $script` . system(qq{"$^X" $x});',
    "-open my $in, '-|', 'perl', 'x';",
    "+open my $in, '-|', $^X, 'x';",
    " is $name, 'perl'; $shell->system('perl', 1); system 'perl -e \"print $x\"'; `perldoc x`;"]],
];

test.each(DIFFS)("%s", (_title, style, edits, diff, minimumPerl) => expectDiff(style, edits, diff, minimumPerl));

// biome-ignore format: one row a case
test.each([
  ["a computed list", "Makefile.PL", "WriteMakefile(NAME => 'A', PREREQ_PM => { map { $_ => 0 } @needs });", need("Moo")],
  ["a computed version", "Makefile.PL", "WriteMakefile(NAME => 'A', PREREQ_PM => { Moo => $least });", need("Moo", "2")],
  ["a range", "cpanfile", "requires 'Moo', '>= 1, < 3';", need("Moo", "2")],
  ["a list for one system", "Makefile.PL", "WriteMakefile(NAME => 'A', $^O ne 'VMS' ? (PREREQ_PM => {}) : ());", need("Moo")],
  ["a generated script", "Makefile.PL", "# Note: this file was auto-generated by a tool\nWriteMakefile(NAME => 'A');", need("Moo")],
  ["a generated MANIFEST", "", "# This file was automatically generated by Dist::Zilla.\nREADME\n", { kind: "manifest", add: "x" }],
  ["a key that is there in both spellings", "", "f(LICENCE => 1, LICENSE => 2)", { kind: "rename-key", from: "LICENCE", to: "LICENSE" }],
  ["installed code", "", "require 'x.pl';", { kind: "use-lib", file: "lib/A.pm", loaded: "x.pl" }],
  ["a test that sets PATH", "", "$ENV{PATH} = $bin; system 'perl', 1;", { kind: "own-perl", file: "t/a.t" }],
  ["a test in taint mode", "", "#!perl -wT\nsystem 'perl', 1;", { kind: "own-perl", file: "t/a.t" }],
  ["UTF-16", "cpanfile", "\xff\xfer\0e\0", need("Moo")],
])("%s is not edited", (_title, style, before, edit) => expect(edited(style, before, [edit])).toBeUndefined());

test("a file keeps its byte-order mark, its bytes and each line's end", () => {
  const before = "\xef\xbb\xbf# Andr\xe9\nrequires 'Carp';\r\nrequires 'Zed';";
  expect(edited("cpanfile", before, [need("Moo")])).toBe(before.replace("\r\n", "\r\nrequires 'Moo';\r\n"));
  expect(edited("", "#!perl\r\nprint;\r\n", [{ kind: "shebang", file: "bin/x" }])).toBe("#!perl\nprint;\r\n");
});

test("git applies the diff, whatever the names, the bytes and the line ends", () => {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "patch-"));
  onTestFinished(() => fs.rmSync(dir, { recursive: true }));
  const files = ["t/a b.t", 't/"é".t'].map((file) => ({
    file,
    before: asBytes("é\r\nlast"),
    after: asBytes("é\r\nnew\r\nlast\n"),
  }));
  plant(dir, Object.fromEntries(files.map(({ file }) => [`sub/${file}`, "é\r\nlast"])));
  execFileSync("git", ["apply", "--whitespace=nowarn"], {
    cwd: dir,
    input: Buffer.from(unifiedDiff(files, "sub"), "latin1"),
  });
  for (const { file, after } of files) expect(fs.readFileSync(path.join(dir, "sub", file), "latin1")).toBe(after);
});

test("the proof wants the old prerequisites, the new ones and no others", () => {
  const of = (...items) =>
    items.map(([module, range = "0", phase = "runtime"]) => ({ module, range, phase, relation: "requires" }));
  const holds = (...after) => isOldPlusNew(of(["Carp", "1.2"]), of(...after), [need("Moo", "2")]);
  expect(holds(["Carp", ">= 1.2"], ["Moo", "2"])).toBe(true);
  expect(holds(["Moo", "2"])).toBe(false);
  expect(holds(["Carp", "0"], ["Moo", "2"])).toBe(false);
  expect(holds(["Carp", "1.2"], ["Moo", "1"])).toBe(false);
  expect(holds(["Carp", "1.2"], ["Moo", "2", "test"])).toBe(false);
  expect(holds(["Carp", "1.2"], ["Moo", "2"], ["Kit"])).toBe(false);
});
