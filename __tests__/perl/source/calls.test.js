import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { LATER_FUNCTIONS } from "../../../src/perl/source/later-functions.ts";
import { readPerl } from "../../../src/perl/source/reading.ts";

test.each([
  ["use List::Util qw(sum any uniq);", "any 1.33, uniq 1.45"],
  ["use List::Util (); List::Util::pairs(@x);", "pairs 1.29"],
  [
    "use Test::More tests => 1; subtest a => sub { note 1 }; done_testing;",
    "subtest 0.94, note 0.82, done_testing 0.88",
  ],
  ["use File::Temp; File::Temp->newdir;", "newdir 0.19"],
  ["use HTTP::Tiny; $ua->post_form($url, {});", "post_form 0.014"],
  ["use POSIX 'lround'; builtin::trim($x);", "lround 5.022, trim 5.036"],
  ["use Test::More; $h{note}; $o->explain; my %h = (subtest => 1);", ""],
  ["use Test::More; sub note { 1 } note(1);", ""],
  ["use Test::More; note(1) if Test::More->can('note');", ""],
  ["use Test::More (); note(1);", ""],
  ["use Test2::V0; subtest a => sub { };", ""],
  ["use List::MoreUtils 'any'; any { 1 } @x;", ""],
  ["List::Util::any(sub { }) if defined &List::Util::any;", ""],
  ["List::Util::uniq(@x) if eval { List::Util->VERSION(1.45) };", ""],
  ["$ua->post_form;", ""],
])("%j calls %j", (source, expected) => {
  expect(
    readPerl(source)
      .calls.map(({ name, version }) => `${name} ${version}`)
      .join(", "),
  ).toBe(expected);
});

test("this machine's modules have each function of the table just when their version says so", () => {
  const program = String.raw`while (<STDIN>) { my ($module, $name, $version, $in_perl) = split;
    eval "require $module" or next;
    my $is_due = $in_perl ? $] >= $version : eval { $module->VERSION($version); 1 };
    my $has = $module->can($name) || grep({ $_ eq $name } @{"$module\::EXPORT_OK"}) || ${"$"}{"$module\::EXPORT_TAGS"}{substr $name, 1};
    print unless !$has == !$is_due }`;
  const input = LATER_FUNCTIONS.map(
    ({ module, name, version, inPerl }) => `${module} ${name} ${version} ${Number(inPerl)}\n`,
  ).join("");
  expect(execFileSync("perl", ["-e", program], { input, encoding: "utf8" })).toBe("");
});

test("a call under a condition is mild, unless the file has a sure one too", () => {
  const sources = [
    "if ($x) { POSIX::lround(1) }",
    "$x && POSIX::lround(1);",
    "if ($x) { 1; } POSIX::lround(1);",
    "die if POSIX::lround(1);",
    "$x && POSIX::lround(1); POSIX::lround(2);",
    "$x && List::Util::any { 1 } @x;",
  ];
  expect(sources.map((source) => readPerl(source).calls[0].isMild)).toEqual([true, true, false, false, false, false]);
});
