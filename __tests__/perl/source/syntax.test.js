import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readPerl } from "../../../src/perl/source/reading.ts";
import { NEWER, OLD } from "./syntax.samples.js";

const newest = (code) => Math.max(0, ...readPerl(`${code};`).syntax.map(({ since }) => since));
const SAMPLES = Object.entries(NEWER).flatMap(([since, samples]) => samples.map((code) => [code, Number(since)]));

test.each(SAMPLES)("%j needs Perl %d", (code, since) => {
  expect(newest(code)).toBe(since);
});

test.each(OLD)("%j is as old as Perl 5.8, and hides nothing that follows", (code) => {
  expect(readPerl(`${code};\n$x ^^ $y;`).syntax.map(({ name }) => name)).toEqual(["The ^^ operator"]);
});

test("this machine's Perl compiles each sample that is no newer than itself", () => {
  const program = String.raw`$/ = "\0"; while (<STDIN>) { chomp; my ($since, $code) = split / /, $_, 2;
    print "$code: $@" unless $since > $] or eval "package S$.; return 1; $code;" }`;
  const input = [...SAMPLES, ...OLD.map((code) => [code, 5.008])].map(([code, since]) => `${since} ${code}\0`).join("");
  const { stdout, status } = spawnSync("perl", ["-e", program], { input, encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});

test("a keyword that a module may provide is not taken for Perl's", () => {
  const samples = [
    "use Try::Tiny; try { } catch { } finally { }",
    "use Function::Parameters; fun f ($x) { }",
    "use signatures; sub f ($x) { }",
    "use Object::Pad; class A { field $x :reader; method m { __CLASS__ } }",
  ];
  expect(samples.map(newest)).toEqual([0, 0, 0, 0]);
  expect(newest("use My::Pragmas; $x->@*")).toBe(5.02);
});

test("a construct is placed on its own line, within a long pattern too", () => {
  expect(readPerl("1;\n/a\n  b\\K\n/x;\n$x\n  // 1;").syntax.map(({ line }) => line)).toEqual([3, 6]);
});

test.each([
  "(",
  "{",
  "[",
  "/[",
  "<",
  "sub f(",
  "$a<",
  "@{^MATCH}&&",
  "with ",
  "s{a} ",
  "return if ",
  "use A ",
  "note ",
])("a file of nothing but %j is read in linear time", (piece) => {
  const started = process.cpuUsage();
  readPerl(piece.repeat(30_000));
  readPerl(`m!${piece.repeat(30_000)}!`);
  expect(process.cpuUsage(started).user / 1e6).toBeLessThan(4);
});

test("any jumble of the samples is read, and each construct lies on one of its lines", () => {
  const pieces = [...SAMPLES.map(([code]) => code), ...OLD].flatMap((code) => code.split(" "));
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces, " ", "\n", ";"), { maxLength: 40 }), (parts) => {
      const source = parts.join("");
      const lines = source.split("\n").length;
      expect(readPerl(source).syntax.filter(({ line }) => !(line >= 1 && line <= lines))).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});

test.each(["s{a}", "$", "sub f(", "/(?<=", "m!$a", "'A::", "pack '", "q", "0x"])(
  "a megabyte of one thing after %j is read",
  (opening) => {
    const started = process.cpuUsage();
    for (const filler of [" ", "a", "\n"]) expect(readPerl(opening + filler.repeat(1e6)).loads).toEqual([]);
    expect(process.cpuUsage(started).user / 1e6).toBeLessThan(4);
  },
);
