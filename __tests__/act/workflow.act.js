// The committed reusable workflow, and the jobs that `init` spells out, under act.
import { expect } from "vitest";
import { parse } from "yaml";
import { workflowFromInit } from "../commands/init/written.js";
import { dotT, inFolder, makefile, makefileFor, pm, tally, tallyNeeding } from "../support/perl.js";
import { SECRETS, writesTo } from "../support/publishers.js";
import { releaseStory as story } from "../support/releasing.js";
import { act, examplesIn } from "./act.js";

const TAG = { tag: "v0.31", secrets: { PAUSE_TOKEN: SECRETS["pause-token"] } };
const ONE_ROW = JSON.stringify({ include: [{ os: "ubuntu-24.04", perl: "5.36" }] });
const RECENT_PERL = "MIN_PERL_VERSION => '5.036'";

/** The README's call of the workflow, with these inputs and the world's services. */
function caller({ cpan, pause }, inputs) {
  const workflow = examplesIn("README.md").find(({ jobs }) => jobs);
  workflow.jobs.dist.with = { mirror: cpan.url, "pause-url": pause.url, ...inputs };
  return workflow;
}

story("a tag is built once, tested on the default matrix, and released in a dry run", async (world) => {
  const files = tallyNeeding(["Kit::Paint"], {
    "Makefile.PL": makefile(RECENT_PERL, "PREREQ_PM => { 'Kit::Paint' => 0 }"),
  });
  const run = await act(world, caller(world, { "dry-run": true }), files, TAG);
  expect([run.code, run.annotations], run.log).toEqual([0, []]);
  expect(run.jobs.filter((job) => !job.startsWith("dist "))).toEqual([
    "plan success",
    "build success",
    ...Array(8).fill("test success"),
    "summary success",
    "release success",
  ]);

  const perls = run.calls("actions-setup-perl").filter(({ job }) => job === "test");
  expect(
    perls.map((call) => `${call["perl-version"]} ${call.distribution} ${call["multi-thread"]}`.trim()).sort(),
  ).toEqual([
    ...["5.36", "5.38", "5.40", "5.42", "latest", "latest"].map((perl) => `${perl} default`),
    "latest default true",
    "latest strawberry",
  ]);
  const [sha256] = run.outputs("build", "sha256");
  expect([...run.outputs("test", "sha256"), ...run.outputs("release", "sha256")]).toEqual(Array(9).fill(sha256));
  expect(run.log).toContain('Would publish release "Text-Tally-0.31" for the tag v0.31 in kit/tally.');
  expect(run.log).toContain(`Would upload Text-Tally-0.31.tar.gz (SHA-256 ${sha256}) to ${world.pause.url} as KIT.`);
  expect([writesTo(world.github, world.pause), run.calls("attest")]).toEqual([[], []]);
});

story("a branch is built and tested, and not released", async (world) => {
  const run = await act(world, caller(world, { matrix: ONE_ROW }), tally());
  expect([run.code, run.jobs.slice(1, 4)], run.log).toEqual([0, ["build success", "test success", "summary success"]]);
  expect([run.jobs.includes("release success"), world.github.seen]).toEqual([false, []]);
});

story("a failed test job stops the release", async (world) => {
  const files = tally({ "t/job.t": dotT("isnt $ENV{GITHUB_JOB}, 'test';") });
  const run = await act(world, caller(world, { matrix: ONE_ROW }), files, TAG);
  expect([run.code, run.jobs.slice(1, 4), run.annotations], run.log).toEqual([
    1,
    ["build success", "test failure", "summary failure"],
    ["error t/job.t:2", "error"],
  ]);
  expect(run.log).toContain("Text-Tally 0.31 failed in 1 of 2 rows: Perl 5.36 on ubuntu-24.04");
  expect([...world.github.seen, ...world.pause.seen]).toEqual([]);
});

story("variables, a sibling and shards reach every job, and the summary adds the shards up", async (world) => {
  const check = dotT(
    "use Kit::Core;",
    "is Kit::Core::origin(), 'checkout';",
    `is $ENV{DSN}, 'host=h;user=$(me), "x"';`,
    "is length $ENV{API_KEY}, 11;",
    "note $ENV{API_KEY};",
  );
  const files = {
    ...inFolder("core", {
      "Makefile.PL": makefileFor("Kit::Core"),
      "lib/Kit/Core.pm": pm("Kit::Core", "2.00", "sub origin { 'checkout' }"),
    }),
    ...inFolder("tally", tallyNeeding(["Kit::Core"], { "t/a.t": check, "t/b.t": check })),
    "tally/.dist-build.yml": "coverage: 100\nportability: false\n",
  };
  const workflow = caller(world, {
    "working-directory": "tally",
    env: 'DSN=host=h;user=$(me), "x"',
    siblings: "core",
    shards: 2,
    "coverage-to": "codecov",
    matrix: '- { perl: "5.36" }',
    services: "db: { image: postgres:16, ports: ['5432:5432'] }",
  });
  const secret = (name) => `\${{ secrets.${name} }}`;
  workflow.jobs.dist.secrets = { SECRET_ENV: `API_KEY=${secret("KEY")}`, CODECOV_TOKEN: secret("CODECOV") };
  const run = await act(world, workflow, files, { secrets: { KEY: "hush-hush-1", CODECOV: "for-codecov" } });
  expect([run.code, run.annotations], run.log).toEqual([0, []]);
  expect(run.jobs.filter((job) => !job.startsWith("dist ")).sort()).toEqual(
    ["build", "coverage", "plan", "shard", "summary", "test", "test"].map((job) => `${job} success`),
  );
  const totals = [...run.log.matchAll(/(Build|Perl 5\.36 on ubuntu-24\.04) passed: \d+ tests in (\d+) files/g)];
  expect(totals.map(([, , count]) => count)).toEqual(["3", "3"]);
  expect(run.outputs("summary", "coverage")).toEqual(["100"]);
  expect(run.calls("codecov-action")).toMatchObject([
    { token: "for-codecov", lcov: expect.stringContaining("SF:tally/lib/Text/Tally.pm") },
  ]);
  expect(run.log).not.toContain("hush-hush-1");
});

story("the jobs that init spells out attest and release the tarball", async (world) => {
  const workflow = parse(await workflowFromInit({ isSpelledOut: true }));
  workflow.jobs.build.steps.find(({ id }) => id === "hand-on").with.matrix = ONE_ROW;
  Object.assign(workflow.jobs.release.steps.at(-1).with, { mirror: world.cpan.url, "pause-url": world.pause.url });
  const run = await act(world, workflow, tally(), TAG);
  expect([run.code, run.jobs], run.log).toEqual([
    0,
    ["plan", "build", "test", "summary", "release"].map((job) => `${job} success`),
  ]);
  expect([
    run.calls("attest").length,
    world.github.releases.map(({ draft }) => draft),
    [...world.pause.files.keys()],
  ]).toEqual([1, [false], ["Text-Tally-0.31.tar.gz"]]);
});
