import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, inFolder, LIB, makefile, meta, plant, tally, tallyNeeding, text, WORDS } from "../support/perl.js";
import { digestOf, onTag, TO_BOTH, writesTo } from "../support/publishers.js";
import { STEM, releaseStory as story, tarballOf, zilla } from "../support/releasing.js";
import { git } from "../support/world.js";

const NAME = `${STEM}.tar.gz`;
const NO_CHECKOUT = { README: "" };

function artifact(root, bytes, name = NAME) {
  plant(root, { [`artifact/${name}`]: bytes });
  return path.join(root, "artifact", name);
}

story("a tarball is tested with no checkout, and its prerequisites are cached", async ({ job, root }) => {
  const bytes = tarballOf(
    tallyNeeding(["Kit::Frame"], {
      "META.json": meta("Text-Tally", "0.31", { runtime: { requires: { "Kit::Frame": "0" } } }),
    }),
  );
  const tarball = artifact(root, bytes);
  const cold = await job(NO_CHECKOUT, { tarball: `${root}/artifact/*.tar.gz`, "fail-on": "warning" });
  expect([cold.code, cold.fetched, cold.report.tests.total], cold.log).toEqual([
    0,
    ["Kit-Base-1.5", "Kit-Frame-2.0"],
    1,
  ]);
  expect(cold.outputs).toMatchObject({ name: "Text-Tally", version: "0.31", tarball, sha256: digestOf(bytes) });
  const warm = await job(NO_CHECKOUT, { tarball, distcheck: false, install: true, builder: "dzil" });
  expect([warm.outputs["cache-hit"], warm.fetched, warm.outputs.tarball]).toEqual(["true", [], tarball]);
  expect(await warm.later("perl -MText::Tally -e 'print Text::Tally->VERSION'")).toBe("0.31");
});

story("the tarball gives the verdict, and the checkout beside it is left alone", async ({ job, root, workspace }) => {
  const bytes = tarballOf({ "t/old.t": dotT("fail 'only in the tarball';") });
  const beside = inFolder("perl", tally({ "Makefile.PL": "die", "t/old.t": dotT("", "fail 'only in the tarball';") }));
  const run = await job(beside, { tarball: artifact(root, bytes), "working-directory": "perl" });
  expect([run.found, git(workspace, "status", "--short", "--ignored")]).toEqual([
    ["error test-failed perl/t/old.t:3"],
    "",
  ]);
  expect([run.outputs.sha256, run.outputs.tarball]).toEqual([digestOf(bytes), undefined]);
  expect(fs.readFileSync(run.outputs.junit, "utf8")).toContain('file="perl/t/old.t" line="3"');
});

story("a Dist::Zilla tarball needs no Dist::Zilla, and its findings name the author's lines", async ({ job, root }) => {
  const code = ["sub words { die 'lost count' if $ENV{ELSEWHERE}; 2 }"];
  const dist = zilla(code, ["[Prereqs]", "Kit::Paint = 1.0"]);
  const built = await job(dist, { distcheck: "manifest", test: false });
  const tarball = artifact(root, fs.readFileSync(built.outputs.tarball));
  const machine = { "lib/Dist/Zilla.pm": "die 'not here';", "lib/Dist/Zilla/App.pm": "die 'not here';" };
  const failed = await job(dist, { tarball }, { machine, env: { ELSEWHERE: "1" } });
  expect([failed.found, failed.report.dist.builder]).toEqual([[`error test-died ${LIB}:3`], "makemaker"]);
  const lacking = await job(dist, { tarball, installer: "none", cache: false }, { machine });
  expect(lacking.found).toEqual(["error prereq-missing dist.ini:13"]);
  const alone = await job(NO_CHECKOUT, { tarball, installer: "none", cache: false }, { machine });
  expect(alone.found).toEqual(lacking.found);
  const covered = await job(dist, { tarball, coverage: true, distcheck: false }, { machine });
  expect(fs.readFileSync(covered.outputs.lcov, "utf8")).toContain("FN:3,words");
});

story("a prerequisite is shown on its line of a script that was written by hand", async ({ job, root }) => {
  const dist = tallyNeeding(["Kit::Paint"]);
  for (const META of [undefined, meta("Text-Tally", "0.31", { runtime: { requires: { "Kit::Paint": "0" } } })]) {
    const inputs = { tarball: artifact(root, tarballOf({ ...dist, "META.json": META })), installer: "none" };
    for (const beside of [dist, NO_CHECKOUT])
      expect((await job(beside, inputs)).found).toEqual(["error prereq-missing Makefile.PL:3"]);
  }
});

