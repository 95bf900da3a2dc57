import fs from "node:fs";
import { expect } from "vitest";
import { checkOutChange, jobForChange } from "../../support/change.js";
import { atDesk } from "../../support/desk.js";
import { examplesIn } from "../../support/docs.js";
import { dotT, inFolder, LIB, makefile, tally, tallyPm, tallyXs, text } from "../../support/perl.js";
import { QUICK, story } from "../../support/test.js";
import { git } from "../../support/world.js";

const subs = (one, two, three = "sub three { 3 }") => ({ [LIB]: tallyPm(one, "", two, "", three, "") });
const GOOD = subs("sub one { 1 }", "sub two { 2 }");
const BAD = subs("sub one { 0 + 1 }", "sub two { 22 }", "sub three { 1 + 2 }");
const checks = (name, value) => dotT("use Text::Tally;", `is Text::Tally::${name}(), ${value};`);
const TWO = { "t/two.t": checks("two", 2) };
const ofChange = ({ found }) => found.filter((item) => /-change|new-test|unsteady/.test(item));
const pull = (world, before, after, inputs) =>
  jobForChange(world, tally(before), tally({ ...before, ...after }), inputs);

story(
  "the manual's example: the edit is marked, with its old line, and the summary folds the assertion under it",
  async (world) => {
    const mean = (divisor) => ({
      [LIB]: tallyPm("sub mean {", "    my $total = 0; $total += $_ for @_;", `    return $total / ${divisor};`, "}"),
    });
    const run = await pull(
      world,
      { ...mean("@_"), "t/mean.t": dotT("use Text::Tally;", "is Text::Tally::mean(2, 4), 3;") },
      mean("$#_"),
    );
    expect([run.code, run.found]).toEqual([1, [`error broken-by-change ${LIB}:4`, "error test-failed t/mean.t:3"]]);
    expect(run.report.findings[0]).toMatchObject({ changed: true, breaks: ["t/mean.t"] });
    expect(run.log).toContain(examplesIn("change.md", "text")[0].trim());
    expect(run.summary).toMatch(/Broken by this edit.*<summary>1 error from this edit<\/summary>.*Test failed/);
  },
);

story("separate causes each get a finding, which names all its tests", async (world) => {
  const tests = { ...TWO, "t/again.t": checks("two", 2), "t/one.t": checks("one", 1) };
  const run = await pull(world, { ...GOOD, ...tests }, subs("sub one { 11 }", "sub two { 22 }", "sub three { 1 + 2 }"));
  const causes = run.report.findings.filter(({ breaks }) => breaks).map(({ line, breaks }) => [line, breaks]);
  expect(causes.sort()).toEqual([
    [2, ["t/one.t"]],
    [4, ["t/again.t", "t/two.t"]],
  ]);
});

story("of two neighbouring edited lines, only the one at fault is marked", async (world) => {
  const lib = (...lines) => ({ [LIB]: tallyPm(...lines).replaceAll("\n", "\r\n") });
  const run = await pull(
    world,
    { ...TWO, ...lib("sub one { 1 }", "sub two { 2 }") },
    lib("sub one { 0 + 1 }", "sub two { 22 }"),
  );
  expect(ofChange(run)).toEqual([`error broken-by-change ${LIB}:3`]);
});

const reads = (file, value) => ({
  "t/read.t": dotT(`open my $in, '<', '${file}' or die; binmode $in;`, `is scalar <$in>, "${value}";`),
});
const HELPER = (value) =>
  text("package Text::Helper;", "# Helps.", "# A lot.", "# Always.", `sub value { ${value} }`, "1;");
const script = (word) => ({ "bin/say": text("#!/usr/bin/env perl", "use strict;", `print '${word}';`) });

