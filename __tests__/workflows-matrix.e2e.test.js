// The reusable workflow's rows, shards, settings and summary, played job by job.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { parse, stringify } from "yaml";
import { dotT, inFolder, LIB, makefile, plant, pm, tally, tallyPm } from "./support/perl.js";
import { playWorkflow, runOwnAction } from "./support/play.js";
import { digestOf, SECRETS } from "./support/publishers.js";
import { STEM, releaseStory as story } from "./support/releasing.js";
import { ROOT } from "./support/step.js";

const EVERY_ROW = { pick: () => true };
const TAG = { ref: "refs/tags/v0.31" };
const QUICK = { portability: false, "second-look": false };

const calling = (inputs) =>
  stringify({
    on: "push",
    jobs: {
      dist: {
        uses: "org/dist-build/.github/workflows/dist.yml@v1",
        with: inputs,
        secrets: "inherit",
        permissions: { contents: "write", "id-token": "write", attestations: "write" },
      },
    },
  });
const summaryOf = (play) => play.job("summary").steps.summary;
const said = ({ annotations }) =>
  annotations.map(({ name, title, data }) => `${name} ${/\((.*)\)/.exec(title)?.[1]} ${data}`);

story("the manual's example gives each job its variables, services, packages and Perl", async (world) => {
  const page = fs.readFileSync(path.join(ROOT, "docs/workflow.md"), "utf8");
  const example = parse([...page.matchAll(/```yaml\n([^`]*services:[^`]*)```/g)][0][1]);
  const files = tally({
    ".dist-build.yml": stringify(QUICK),
    "t/needs.t": dotT(
      "like $ENV{TEST_ONLINE}, qr/^postgresql:/;",
      "is length $ENV{API_KEY}, 9;",
      "ok !grep /^PAUSE|CODECOV/, keys %ENV;",
      "like `cat $ENV{RUNNER_TOOL_CACHE}/../home/apt-get`, qr/update\\n.* install --yes libpq-dev$/;",
    ),
  });
  const play = await playWorkflow(world, stringify(example), files, {
    secrets: { API_KEY: "hush-hush", CODECOV_TOKEN: "for-codecov" },
    pick: (row) => row["multi-thread"] || row.container || row.os === "macos-latest",
  });
  expect(play.errors).toBe("");
  expect(play.jobs.map((job) => [job.name, job.perl, job.threads, job.container, job.services.length])).toEqual([
    [undefined, "latest", undefined, undefined, 1],
    ["Perl latest threaded on ubuntu-24.04", "latest", "true", "", 1],
    ["Perl latest on macos-latest", "latest", "", "", 0],
    ["Perl in perldocker/perl-tester:devel", undefined, undefined, "perldocker/perl-tester:devel", 1],
  ]);
  expect(play.jobs[0].run.commands).toContainEqual({ name: "add-mask", data: "hush-hush" });
  expect(play.uploads).toEqual([{ service: "codecov", token: "for-codecov", lcov: expect.stringContaining(LIB) }]);
});