story("a file that is refused runs nothing, and leaves a report", async ({ job, root }) => {
  const mark = path.join(root, "ran");
  const whole = tarballOf({ "Makefile.PL": `open my $mark, '>', '${mark}';` });
  const run = await job(tally(), { tarball: artifact(root, whole.subarray(0, -6)) });
  expect([run.code, run.found, run.said("bad-tarball"), fs.existsSync(mark)]).toEqual([
    2,
    ["error bad-tarball"],
    expect.stringContaining(`${NAME} is cut short`),
    false,
  ]);
});

story(
  "a release publishes the given bytes, and runs none of their code",
  async ({ job, root, github, pause, cpan }) => {
    const mark = path.join(root, "ran");
    const telltale = `BEGIN { open my $mark, '>', '${mark}' }`;
    const bytes = tarballOf({
      "Makefile.PL": telltale + makefile(),
      cpanfile: `${telltale} requires 'Kit::Base';`,
      [LIB]: text("package Text::Tally;", `our $VERSION = do { ${telltale} '0.31' };`, WORDS, "1;"),
    });
    const beside = tally({ "Makefile.PL": telltale, Changes: "0.31\n - Not these notes.\n" });
    const inputs = { ...TO_BOTH, tarball: artifact(root, bytes) };
    expect([(await job(beside, inputs)).code, writesTo(github, pause)]).toEqual([0, []]);

    const run = await job(beside, inputs, onTag("v0.31"));
    expect([run.found, fs.existsSync(mark), run.fetched, github.releases[0].body]).toEqual([
      [],
      false,
      [],
      "- Count words.",
    ]);
    expect([pause.files.get(NAME), github.releases[0].assets[0].bytes]).toEqual([bytes, bytes]);
    expect(run.outputs).toMatchObject({
      sha256: digestOf(bytes),
      version: "0.31",
      "release-url": expect.stringContaining(github.url),
    });
    expect([
      run.report.stages.filter(({ status }) => status === "passed").map(({ name }) => name),
      cpan.seen.length,
    ]).toEqual([["release"], 2]);
  },
);

const unstable = JSON.stringify({ ...JSON.parse(meta("Text-Tally", "0.31")), release_status: "testing" });
const byMakeMaker = JSON.stringify({
  ...JSON.parse(meta("Text-Tally", "0.31")),
  generated_by: "ExtUtils::MakeMaker version 7.64",
});

for (const [title, bytes, expected, { tag = "v0.31", name } = {}] of [
  ["another version's tag", tarballOf(), /^release-version.*v0\.32.*0\.31/, { tag: "v0.32" }],
  ["a file of another name", tarballOf(), /^release-refused.*called dist\.tar\.gz/, { name: "dist.tar.gz" }],
  ["a file with no ending", tarballOf(), /^release-refused/, { name: STEM }],
  ["no META", tarballOf({ "META.json": undefined }), /^release-refused.*no META/],
  ["a module that lags", tarballOf({ [LIB]: "package Text::Tally 0.30;" }), /^release-version.*0\.30/],
  ["META files that disagree", tarballOf({ "META.yml": "name: Text-Tally\nversion: 0.30\n" }), /^meta-mismatch/],
  ["a trial under a stable name", tarballOf({ "META.json": unstable }), /^release-refused.*testing/],
  [
    "a file that all may write",
    tarballOf({ README: { content: "x", mode: 0o666 } }),
    /^release-refused.*write to README/,
  ],
  ["a blib", tarballOf({ "blib/x": "" }), /^release-refused.*blib/],
  ["a second entry at the top", tarballOf({}, { [`._${STEM}`]: "x" }), /^release-refused.*beside its folder/],
  [
    "the stand-in of a Dist::Zilla project",
    tarballOf({ "dist.ini": "", "META.json": byMakeMaker }),
    /^release-refused.*Dist::Zilla/,
  ],
]) {
  story(`${title} is not released`, async ({ job, root, github, pause }) => {
    const { code, report } = await job(NO_CHECKOUT, { ...TO_BOTH, tarball: artifact(root, bytes, name) }, onTag(tag));
    expect([code, report.findings.map((item) => `${item.code} ${item.message}`), writesTo(github, pause)]).toEqual([
      1,
      [expect.stringMatching(expected)],
      [],
    ]);
  });
}
