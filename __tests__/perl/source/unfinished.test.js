import { expect, test } from "vitest";
import { UnfinishedCode } from "../../../src/perl/source/unfinished.ts";
import { text } from "../../support/perl.js";

const code = (...rows) => new UnfinishedCode(text(...rows));

test("the block without a closing brace is the one that the indentation leaves", () => {
  const rest = ["sub b {", "  1;", "}"];
  expect(code("sub a {", "  if ($x", "      && $y) {", "    f();", "  g();", "}", ...rest).unclosedBlock()).toBe(3);
  expect(code("sub a {", "  for (@x) {", "    f();", "}", ...rest).unclosedBlock()).toBe(2);
  expect(code("sub a {", "  if ($x) { f() }", ...rest).unclosedBlock()).toBe(1);
  expect(code("sub a {", "\tmy $h = {", "\t\ta => 1,", "\treturn $h;", "}").unclosedBlock()).toBe(2);
  expect(code("sub a {", "if ($x) {", "f('{');", " }", "}").unclosedBlock()).toBeUndefined();
});

test("an open string is told from one that is meant to span lines", () => {
  expect(code("f('a);", "my $n = $m;", "g('b');").stringAround(2, false)).toBe(1);
  expect(code('f("a);', "my $n = $m;", 'g("/b");').stringAround(2, false)).toBe(1);
  expect(code('f("a', 'b");', 'g("c);', "$m;").stringAround(4, false)).toBe(3);
  expect(code('eval "f();', '$m" or die;').stringAround(2, false)).toBeUndefined();
});

test("a missing semicolon is told from a statement that goes on", () => {
  expect(code("my $x = f(1)", "", "my $y;").missingSemicolonBefore(3)).toBe(1);
  expect(code("my $x = eval {", "  f();", "}", "return $x;").missingSemicolonBefore(4)).toBe(3);
  expect(code("my $x = f(1)", "  if $y;").missingSemicolonBefore(2)).toBeUndefined();
  expect(code("if ($x) { f() }", "my my $y;").missingSemicolonBefore(2)).toBeUndefined();
  expect(code("f();", "my my $y;").missingSemicolonBefore(2)).toBeUndefined();
});
