import { expect } from "vitest";
import { dotT, LIB, makefile, pm, tally, tallyNeeding, tallyPm } from "../support/perl.js";
import { story } from "../support/test.js";

const CONTENTS = { distcheck: "manifest", test: false };
story("the audit flags what a stranger lacks, on the line that loads it", async ({ job }) => {
  const machine = Object.fromEntries(
    ["Stray", "Parent", "Lazy", "Maybe", "InTest", "CGI"].map((name) => [`lib/${name}.pm`, pm(name, "1")]),
  );
  const fields = [
    "MIN_PERL_VERSION => '5.010001'",
    "PREREQ_PM => { 'Kit::Base' => 0 }",
    "TEST_REQUIRES => { 'Kit::Paint' => 0 }",
  ];
  const code = [
    "use Stray;",
    "use parent 'Parent';",
    "sub later { require Lazy }",
    "use Kit::Paint;",
    "use HTTP::Tiny;",
    "use CGI;",
    "use Rivet;",
    "eval { require Maybe };",
    "use List::Util;",
  ];
  const dist = tally({
    "Makefile.PL": makefile(...fields),
    [LIB]: tallyPm(...code),
    "t/loads.t": dotT("use InTest;", "require 't/common.pl';", "is system('wrench'), 0;"),
    "t/guarded.t": dotT("BEGIN { eval { require Maybe } or plan skip_all => 'no' }", "use Maybe;", "pass;"),
    "t/common.pl": "1;",
  });
  const run = await job(dist, { distcheck: "manifest", "extra-modules": "Kit::Wrench" }, { machine });
  const inLib = [
    "undeclared-prereq",
    "undeclared-prereq",
    "undeclared-prereq",
    "prereq-phase",
    "core-too-new",
    "core-removed",
  ].map((name, index) => `${name} ${LIB}:${index + 2}`);
  expect(run.found).toEqual(
    [...inLib, "undeclared-prereq t/loads.t:2", "dot-in-inc t/loads.t:3", "undeclared-script t/loads.t:4"].map(
      (item) => `warning ${item}`,
    ),
  );
  expect(run.said("undeclared-script")).toContain("Add 'Kit::Wrench' => 0 to TEST_REQUIRES");
});

story("what a prerequisite brings with it is not thereby declared", async ({ job }) => {
  const dist = tallyNeeding(["Kit::Frame"], { [LIB]: tallyPm("use Kit::Frame;", "use Kit::Base;") });
  expect((await job(dist, CONTENTS)).found).toEqual([`warning undeclared-prereq ${LIB}:3`]);
});

story("look-alikes of a declaration or a shipped module hide nothing from the audit", async ({ job }) => {
  const machine = Object.fromEntries(
    ["Named", "Prose", "Mocked", "Helped", "Made"].map((name) => [`lib/${name}.pm`, pm(name, "1")]),
  );
  const dist = tally({
    "Makefile.PL": makefile("ABSTRACT => 'Counts Prose in files'", "PL_FILES => { 'gen.PL' => 'gen.txt' }"),
    [LIB]: tallyPm("use Named;", "use Prose;", "use Mocked;"),
    "lib/Text/Tally/Named.pm": pm("Text::Tally::Named", "1"),
    "gen.PL": "use Made;",
    "t/lib/Mocked.pm": "1;",
    "t/helper.pl": "use Helped; 1;",
    "t/words.t": dotT("ok eval { require Text::Tally };", "require './t/helper.pl';"),
  });
  const run = await job({ ...dist, "t/podcast.t": dotT("pass;") }, { distcheck: "manifest" }, { machine });
  const places = [`${LIB}:2`, `${LIB}:3`, `${LIB}:4`, "gen.PL:1", "t/helper.pl:1"];
  expect(run.found).toEqual([
    "warning unshipped-file t/podcast.t",
    ...places.map((place) => `warning undeclared-prereq ${place}`),
  ]);
});
