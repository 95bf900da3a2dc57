import { expect, test } from "vitest";
import { retiredCode } from "../../../src/perl/source/retired.ts";
import { tokenise } from "../../../src/perl/source/tokens.ts";

const found = (code) => retiredCode(tokenise(`use warnings; ${code}`)).map(({ effect, since }) => `${effect} ${since}`);

test.each([
  ["f() if !$x =~ /a/;", "warns 5.042"],
  ["f() if !$h{a}[0] eq 'a';", "warns 5.042"],
  ["f() if !$self->size(1)->{n} == 2;", "warns 5.042"],
  ["f() if !size($x) > 2;", "warns 5.042"],
  ["my @spin = qw(- \\ | /);", "warns 5.044"],
  ["use v5.14; { use v5.20; }", "warns 5.04"],
  ["use v5.14; use 5.010;", "refuses 5.04"],
  ["use v5.36; use v5.40;", "refuses 5.04"],
  ["sub f { my $n if 0; $n++ }", "refuses 5.03"],
  ["$[ = 1;", "refuses 5.03"],
  ["local $* = 1;", "refuses 5.03"],
  ["local $/ = \\0;", "dies 5.028"],
  ["my $file = POSIX::tmpnam();", "dies 5.026"],
  ["sub f { goto IN if $x; while ($y) { f(); IN: g() } }", "dies 5.044"],
])("%s is found", (code, expected) => expect(found(code)).toEqual([expected]));

test.each([
  "f() if !($x =~ /a/);",
  "f() if !!$x == 1;",
  "f() if !$x == !$y;",
  "f() if !$x eq (!$y);",
  "f() if !$x <=> 1;",
  "f() if !$x && $y == 1;",
  "f() if !grep { $_ == 1 } @x;",
  "f() if !exists $h{$x == 1};",
  "f() if $! == 2;",
  "no warnings 'precedence'; f() if !$x == 1;",
  "my @x = qw(a\\b c);",
  "{ use v5.14; } use v5.20;",
  "use v5.14; use 5.014002;",
  "use 5.006; use v5.14;",
  "$[ = 0; $ref->$* = 1;",
  "my $file = eval { POSIX::tmpnam() };",
  "while ($x) { goto OUT if $y } OUT: f();",
  "if ($x) { goto B } elsif ($y) { f() } else { B: g() }",
  "sub leave { goto END } { leave(); END: f() }",
  "sub a { goto X; X: 1 } sub b { { X: 1 } }",
  "# !$x == 1\nprint '!$x == 1';",
])("%s is left alone", (code) => expect(found(code)).toEqual([]));

test("a semicolon may be the delimiter of a substitution", () => {
  expect(found("$x =~ s;/a;;; f() if !$x == 1;")).toEqual(["warns 5.042"]);
});
