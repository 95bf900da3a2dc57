import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { untrackedFiles } from "../../src/checks/untracked-files.ts";
import { platformOf } from "../../src/system/platform.ts";
import { CONTENTS, oldPm } from "../support/contents.js";
import { buildScript, dotT, LIB, makefile, plant, pm, tally, tallyPm, text } from "../support/perl.js";
import { story } from "../support/test.js";

story(
  "a lower version, and names that other disks cannot hold, are warnings that withhold nothing",
  async ({ job }) => {
    const changes = {
      Changes: text("0.31 2026-02-02", "", "0.4 2026-01-05"),
      "t/12:30.log": "",
      "t/A.txt": "",
      "t/a.txt": "",
    };
    const run = await job(tally({ ...changes, "Build.PL": buildScript(), "build/notes": "" }), CONTENTS);
    expect(run.found).toEqual([
      `warning version-decreased ${LIB}:1`,
      "warning name-on-windows t/12:30.log",
      "warning name-collision t/a.txt",
      "warning name-collision build/notes",
    ]);
    expect([run.code, fs.existsSync(run.outputs.tarball)]).toEqual([0, true]);
  },
);

story("a carriage return on a #! line is a warning where the installed command keeps it", async ({ job }) => {
  const scripts = {
    "bin/env": "#!/usr/bin/env perl\r\n1;\r\n",
    "bin/perl": "#!/usr/bin/perl -w\r\n1;\r\n",
    "bin/sh": "#!/bin/sh\r\n",
    "bin/unix": "#!/usr/bin/env perl\n1;\r\n",
  };
  const run = await job(tally({ ...scripts, "Makefile.PL": makefile("EXE_FILES => [glob 'bin/*']") }), CONTENTS);
  expect(run.found).toEqual([
    "warning shebang-crlf bin/env:1",
    "notice shebang-crlf bin/perl:1",
    "notice shebang-crlf bin/sh:1",
  ]);
});

story("what ships and is not installed is a warning where users need it", async ({ job }) => {
  const data = { [LIB]: tallyPm("sub table { 'Tally/stop.txt' }"), "lib/Text/Tally/stop.txt": "" };
  const run = await job(tally({ ...data, "Build.PL": buildScript(), "share/notes": "" }), CONTENTS);
  expect(run.found).toEqual(["warning not-installed lib/Text/Tally/stop.txt", "notice not-installed share/notes"]);
  expect(run.said("not-installed")).toContain("add_build_element('txt')");
  const command = { "bin/tally": text("#!perl", "", "=head1 NAME", "", "tally") };
  expect((await job(tally({ ...data, ...command }), CONTENTS)).found).toEqual(["warning not-installed bin/tally"]);
});

story("threads must be asked for by the time they load", async ({ job }) => {
  const skip = "plan skip_all => 'none' unless $Config::Config{useithreads}";
  const tests = {
    "t/bare.t": dotT("use threads;"),
    "t/late.t": dotT(`use Config; ${skip};`, "use threads;"),
    "t/begin.t": dotT(`use Config; BEGIN { ${skip} }`, "use threads;"),
    "t/require.t": dotT(`use Config; ${skip};`, "require threads;"),
    "t/shared.t": dotT("use threads::shared;"),
    "t/tried.t": dotT("my $has = eval { require threads };"),
  };
  expect((await job(tally(tests), CONTENTS)).found).toEqual([
    "warning threads-assumed t/bare.t:2",
    "warning threads-assumed t/late.t:3",
  ]);
  const asking = `use Config; die "OS unsupported" unless $Config{useithreads} || 1;\n${makefile()}`;
  expect((await job(tally({ ...tests, "Makefile.PL": asking }), CONTENTS)).found).toEqual([]);
});

story("an author test is noticed unless something keeps it from users", async ({ job }) => {
  const tries = "eval 'use Test::Spelling 0.1; 1' or plan skip_all => 'absent';";
  const dist = tally({
    "Makefile.PL": makefile("test => { TESTS => 't/*.t xt/*.t' }"),
    "t/spelling.t": dotT(tries),
    "t/pod.t": dotT("eval 'use Test::Pod 1.00';", "plan skip_all => 'absent' if $@;"),
    "t/pod-coverage.t": dotT("eval { require Test::Pod::Coverage } or plan skip_all => 'absent';"),
    "t/pod-required.t": dotT("use Test::Pod;"),
    "t/gated.t": dotT("plan skip_all => 'no' unless $ENV{AUTHOR_TESTING};", tries),
    "t/cloned.t": dotT("plan skip_all => 'no' unless -d '.git';", tries),
    "xt/pod.t": dotT(tries),
  });
  expect(
    (await job(dist, CONTENTS)).found.filter((item) => !item.includes("undeclared-prereq t/pod-required")),
  ).toEqual([
    "notice author-test t/pod-required.t:2",
    "notice author-test t/spelling.t:2",
    "notice author-test Makefile.PL:2",
  ]);
});

