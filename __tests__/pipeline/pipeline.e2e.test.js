import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import {
  BOOT,
  buildScript,
  dotT,
  inFolder,
  LIB,
  makefile,
  meta,
  plant,
  pm,
  tally,
  tallyNeeding,
  tallyPm,
  tallyXs,
  text,
  xs,
} from "../support/perl.js";
import { digestOf } from "../support/publishers.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";

const SCRIPT = { "bin/tally": text("#!perl", "use Text::Tally;", "print Text::Tally::words(qq{@ARGV});") };

story("MakeMaker: every stage runs, and the outputs and the report agree", async ({ job, workspace }) => {
  const run = await job(tally());
  expect([run.code, run.found]).toEqual([0, []]);
  expect(run.commands.filter(({ name }) => name === "group").map(({ data }) => data)).toEqual([
    "configure",
    "prereqs",
    "build",
    "test",
    "distcheck",
  ]);
  expect(run.outputs).toMatchObject({
    name: "Text-Tally",
    version: "0.31",
    "cache-hit": "false",
    sha256: digestOf(fs.readFileSync(run.outputs.tarball)),
  });
  expect(run.report).toMatchObject({
    schema: 1,
    ok: true,
    dist: { builder: "makemaker" },
    tests: { files: 1, total: 1, passed: 1, failed: 0, skipped: 0, todo: 0 },
  });
  expect(run.report.stages.map(({ status }) => status).join()).toBe(
    "passed,passed,passed,passed,passed,skipped,skipped",
  );
  expect([...run.packed().keys()]).toEqual([
    "Changes",
    "MANIFEST",
    "META.json",
    "META.yml",
    "Makefile.PL",
    LIB,
    "t/words.t",
  ]);
  expect(git(workspace, "status", "--short", "-uno")).toBe("");
});

story("Module::Build builds XS, installs a script, and leaves tracked files alone", async ({ job, workspace }) => {
  const changes = {
    "Makefile.PL": undefined,
    "Build.PL": buildScript("sign => 1"),
    "lib/Text/Tally.xs": xs("Text::Tally"),
    [LIB]: tallyPm(BOOT),
    "MANIFEST.SKIP": "^x\n",
    ...SCRIPT,
  };
  const run = await job(tally(changes), { install: true });
  expect([run.code, run.found]).toEqual([0, ["notice signing-skipped Build.PL:2"]]);
  expect(await run.later("cd / && tally a b c")).toBe("3");
  expect(git(workspace, "status", "--short", "-uno")).toBe("");
});

story("Module::Build::Tiny ships its committed META, which must match the module", async ({ job }) => {
  const tiny = (version) =>
    tally({
      "Makefile.PL": undefined,
      "Build.PL": "use Module::Build::Tiny; Build_PL();\n",
      "META.json": meta("Text-Tally", version),
    });
  expect((await job(tiny("0.31"))).found).toEqual([]);
  expect((await job(tiny("0.30"), { distcheck: "manifest" })).found).toEqual(["error meta-mismatch META.json:6"]);
  const marked = await job({ ...tiny("0.31"), "META.json": `\ufeff${meta("Text-Tally", "0.31")}` });
  expect(marked.said("unreadable-file")).toContain("META.json starts with a byte-order mark");
});

story("the builder's own targets run: TESTS, MY:: overrides, taint mode and configure-args", async ({ job }) => {
  const override = "sub MY::postamble { qq{pure_all ::\\n\\techo \\$(GREETING) > made\\n} }\n";
  const run = await job(
    tally({
      "Makefile.PL":
        makefile("test => { TESTS => 't/deep/*.t t/*.t' }", "macro => { GREETING => $greeting }").replace(
          "WriteMakefile",
          "my $greeting = shift; WriteMakefile",
        ) + override,
      "t/deep/taint.t": `#!perl -T\n${dotT("use Text::Tally;", "require Scalar::Util; ok Scalar::Util::tainted($0);", "open my $in, '<', 'made' or die;", 'is <$in>, "good day\\n";')}`,
    }),
    { "configure-args": "'good day'" },
  );
  expect([run.found, run.report.tests.total]).toEqual([[], 3]);
});

