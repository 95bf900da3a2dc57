import { expect, test } from "vitest";
import { COMPUTED_VERSION, extendsBuild, selfContainedLoads } from "../../src/perl/self-contained.ts";
import { buildScript, makefile } from "../support/perl.js";

test.each([
  makefile(
    "PREREQ_PM => { 'Time::Local' => 0 }",
    "META_MERGE => { resources => { homepage => 'https://example.org/open' } }",
  ),
  buildScript("test_requires => { 'Test::More' => '0.88' }"),
  "use 5.008; use strict;\n# open a file\n",
  "eval { ExtUtils::MakeMaker->VERSION(6.64) }; $x = 1 if $^O eq 'MSWin32' || $] < 5.010 || $ENV{PURE} || -f 'META.yml';",
  "on runtime => sub { requires 'Moo', '2' };",
])("only declares: %s", (text) => {
  expect(selfContainedLoads(text)).toBeDefined();
});

test.each([
  "open my $in, '<', $file;",
  "my $flags = `pkg-config --libs z`;",
  "use Devel::CheckLib;",
  "eval { require JSON::XS };",
  'eval "use $module";',
  "do './maint/Makefile.PL.include';",
  "require './lib/Foo.pm';",
  "use lib 'inc';",
  "-e '/usr/include/z.h'",
  "-x $compiler",
  "LIBS => ['-lz']",
  "INC => '-I../src'",
  "VERSION => time",
  "auto_features => {}",
])("looks around: %s", (text) => {
  expect(selfContainedLoads(text)).toBeUndefined();
});

test("steps of its own, and a version that is computed", () => {
  const scripts = [
    makefile("PREREQ_PM => {}"),
    makefile("PL_FILES => {}"),
    "sub MY::postamble {}",
    makefile("PM => {}"),
  ];
  expect(scripts.map(extendsBuild)).toEqual([false, true, true, true]);
  const lines = ["our $VERSION = '1.0';", "use version; our $VERSION = qv(1);", "$VERSION = do { require V; $V::V };"];
  expect(lines.map((line) => COMPUTED_VERSION.test(line))).toEqual([false, false, true]);
});
