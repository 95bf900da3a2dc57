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
  ["use Moo; extends 'A'; with qw(B C), 'D' => { -excludes => 'E' }; with('F');", "Moo A B C D F"],
  ["use Moose; with 'A' if $x; with map { \"B::$_\" } 'C'; with 'D::' . $x; $o->with('E');", "Moose"],
  ["use Sugar; with 'A::B'; with 'gravy';", "Sugar A::B"],
  ["use Object::Pad; class K :isa(A) :does(B) { inherit C; apply D; field $x :isa(Int); }", "Object::Pad A B C D"],
  [
    "use Mojo::Base 'A', -signatures; use Mojo::Base -base; use aliased 'B' => 'C';",
    "Mojo::Base A Mojo::Base aliased B",
  ],
  ["use_module('A')->new; load_class 'B'; use_module($x); load 'C'; use Module::Load; load 'D';", "A B Module::Load D"],
  ["BEGIN { unless ($ok) { print '1..0'; exit } } use A;", ""],
  ["use Test::More $Config{x} ? (tests => 1) : (skip_all => 'no'); use A;", ""],
  ["use if $] < 5.010, 'Test::More', skip_all => 'old'; use A;", "if"],
  ["use Test::More; plan skip_all => 'no' if $x; use A;", "A"],
  ["require_ok 'blib/script/x';", "blib/script/x"],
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

test("`class` and `role` declare a package, as `package` does", () => {
  const source =
    "class A; class B 1.0 { } class C :isa(A) { } role D { } $o->class; my %h = (class => 1); class E => 1;";
  expect(scanPerl(source).packages).toEqual(["A", "B", "C", "D"]);
});

test("only a `require VERSION` that always runs is the file's own Perl", () => {
  const sources = [
    "require 5.010;",
    "eval { require 5.010 };",
    "require 5.010 if $x;",
    "sub f { require 5.010 }",
    "no 5.010;",
  ];
  expect(sources.map((source) => scanPerl(source).perl)).toEqual([5.01, 0, 0, 0, 0]);
});

test("a version is asked for by `use`, or by a call that always runs", () => {
  const source = "use A 1.2 qw(x); use B 3 => 4; require C; C->VERSION('2.0'); use D; eval { D->VERSION(9) };";
  expect(scanPerl(source).loads.flatMap(({ name, version }) => (version ? `${name} ${version}` : []))).toEqual([
    "A 1.2",
    "C 2.0",
  ]);
});