for (const [title, before, after, place, words] of [
  [
    "a binary file",
    { "t/x.bin": "\0a", ...reads("t/x.bin", "\\0a") },
    { "t/x.bin": "\0b" },
    "t/x.bin",
    /cannot be shown/,
  ],
  ["line ends", { "t/x.txt": "a\n", ...reads("t/x.txt", "a\\n") }, { "t/x.txt": "a\r\n" }, "t/x.txt", /to CRLF/],
  [
    "a deleted file",
    { "t/x.txt": "a", ...reads("t/x.txt", "a") },
    { "t/x.txt": undefined },
    "t/x.txt",
    /deleted this file:\n- a/,
  ],
  [
    "a renamed module",
    { "lib/Text/Helper.pm": HELPER(1), "t/helper.t": dotT("require_ok 'Text::Helper';") },
    { "lib/Text/Helper.pm": undefined, "lib/Text/Aid.pm": HELPER(1) },
    "lib/Text/Aid.pm",
    /renamed this file from lib\/Text\/Helper.pm/,
  ],
  [
    "a line of a renamed file",
    {
      "lib/Old/Helper.pm": HELPER(1),
      "t/helper.t": dotT("require $_ for glob './blib/lib/*/Helper.pm';", "is Text::Helper::value(), 1;"),
    },
    { "lib/Old/Helper.pm": undefined, "lib/Text/Helper.pm": HELPER(2) },
    "lib/Text/Helper.pm:5",
    /- sub value { 1 }/,
  ],
  [
    "a script",
    {
      "Makefile.PL": makefile("EXE_FILES => ['bin/say']"),
      ...script("a"),
      "t/say.t": dotT("is `blib/script/say`, 'a';"),
    },
    script("b"),
    "bin/say:3",
    /- print 'a'/,
  ],
  [
    "Makefile.PL",
    {
      "Makefile.PL": makefile("EXE_FILES => ['bin/say']"),
      ...script("a"),
      "t/say.t": dotT("ok -e 'blib/script/say';"),
    },
    { "Makefile.PL": makefile() },
    "Makefile.PL:2",
    /deleted:\n- EXE_FILES/,
  ],
  [
    "the set-up of an old assertion",
    { "t/n.t": dotT("my $n = 1;", "", "is $n, 1;") },
    { "t/n.t": dotT("my $n = 2;", "", "is $n, 1;") },
    "t/n.t:2",
    /- my \$n = 1/,
  ],
  [
    "a build that fails with no line",
    {},
    { "Makefile.PL": `${makefile()}sub MY::postamble { "pure_all :: missing.txt\\n" }\n` },
    "Makefile.PL:3",
    /breaks the build/,
  ],
])
  story(`the edit is found in ${title}`, async (world) => {
    const run = await pull(world, { ...GOOD, ...before }, { ...subs("sub one { 0 + 1 }", "sub two { 2 }"), ...after });
    expect(ofChange(run)).toEqual([`error broken-by-change ${place}`]);
    expect(run.said("broken-by-change")).toMatch(words);
  });

story("an edit in XS takes a new build", async (world) => {
  const run = await jobForChange(world, tallyXs({}), tallyXs({ top: "/* Doubles. */", body: "RETVAL = 3 * n;" }));
  expect(run.said("broken-by-change")).toMatch(/^- +RETVAL = 2 \* n;/m);
});

const NEW = subs("sub one { 0 + 1 }", "sub two { 2 }");
for (const [title, before, after, expected] of [
  ["failed before", { "t/two.t": checks("two", 5) }, NEW, ["notice failed-before-change t/two.t"]],
  ["is new", {}, { ...NEW, "t/two.t": checks("two", 5) }, ["notice new-test-fails t/two.t"]],
  [
    "has a new assertion",
    TWO,
    { ...NEW, "t/two.t": dotT("use Text::Tally;", "is Text::Tally::two(), 2;", "fail;") },
    ["notice new-test-fails t/two.t"],
  ],
  [
    "would skip without an edit",
    { "t/four.t": dotT("use Text::Tally; plan skip_all => 'none' unless Text::Tally->can('four');", "fail;") },
    subs("sub one { 1 }", "sub two { 2 }", "sub four { 4 }"),
    [],
  ],
  [
    "fails two times in three",
    { "t/odd.t": dotT('open my $log, ">>", "$ENV{HOME}/runs"; syswrite $log, 1;', "is((-s $log) % 3, 0);") },
    NEW,
    ["notice unsteady-test t/odd.t"],
  ],
])
  story(`no edit is blamed for a test that ${title}`, async (world) => {
    const run = await pull(world, { ...GOOD, ...before }, after);
    expect([run.code, ofChange(run)]).toEqual([1, expected]);
  });