story("one summary names a failure with its rows, and a row that may fail does not stop a release", async (world) => {
  const files = tally({ "t/old.t": dotT("ok !$ENV{OLD}, 'new <enough>';") });
  const old = { env: "OLD=1" };
  const rows = [{ perl: "5.10", ...old }, { perl: "5.40" }, { name: "Blead", "allow-failure": true, ...old }];
  const played = (matrix) =>
    playWorkflow(world, calling({ ...QUICK, matrix: stringify(matrix) }), files, { ...EVERY_ROW, ...TAG });

  const failed = await played([...rows, { name: "Broken", setup: "false" }]);
  expect([failed.job("summary").result, failed.job("release")]).toEqual(["failure", undefined]);
  const { summary } = summaryOf(failed);
  expect(summary).toContain("Text-Tally 0.31 failed in 2 of 5 rows: Perl 5.10 on ubuntu-24.04");
  expect(summary).toMatch(/t\/old\.t#L2.*In <b>Perl 5.10 on ubuntu-24.04<\/b>, <b>Blead<\/b>.*new &lt;enough&gt;/);
  expect(said(summaryOf(failed))).toEqual([
    expect.stringMatching(/^error job-failed Perl 5.10 on ubuntu-24.04.* Blead: t\/old.t:2: /),
    "error job-failed Broken: The job left no report. Its log shows the step that failed.",
  ]);

  const allowed = await played([rows[2], { name: "Broken", setup: "false", "allow-failure": true }]);
  expect([allowed.job("release").result, world.github.releases.length], allowed.errors).toEqual(["success", 1]);
  expect(summaryOf(allowed).annotations.map(({ name }) => name)).toEqual(["notice", "notice"]);
  expect(summaryOf(allowed).summary).toContain("passed in 1 of 3 rows, and the rest may fail");
});

const IN_PARTS = {
  [LIB]: tallyPm("sub sign { my $n = shift; if ($n < 0) { return -1 } else { return 1 } }", "sub unused { 0 }"),
  "lib/Text/Tally/Extra.pm": pm("Text::Tally::Extra", "0.31", "sub twice { my @all = map { $_ * 2 } @_; return @all }"),
  "t/minus.t": dotT("use Text::Tally;", "is Text::Tally::sign(-1), -1;"),
  "t/plus.t": dotT(
    "use Text::Tally;",
    "use Text::Tally::Extra;",
    "is Text::Tally::sign(Text::Tally::Extra::twice(1)), 1;",
  ),
};

story("shards add up to the tests and the coverage of one run, and its threshold stops a release", async (world) => {
  const whole = await world.job(tally(IN_PARTS), { coverage: true, distcheck: false });
  const lcov = fs.readFileSync(whole.outputs.lcov, "utf8");
  const { percent } = whole.report.coverage;
  const played = (coverage, inputs) =>
    playWorkflow(
      world,
      calling({ ...QUICK, ...inputs }),
      tally({ ...IN_PARTS, ".dist-build.yml": `coverage: ${coverage}` }),
      {
        ...TAG,
        pick: ({ id }) => /^1(-|$)/.test(id),
      },
    );

  const low = await played(percent + 0.1, { shards: 2, "coverage-to": "coveralls" });
  expect(low.results).toEqual(["build success", "shard success", "test success", "test success"]);
  expect(said(summaryOf(low))).toEqual([expect.stringContaining(`error coverage-low The tests ran ${percent}% of`)]);
  expect(low.uploads).toEqual([{ service: "coveralls", token: "ghs_workflow", lcov: expect.any(String) }]);
  // How often a line of `use` ran depends on the number of processes, and nothing else may differ.
  const hitOrNot = (text) => text.replace(/(?<=^(BR)?DA:.*,|^FNDA:)[1-9]\d*(?=$|,\D)/gm, "1");
  expect(hitOrNot(low.uploads[0].lcov)).toBe(hitOrNot(lcov));

  // One shard has no test file.
  const enough = await played(percent, { shards: 4 });
  expect([enough.errors, enough.results.at(-1)]).toEqual(["", "release success"]);
  const alone = enough.jobs.flatMap(({ run }) => run.report.coverage?.percent ?? []);
  expect(alone.map((part) => part < percent)).toEqual([true, true, true]);
  expect(summaryOf(enough).outputs.coverage).toBe(String(percent));
  expect(summaryOf(enough).log.match(/passed: 3 tests in 3 files/g)).toHaveLength(2);
});

story("the settings file counts in every job, and the release job heeds it without a checkout", async (world) => {
  const settings = { ...QUICK, builder: "makemaker", perl: ">=5.8", env: { MODE: "file" }, "fail-on": "warning" };
  const filesWith = (more) =>
    inFolder("perl", {
      ...tally({ "t/mode.t": dotT("is $ENV{MODE}, 'file';"), "xt/author.t": dotT("pass;") }),
      "Build.PL": "die 'not this one';",
      "MANIFEST.SKIP": "Build.PL\nMANIFEST.SKIP\n",
      ".dist-build.yml": stringify({ ...settings, "author-tests": true, ...more }),
    });
  const text = calling({ "working-directory": "perl", "refresh-prereqs": true });
  const play = await playWorkflow(world, text, filesWith({ ignore: ["pod-error:lib/**"], timeout: 500 }), TAG);
  expect([play.errors, play.jobs.length]).toEqual(["", 3]);
  const [build, test, release] = play.jobs;
  expect([build.perl, build.run.report.portability, build.run.report.tests.files]).toEqual([">=5.8", undefined, 3]);
  expect([test.run.report.tests.files, test.inputs["refresh-prereqs"]]).toEqual([2, "true"]);
  expect(test.run.log).toContain("fail-on: warning");
  expect(release.hasCheckout).toBeUndefined();
  expect(release.inputs).toMatchObject({ ignore: "pod-error:lib/**", "fail-on": "warning", timeout: "500" });

  const wrong = await playWorkflow(world, text, filesWith({ covrage: 1 }));
  expect([wrong.jobs, wrong.job("summary").result]).toEqual([[], "failure"]);
  expect(wrong.job("plan").steps.plan.annotations).toMatchObject([{ file: "perl/.dist-build.yml", line: "9" }]);
});

story("a build that fails, or cannot get its packages, is named in the summary", async (world) => {
  const broken = await playWorkflow(world, calling({}), tally({ "Makefile.PL": "die 'no luck';" }));
  expect(summaryOf(broken).summary).toMatch(/failed in 1 of 1 row: Build[\s\S]*no luck/);

  world.checkout(tally(), { "bin/apt-get": "#!/bin/sh\nexit 100\n", "bin/sudo": '#!/bin/sh\nexec "$@"\n' });
  const run = await runOwnAction(world, ".github/actions/packages", { apt: "libpq-devel" });
  expect([run.code, said(run)]).toEqual([1, [expect.stringMatching(/^error packages-failed .* status is 100/)]]);
});

story("a misspelt key in a row gets a warning", async (world) => {
  world.checkout(tally());
  const run = await runOwnAction(world, ".github/actions/plan", { "extra-rows": "[{ allow_failure: true }]" });
  expect([run.code, run.annotations]).toMatchObject([0, [{ data: expect.stringMatching(/mean allow-failure\?/) }]]);
});

story("in a workflow of one's own, the summary adds up shards, and misses none", async (world) => {
  const reports = path.join(world.root, "reports");
  const summarise = () => runOwnAction(world, "summary", { reports });
  world.checkout(tally(IN_PARTS));
  expect(said(await summarise())).toEqual(["error job-failed No job left a report."]);
  const shard = (index) =>
    world.step({ shard: `${index}/2`, distcheck: false, "output-dir": path.join(reports, `linux-5.36-${index}`) });
  await shard(1);
  expect(said(await summarise())).toEqual([expect.stringContaining("linux-5.36: Shard 2 of 2 left no report")]);
  await shard(2);
  plant(reports, { "other/report.json": "not ours" });
  const both = await summarise();
  expect([both.code, both.log]).toEqual([0, expect.stringContaining("linux-5.36 passed: 3 tests in 3 files")]);
  const late = await runOwnAction(world, "summary", { reports, needs: '{"lint": {"result": "failure"}}' });
  expect([late.code, said(late)]).toEqual([1, [expect.stringContaining("no report says why: lint")]]);
});

const APPLICATION = {
  cpanfile: "requires 'perl', '5.030';\n",
  "bin/hello": "#!/usr/bin/env perl\nprint qq{hello\\n};\n",
  "t/ok.t": dotT("pass;"),
};

for (const [kind, files, toPause] of [
  ["a distribution", tally({ "Makefile.PL": makefile() }), [`${STEM}.tar.gz`]],
  ["an application", APPLICATION, []],
])
  story(`the bundle and the zips of ${kind} are attested, and reach GitHub and never PAUSE`, async (world) => {
    const play = await playWorkflow(
      world,
      calling({ ...QUICK, zip: true }),
      { ...files, ".dist-build.yml": "bundle: true" },
      {
        ...TAG,
        secrets: { PAUSE_TOKEN: SECRETS["pause-token"] },
      },
    );
    expect([play.errors, play.results.at(-1)]).toEqual(["", "release success"]);
    const archives = world.github.releases[0].assets.filter(({ name }) => /\.(gz|zip)$/.test(name));
    expect(archives.map(({ name }) => name.replace(/.*0\.31/, "")).sort()).toEqual([
      ...["-bundle.tar.gz", "-bundle.zip"],
      ...(toPause.length ? [".tar.gz", ".zip"] : []),
    ]);
    expect(play.attested.toSorted()).toEqual(archives.map(({ bytes }) => digestOf(bytes)).sort());
    expect([[...world.pause.files.keys()], play.job("test").run.outputs.bundle]).toEqual([toPause, undefined]);
  });
