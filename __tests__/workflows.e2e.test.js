// The reusable workflow and the one that `init` spells out, played job by job.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, inFolder, LIB, makefile, pm, tally, tallyPm, WORDS } from "./support/perl.js";
import { playWorkflow } from "./support/play.js";
import { digestOf, SECRETS, writesTo } from "./support/publishers.js";
import { distIni, STEM, releaseStory as story, tarballOf, zilla } from "./support/releasing.js";

const NAME = `${STEM}.tar.gz`;
const TAG = { ref: "refs/tags/v0.31", secrets: { PAUSE_TOKEN: SECRETS["pause-token"] } };
const ALL_PASS = ["build success", "test success", "release success"];
const calling = (...rows) =>
  [
    "on: push",
    "jobs:",
    "  dist:",
    "    uses: org/dist-build/.github/workflows/dist.yml@v1",
    ...rows.map((row) => `    ${row}`),
  ].join("\n");
const MAY_RELEASE = "permissions: { contents: write, id-token: write, attestations: write }";

async function written({ checkout, cli, workspace }, files, ...args) {
  checkout(files);
  expect((await cli(["init", ...args])).code).toBe(0);
  const folder = path.join(workspace, ".github/workflows");
  return fs.readFileSync(path.join(folder, fs.readdirSync(folder)[0]), "utf8");
}

for (const flags of [[], ["--spelled-out"]]) {
  story(`what init ${flags} writes builds once, and tests, attests and releases those bytes`, async (world) => {
    const ini = distIni("[Git::NextVersion]", "[Prereqs]", "perl = 5.020").replace("version = 0.31\n", "");
    const files = inFolder("perl", zilla([WORDS], [], { "dist.ini": ini, "Makefile.PL": "die 'only a stand-in';" }));
    const { jobs, results, attested } = await playWorkflow(
      world,
      await written(world, files, "perl", ...flags),
      files,
      TAG,
    );
    expect(results, jobs.at(-1).error).toEqual(ALL_PASS);

    const digests = [...jobs.map(({ run }) => run.outputs.sha256), ...attested, digestOf(world.pause.files.get(NAME))];
    expect(digests).toEqual(Array(5).fill(digestOf(world.github.releases[0].assets[0].bytes)));
    expect(
      jobs.map(({ perl, run, permissions, sent }) => [
        perl,
        run.report.dist.builder,
        permissions.contents,
        sent.includes(TAG.secrets.PAUSE_TOKEN),
      ]),
    ).toEqual([
      ["latest", "dzil", "read", false],
      ["5.20", "makemaker", "read", false],
      [undefined, null, "write", true],
    ]);
  });
}

story("with no inputs, secrets or permissions a branch is built and tested", async (world) => {
  const { results, artifacts } = await playWorkflow(world, calling(), tally());
  expect(results).toEqual(["build success", "test success"]);
  expect(Object.keys(artifacts["dist-build-Text-Tally"])).toEqual([NAME, "junit.xml", "report.json"]);
});

story("a failed test job shows its own error alone, and nothing is released", async (world) => {
  const files = tally({
    "Makefile.PL": makefile("MIN_PERL_VERSION => '5.010'", "UNHEARD_OF => 1"),
    [LIB]: tallyPm("use Stray;"),
    "t/old.t": dotT("ok !$ENV{OLD};"),
  });
  const stray = path.join(world.root, "stray");
  fs.mkdirSync(stray);
  fs.writeFileSync(path.join(stray, "Stray.pm"), pm("Stray", "1"));
  const { jobs, results } = await playWorkflow(world, calling(MAY_RELEASE, "secrets: inherit"), files, {
    ...TAG,
    pick: ({ os, perl }) => perl === "5.10" || os.startsWith("windows"),
    envOf: ({ matrix }) => ({ PERL5LIB: stray, OLD: matrix.perl === "5.10" ? "1" : "" }),
  });
  const [build, ...tests] = jobs.map(({ run }) => run.annotations.map(({ name, file }) => `${name} ${file}`));
  expect([results, tests]).toEqual([
    ["build success", "test failure", "test success"],
    [["error t/old.t"], []],
  ]);
  expect(jobs.slice(1).map(({ distribution }) => distribution)).toEqual(["default", "strawberry"]);
  expect(build).toContain(`warning ${LIB}`);
  expect(writesTo(world.github, world.pause)).toEqual([]);
});

story("an artifact that a test job has replaced is not released", async (world) => {
  const after = ({ id }, { artifacts }) =>
    id === "test" && Object.assign(artifacts["dist-build-Text-Tally"], { [NAME]: tarballOf() });
  const { results, jobs, attested } = await playWorkflow(world, calling(MAY_RELEASE), tally(), { ...TAG, after });
  expect([results.at(-1), jobs.at(-1).error, attested, world.github.seen]).toEqual([
    "release failure",
    expect.stringContaining(`(artifact-changed)::${NAME} has changed.`),
    [],
    [],
  ]);
});

story("inputs reach their jobs, and with no PAUSE secret a tag goes to GitHub alone", async (world) => {
  const inputs = {
    setup: 'echo ready > "$HOME/mark"',
    "extra-modules": "Kit::Paint",
    attest: false,
    matrix: '{"include":[{"os":"ubuntu-latest","perl":"5.30"}]}',
  };
  const files = tally({
    "t/needs.t": dotT("require_ok 'Kit::Paint';", 'ok -e "$ENV{RUNNER_TOOL_CACHE}/../home/mark";'),
  });
  const text = calling("permissions: { contents: write }", `with: ${JSON.stringify(inputs)}`);
  const { results, jobs, attested } = await playWorkflow(world, text, files, { ref: TAG.ref });
  expect([results, jobs[1]?.perl, attested], jobs.at(-1).error).toEqual([ALL_PASS, "5.30", []]);
  expect([world.github.releases.length, world.pause.seen]).toEqual([1, []]);
});

story("the test jobs use the builder that the caller names", async (world) => {
  const files = tally({ MANIFEST: undefined, "Build.PL": "die 'not this one';" });
  const text = calling("with: { builder: makemaker, cache: false, portability: false }");
  const { results, jobs } = await playWorkflow(world, text, files);
  expect(results, jobs.at(-1).error).toEqual(["build success", "test success"]);
});

story("an application is tested from its checkout, and a tag releases nothing", async (world) => {
  const files = { cpanfile: "requires 'perl', '5.030';\n", "t/ok.t": dotT("pass;") };
  for (const text of [calling(), await written(world, files, "--spelled-out")]) {
    const { results, jobs } = await playWorkflow(world, text, files, TAG);
    expect([results, jobs[1].perl, jobs[1].run.report.tests.total]).toEqual([
      ["build success", "test success"],
      "5.30",
      1,
    ]);
  }
});