story("a test.pl that prints `not ok` fails", async ({ job }) => {
  const run = await job(tally({ "test.pl": text('print "1..2\\nok 1\\n";', 'print "not ok 2 - lights\\n";') }), QUICK);
  expect([run.code, run.found]).toEqual([1, ["error test-failed test.pl:2"]]);
  const dies = await job(tally({ "test.pl": text('print "buffered\\n";', "die 'bang';") }), QUICK);
  expect(dies.found).toEqual(["error test-died test.pl:2"]);
});

story("a Makefile that is not parallel-safe is built serially", async ({ job }) => {
  const rules =
    "sub MY::postamble { qq{pure_all ::\\n\\tcase x\\$(firstword \\$(filter -j%,\\$(MAKEFLAGS))) in x-j*) false;; esac\\n} }\n";
  const run = await job(tally({ "Makefile.PL": makefile() + rules }), { ...QUICK, jobs: 2 });
  expect([run.code, run.found]).toEqual([0, ["notice serial-build Makefile.PL"]]);
});

story("two distributions in one job: the second uses the first", async ({ checkout, step }) => {
  const second = {
    cpanfile: "requires 'Text::Tally', '0.31'; requires 'Kit::Paint';",
    "t/use.t": dotT("use Text::Tally; use Kit::Paint; use Kit::Base;", "pass;"),
  };
  checkout({ ...inFolder("one", tallyNeeding(["Kit::Base"])), ...inFolder("two", second) });
  const first = await step({ "working-directory": "one", install: true, ...QUICK });
  const { PATH, PERL5LIB, PERL_MM_OPT, PERL_MB_OPT, PERL_LOCAL_LIB_ROOT } = first.laterEnv;
  const run = await step(
    { "working-directory": "two" },
    { env: { PATH, PERL5LIB, PERL_MM_OPT, PERL_MB_OPT, PERL_LOCAL_LIB_ROOT } },
  );
  expect([run.found, run.fetched]).toEqual([[], ["Kit-Paint-1.9"]]);
  expect(run.outputs["cache-key"]).not.toBe(first.outputs["cache-key"]);
});

story("bad input gets one finding, exit code 2, and no work", async ({ checkout, step, workspace }) => {
  checkout(tally());
  const cases = [
    [{ "test-jobs": "many" }, "bad-input", /test-jobs cannot be "many"/],
    [{ "working-directory": "nowhere" }, "no-distribution", /is not a folder/],
    [{ "working-directory": "lib" }, "no-distribution", /Build.PL, Makefile.PL, dist.ini/],
    [{ perl: "perl9" }, "no-perl", /not on PATH/],
    [{ perl: "<5.8" }, "no-perl", /Found: 5\.\d+/],
    [{ tests: "t/none.t" }, "bad-input", /t\/none.t/],
    [{ "install-base": "/tmp/a:b" }, "bad-input", /PERL5LIB/],
  ];
  for (const [inputs, code, words] of cases) {
    const run = await step(inputs);
    expect([run.code, run.found, run.annotations.length]).toEqual([2, [`error ${code}`], 1]);
    expect(run.said(code)).toMatch(words);
    expect(fs.readFileSync(run.outputs.junit, "utf8")).toContain('errors="1"');
  }
  expect(git(workspace, "status", "--short")).toBe("");
});

story("a missing make or compiler is named before any work", async ({ job, root }) => {
  plant(root, {
    "lib/Retool.pm": pm(
      "Retool",
      "1",
      "use Config; sub import { my $loaded = $Config{make}; (tied %Config)->{$_[1]} = 'absent-tool' }",
    ),
  });
  const without = (tool) => job(tallyXs(), {}, { env: { PERL5OPT: `-I${path.join(root, "lib")} -MRetool=${tool}` } });
  expect((await without("make")).found).toEqual(["error no-make"]);
  expect((await without("cc")).found).toEqual(["error no-compiler Tally.xs"]);
});

story("a required command that is missing stops the run before the build", async ({ job }) => {
  const run = await job(tally(), { ...QUICK, "require-commands": "no-such-program" });
  expect([run.code, run.found]).toEqual([2, ["error required-command"]]);
});
