import { expect, test } from "vitest";
import { scanPerl } from "../../../src/perl/source/loads.ts";

const needed = (source) =>
  scanPerl(source).loads.flatMap(({ name, optional }) =>
    optional || /^(parent|base|Test::\w+)$/.test(name) ? [] : name,
  );

test.each([
  ["use A; no B 1.2 qw(x); require C; require 'D/E.pm'; use_ok('F');", "A B C D::E F"],
  ["use parent qw(A B); use base 'C'; use parent -norequire, 'D';", "A B C"],
  ["# use A;\n=pod\n\nuse B;\n\n=cut\nuse C;\n__END__\nuse D;", "C"],
  ["print <<E, <<~'F';\nuse A;\nE\n  use B;\n  F\nuse C;", "C"],
  ["my $s = 'use A;'; q{ {;use B;} }; s/;use C;/'/g; y{a}{'}; m#'#; use D;", "D"],
  ["my $half = $n / 2; use A; $n / 3; split /'/, $x; use B; $#x; $h{s} = $h{y}; -s $f; use C;", "A B C"],
  ["$x->require(1); my %h = (use => 1, require => 2); print $'; use A;", "A"],
  ["eval { require A }; eval 'use B'; eval { 1 } and require C; try { require D }; require E;", "E"],
  ["require A if $x; if ($h{k}) { require B } else { require C } require D or die;", "D"],
  ["if ($x) { use A; } sub f { return unless $x; require B } sub g { require C }", "A C"],
  ["my %by = (yaml => sub { require A }); subtest(x => sub { require B });", "B"],
  ["BEGIN { plan skip_all => 'x' unless eval { require A } } use A; use B;", ""],
  ["use A; use Test::Requires 'B'; use B;", "A"],
  ["sub skip { 1 } $it->skip; require A;", "A"],
  [`require './t/a.pl'; do "$Bin/b.pl";`, "./t/a.pl ./b.pl"],
  ["use if $^O eq 'MSWin32', 'A';", "if"],
  ["SKIP: { skip 'x', 1 unless $y; require A } require B;", "B"],
  [
    "`one --x`; system('two', 1); qx{three}; open my $p, '-|', 'four'; `$x five`; do 't/x.pl';",
    "one two three four t/x.pl",
  ],
])("%j needs %j", (source, names) => {
  expect(needed(source).join(" ")).toBe(names);
});

test("lines, packages, the file's own Perl, and changes to @INC", () => {
  expect(scanPerl("package P;\n'a\nb';\nuse v5.14;\nuse A;")).toMatchObject({
    loads: [{ name: "A", line: 5 }],
    packages: ["P"],
    perl: 5.014,
  });
  const sources = [
    "use lib '.';",
    'use lib "$Bin/..";',
    "BEGIN { push @INC, '.' }",
    "use lib 't/lib';",
    'use lib "$Bin/lib";',
  ];
  expect(sources.map((source) => scanPerl(source).extendsInc)).toEqual([true, true, true, false, false]);
});
