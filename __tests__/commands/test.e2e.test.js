import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { buildScript, dotT, LIB, tally, tallyPm, text } from "../support/perl.js";
import { takeRan, telling } from "../support/telling.js";
import { QUICK, story } from "../support/test.js";

const THREE = tally({
  "t/words.t": telling("use Text::Tally;", "is Text::Tally::words('a b'), 2;"),
  "t/a.t": telling("ok -e 'a.flag', 'has a';"),
  "t/z.t": telling("ok -e 'z.flag';"),
});
const UNLOOKED = "--no-second-look";

atDesk("--failed remembers each file's last result", THREE, async (desk) => {
  const { cli, edit } = desk;
  expect((await cli(["t", UNLOOKED])).stdout).toMatch(
    /\nTo run it again: dist-build --failed --mirror \S+ --no-second-look\n$/,
  );
  edit({ "a.flag": "", "z.flag": "" });
  await cli(["t/z.t"]);
  takeRan(desk);
  expect([(await cli(["--failed"])).code, takeRan(desk)]).toEqual([0, ["a.t"]]);
  expect([await cli(["--failed"]), takeRan(desk)]).toMatchObject([
    { code: 0, stdout: expect.stringContaining("No test file failed") },
    [],
  ]);
});

const BUILDERS = { MakeMaker: {}, "Module::Build": { "Makefile.PL": undefined, "Build.PL": buildScript() } };
describe.each(Object.entries(BUILDERS))("%s", (_name, builder) => {
  const args = dotT("note 'a remark';", "is join('|', @ARGV), qq{a b||-v|%09\\t}, 'has its arguments';");
  atDesk("-v shows each line, and :: passes arguments", tally({ ...builder, "t/args.t": args }), async ({ cli }) => {
    const { code, stdout } = await cli(["test", "-lv", "::", "a b", "", "-v", "%09\t"]);
    expect([code, stdout]).toEqual([0, expect.stringContaining("# a remark\nok 1 - has its arguments")]);
  });

  atDesk(
    "--bail starts no file after a failure",
    tally({ ...THREE, MANIFEST: undefined, ...builder }),
    async (desk) => {
      expect([(await desk.cli(["test", "--bail", UNLOOKED])).code, takeRan(desk)]).toEqual([1, ["a.t"]]);
    },
  );

  story("each test file is in one shard, and an empty shard passes", async (world) => {
    const files = tally({
      ...builder,
      "t/words.t": telling("pass;"),
      "t/a.t": telling("pass;"),
      "test.pl": telling("pass;"),
    });
    world.checkout(files);
    for (const index of [1, 2, 3, 4]) expect((await world.step({ ...QUICK, shard: `${index}/4` })).found).toEqual([]);
    expect(takeRan(world).sort()).toEqual(["a.t", "test.pl", "words.t"]);
  });
});

story("a shard judges no coverage, tests its part of the tarball, and cannot release", async (world) => {
  world.checkout(tally({ "t/words.t": telling("pass;"), "t/a.t": telling("pass;") }));
  expect((await world.step({ shard: "1/2", portability: false, coverage: 100 })).found).toEqual([]);
  const ran = takeRan(world);
  expect(ran).toEqual([ran[0], ran[0]]);
  const tagged = await world.step({ shard: "1/2", release: "github" }, { env: { GITHUB_REF: "refs/tags/v0.31" } });
  expect([tagged.found, world.github.releases]).toEqual([["error release-setup"], []]);
});

const noisy = tally({
  "t/a.t": dotT("warn qq{debugging\\n};", "pass;", "is 1, 2, 'sums';", "warn qq{afterwards\\n};"),
  "t/b.t": dotT("die 'broken pipe dream';"),
  "t/c.t": dotT("diag 'all is well';", "pass;"),
});
atDesk("each failure is shown once, and nothing that a test printed is lost", noisy, async ({ cli }) => {
  const { stdout } = await cli(["t"]);
  const shown = stdout.replace(/^ +\d+ \|.*/gm, "");
  for (const words of ["expected: '2'", "broken pipe dream", "debugging", "afterwards", "all is well"])
    expect([words, shown.split(words).length - 1]).toEqual([words, 1]);
  expect(shown).toMatch(/^t\/a\.t \.+ FAILED$/m);
});

const idle = tally({ [LIB]: tallyPm("sub idle {", "    my $one = 1;", "", "    return $one;", "}") });
atDesk("--coverage prints the lines that no test ran", idle, async ({ cli }) => {
  expect((await cli(["test", "--coverage"])).stdout).toMatch(
    /^lib\/Text\/Tally\.pm +[\d.]+% {2}3-5$[\s\S]*^ {2}lcov +\S+lcov\.info$/m,
  );
});

atDesk("explain prints a code's entry, and guesses a misspelt one", tally(), async ({ cli }) => {
  expect((await cli(["explain", "Serial-Build"])).stdout).toMatch(
    /^serial-build \(notice\)[\s\S]*Why it matters[\s\S]*Example:\n {4}\S[\s\S]*What to do/,
  );
  expect(await cli(["explain", "pod-errors"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Did you mean pod-error?"),
  });
});

atDesk("bash completes flags, their values, commands and codes", tally(), async ({ cli, root }) => {
  const script = path.join(root, "completion");
  fs.writeFileSync(script, (await cli(["completion", "bash"])).stdout);
  const complete = (before, word) =>
    execFileSync(
      "bash",
      ["-c", text(`. ${script}; COMP_CWORD=1`, `_dist_build dist-build '${word}' '${before}'; echo $\{COMPREPLY[*]}`)],
      { encoding: "utf8" },
    ).trim();
  expect([
    complete("x", "--no-dis"),
    complete("--installer", "cp"),
    complete("x", "expl"),
    complete("explain", "serial-b"),
  ]).toEqual(["--no-distcheck", "cpm cpanm", "explain", "serial-build"]);
});