story("second-look: false and base: none turn the search off, and ignore keeps the verdict", async (world) => {
  for (const inputs of [{ "second-look": false }, { base: "none" }, { ignore: "broken-by-change" }]) {
    const run = await pull(world, { ...GOOD, ...TWO }, BAD, inputs);
    expect([run.code, run.found]).toEqual([1, ["error test-failed t/two.t:3"]]);
    expect(/Reverting/.test(run.log)).toBe("ignore" in inputs);
  }
});

story("in a sub-folder, an edit outside it is found, and the checkout is not written through a link", async (world) => {
  const files = (value) => ({
    ...inFolder("perl", tally(reads("../shared/deep/x.txt", "a"))),
    "shared/deep/x.txt": value,
  });
  const { env } = checkOutChange(world, files("a"), files("b"));
  const run = await world.step({ ...QUICK, "working-directory": "perl" }, { env });
  expect(ofChange(run)).toEqual(["error broken-by-change shared/deep/x.txt:1"]);
  expect(git(world.workspace, "status", "--porcelain", "-uno")).toBe("");
});

const dzil = (...more) => ({
  "Makefile.PL": undefined,
  MANIFEST: undefined,
  "dist.ini": text(
    "name = Text-Tally",
    "version = 0.31",
    "abstract = count",
    "author = The authors",
    "license = MIT",
    "copyright_holder = The authors",
    "[Git::GatherDir]",
    "[MakeMaker]",
    "[PkgDist]",
    ...more,
  ),
});

story("under Dist::Zilla, the line is the source's, and dist.ini counts too", async (world) => {
  const moved = (files) => ({ [LIB]: files[LIB].replace(/ 0.31; /, ";\n\n") });
  const inModule = await pull(world, { ...dzil(), ...TWO, ...moved(GOOD) }, moved(BAD));
  expect(ofChange(inModule)).toEqual([`error broken-by-change ${LIB}:6`]);
  const before = { ...dzil(), ...moved(GOOD), "t/x.txt": "a", ...reads("t/x.txt", "a") };
  const inConfig = await pull(world, before, dzil("[PruneFiles]", "filename = t/x.txt"));
  expect(ofChange(inConfig)).toEqual(["error broken-by-change dist.ini:10"]);
});

story("under Minilla, a module and minil.toml count", async (world) => {
  const pod =
    "\n=head1 NAME\n\nText::Tally - count\n\n=head1 AUTHOR\n\nThe authors\n\n=head1 LICENSE\n\nThe MIT License\n\n=cut\n";
  const documented = (files) => ({ [LIB]: files[LIB] + pod });
  const toml = (...more) => ({ "minil.toml": text('name = "Text-Tally"', 'license = "mit"', ...more) });
  const before = {
    "Makefile.PL": undefined,
    MANIFEST: undefined,
    cpanfile: "",
    LICENSE: "MIT",
    ...toml(),
    ...documented(GOOD),
    ...TWO,
    "t/x.txt": "a",
    ...reads("t/x.txt", "a"),
  };
  const run = await pull(world, before, { ...documented(BAD), ...toml("[FileGatherer]", "exclude_match = ['x.txt']") });
  expect(ofChange(run).sort()).toEqual([`error broken-by-change ${LIB}:4`, "error broken-by-change minil.toml:3"]);
});

atDesk(
  "in a terminal, the failure comes first and once, and the repository stays as it is",
  tally({ ...GOOD, ...TWO }),
  async ({ cli, edit, at, git }) => {
    edit(BAD);
    const state = () => [git("diff"), fs.readdirSync(at(".git"), { recursive: true }).sort()];
    const before = state();
    const { code, log } = await cli(["--no-distcheck"]);
    expect([code, state()]).toEqual([1, before]);
    expect(log.match(/error {2}test-failed|^Reverting|error {2}broken-by-change/gm)).toEqual([
      "error  test-failed",
      "Reverting",
      "error  broken-by-change",
    ]);
  },
);

atDesk(
  "a slow test that is named starts no search",
  tally({ ...GOOD, "t/slow.t": dotT("use Text::Tally; sleep 2;", "is Text::Tally::two(), 2;") }),
  async ({ run, edit }) => {
    edit(BAD);
    const { found, stderr } = await run(["t/slow.t"]);
    expect([found, /would take too long/.test(stderr)]).toEqual([["error test-failed t/slow.t:3"], true]);
  },
);
