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
  makefile(
    "ABSTRACT => 'compute time'",
    "PREREQ_PM => { 'File::stat' => 0, open => 0 }",
    "LIBS => [''] # e.g. '-lm'\n",
  ),
  "my $mm_ver = eval $ExtUtils::MakeMaker::VERSION; my @scripts = (glob('bin/*'), <script/*.pl>);",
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
  "eval q{ require Foo };",
  "glob '/usr/lib/*.so'",
  "my $text = <<END;\n@{[ `date` ]}\nEND\n",
  "CORE::open(my $in, $file)",
  "auto_features => {}",
])("looks around: %s", (text) => {
  expect(selfContainedLoads(text)).toBeUndefined();
});

test("steps of its own, and a version that is computed", () => {
  const scripts = [
    makefile("PREREQ_PM => {}", "PL_FILES => {}"),
    makefile("PL_FILES => { a => 1 }"),
    "sub MY::postamble {}",
    makefile("PM => $map"),
  ];
  expect(scripts.map(extendsBuild)).toEqual([false, true, true, true]);
  const lines = ["our $VERSION = '1.0';", "use version; our $VERSION = qv(1);", "$VERSION = do { require V; $V::V };"];
  expect(lines.map((line) => COMPUTED_VERSION.test(line))).toEqual([false, false, true]);
});
