import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { CONTENTS, oldPm } from "../support/contents.js";
import { LIB, makefile, tally, tallyPm, text } from "../support/perl.js";
import { SECRETS } from "../support/publishers.js";
import { story } from "../support/test.js";
import { git } from "../support/world.js";

const parts = (codeByName) =>
  Object.fromEntries(
    Object.entries(codeByName).map(([name, code]) => [
      `lib/Text/Tally/${name}.pm`,
      oldPm(`Text::Tally::${name.replace("/", "::")}`, code),
    ]),
  );

story("each kind of broken file is a warning on its own line, once", async ({ job }) => {
  const dist = tally({
    "Makefile.PL": makefile("EXE_FILES => ['bin/tally', 'bin/safe', 'bin/shell']"),
    ...parts({
      Aborts: "BEGIN { exit }",
      Client: "use Text::Tally::Typo;",
      Import: "use List::Util 'nonesuch';",
      Lost: "use Text::Tally::Nowhere;",
      Syntax: "sub a { 1 1 }",
      Typo: "sub a { $totl }",
    }),
    "lib/Text/Tally/False.pm": text("package Text::Tally::False;", "sub a { 1 }"),
    "bin/tally": text("#!/usr/bin/perl", "use strict; use Text::Tally;", "print $count;"),
    "bin/safe": text("#!/usr/bin/perl -wT", "use Text::Tally; die 'ran';"),
    "bin/shell": text("#!/bin/sh", "echo $1 ]"),
  });
  const run = await job(dist, { distcheck: "manifest" });
  const places = [
    "bin/tally:3",
    ...["False.pm", "Import.pm:2", "Lost.pm:2", "Syntax.pm:2", "Typo.pm:2"].map((file) => `lib/Text/Tally/${file}`),
  ];
  expect(run.found.filter((item) => item.startsWith("warning")).sort()).toEqual(
    places.map((place) => `warning does-not-compile ${place}`),
  );
  expect([run.code, run.report.findings.find(({ file }) => file.endsWith("Typo.pm")).message]).toEqual([
    0,
    expect.stringMatching(/Global symbol "\$totl".* at lib\/Text\/Tally\/Typo\.pm line 2/),
  ]);
});

story("a file for another system, or short of an optional module, is no warning", async ({ job }) => {
  const dist = tally({
    [LIB]: tallyPm(
      "require Text::Tally::Console if $^O eq 'MSWin32';",
      "BEGIN { *Text::Tally::Part::WIDTH = sub () { 1 } }",
    ),
    ...parts({
      Win32: "my $handle = STD_OUTPUT_HANDLE;",
      Console: "my $handle = STD_OUTPUT_HANDLE;",
      Refuses: "BEGIN { die 'only for mainframes' }",
      Needs: "use Kit::Absent; my $size = KIT_SIZE;",
      Tries: "BEGIN { eval { require Kit::Absent; Kit::Absent->import } } my $size = KIT_SIZE;",
      Future: "use v5.998; my $size = new syntax here;",
      "A/Piece": "my $depth = DEPTH;",
      Whole: "BEGIN { *Text::Tally::A::Piece::DEPTH = sub () { 1 } } sub a { require Text::Tally::A::Piece }",
      Part: "my $width = WIDTH;",
    }),
  });
  expect((await job(dist, CONTENTS)).found).toEqual(["notice optional-prereq lib/Text/Tally/Needs.pm:2"]);
});

story(
  "BEGIN blocks run in a copy, with no token and no real home, and one that hangs is left",
  async ({ job, root, workspace, env }) => {
    const seen = path.join(root, "seen");
    const litter = `BEGIN { for ('litter', "$ENV{HOME}/litter", __FILE__ . '.litter') { open my $out, '>', $_ } open my $log, '>', '${seen}'; print $log %ENV }`;
    const run = await job(tally(parts({ Hangs: "BEGIN { sleep 600 }", Litters: litter, Typo: "$totl;" })), CONTENTS);
    expect(run.found).toEqual(["warning does-not-compile lib/Text/Tally/Typo.pm:2"]);
    expect(fs.readFileSync(seen, "utf8")).not.toContain(SECRETS["github-token"]);
    expect([
      git(workspace, "status", "--porcelain", "-uall").includes("litter"),
      fs.existsSync(`${env.HOME}/litter`),
    ]).toEqual([false, false]);
  },
);

story("the timeout input bounds the compiling, and the cut is said", async ({ job }) => {
  const run = await job(tally(parts({ Hangs: "BEGIN { alarm 0; sleep 600 }" })), { ...CONTENTS, timeout: 8 });
  expect([run.code, run.found]).toEqual([0, ["notice compile-cut-short"]]);
});