story(
  "a file not yet added to git is named, unless it is ignored, skipped or built",
  async ({ checkout, step, workspace }) => {
    const maker = "open my $out, '>', shift; print $out '1;';";
    checkout(
      tally({
        MANIFEST: undefined,
        ".gitignore": "Local.pm\n",
        "MANIFEST.SKIP": "Draft\n",
        "lib/Text/Made.pm.PL": maker,
      }),
    );
    const names = ["Fresh", "Local", "Draft", "Made"];
    plant(workspace, Object.fromEntries(names.map((name) => [`lib/Text/${name}.pm`, oldPm(`Text::${name}`)])));
    expect((await step(CONTENTS)).found).toEqual([
      "warning untracked-file lib/Text/Fresh.pm",
      "notice product-kept lib/Text/Made.pm",
    ]);
  },
);

story(
  "a submodule that was not fetched is named, with or without a MANIFEST",
  async ({ checkout, step, workspace }) => {
    const modules = text('[submodule "gone"]', "path = gone", '[submodule "tables"]', "\tpath = t/tables");
    const run = (MANIFEST) => {
      checkout(tally({ ".gitmodules": modules, MANIFEST }));
      fs.mkdirSync(path.join(workspace, "t/tables"));
      return step(CONTENTS);
    };
    expect((await run(undefined)).found).toEqual(["warning submodule-missing .gitmodules:4"]);
    expect((await run(`${tally().MANIFEST}t/tables/a.txt\n`)).said("manifest-missing")).toMatch(
      /submodule t\/tables.*submodules: recursive/s,
    );
  },
);

story("a Perl that lacks the judging modules, or whose judge dies, fails nothing", async ({ job }) => {
  const dist = tally({ [LIB]: `${tallyPm()}\n=item loose\n` });
  expect((await job(dist, CONTENTS)).found).toEqual([`warning pod-error ${LIB}:5`]);
  for (const fate of ["die", "exit 3"]) {
    const machine = { "lib/Pod/Simple.pm": pm("Pod::Simple", "1", `${fate};`) };
    const run = await job(dist, CONTENTS, { machine });
    expect([run.code, run.found]).toEqual([0, []]);
  }
});

story("a module that PM leaves out is missed only when installed code loads it", async ({ job }) => {
  const dist = tally({
    "Makefile.PL": makefile(`PM => { '${LIB}' => 'blib/${LIB}' }`),
    [LIB]: tallyPm("sub a { require Text::Needed }"),
    "lib/Text/Needed.pm": oldPm("Text::Needed"),
    "lib/Text/Spare.pm": oldPm("Text::Spare"),
  });
  expect((await job(dist, CONTENTS)).found).toEqual(["warning not-installed lib/Text/Needed.pm"]);
});

story(
  "a file that MANIFEST lists and git lacks is a warning, unless it is generated",
  async ({ checkout, step, workspace }) => {
    const untracked = {
      "lib/Text/New.pm": oldPm("Text::New"),
      "lib/Text/Hidden.pm": oldPm("Text::Hidden"),
      "t/a.txt": "",
      README: "",
    };
    const MANIFEST = tally().MANIFEST + text(...Object.keys(untracked));
    checkout(tally({ MANIFEST, ".gitignore": text("Hidden.pm", "README") }));
    plant(workspace, untracked);
    const run = await step(CONTENTS);
    expect(run.found.sort()).toEqual(
      ["lib/Text/Hidden.pm", "lib/Text/New.pm", "t/a.txt"].map((file) => `warning untracked-file ${file}`),
    );
    expect(run.said("untracked-file")).toContain("is in MANIFEST and in this tarball, but not in git");
  },
);

test("a git query that fails is reported, and is not taken for a clean checkout", async () => {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "broken-git-"));
  onTestFinished(() => fs.rmSync(dir, { recursive: true }));
  plant(dir, { ".git": "not a repository" });
  const access = { env: process.env, platform: platformOf(process.platform) };
  expect(await untrackedFiles({ checkout: { dir, fromGit: true }, access })).toMatchObject([
    { code: "git-failed", level: "warning" },
  ]);
});

story("data in share/ that only the tests use need not be installed", async ({ job }) => {
  const dist = tally({ "share/log": "", "t/log.t": dotT("ok -e 'share/log';") });
  expect((await job(dist, CONTENTS)).found).toEqual([]);
});
