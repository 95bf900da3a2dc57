import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { dotT, LIB, makefile, pm, WORDS } from "../support/perl.js";
import { onTag } from "../support/publishers.js";
import { distIni, rootStory, zilla } from "../support/releasing.js";
import { story } from "../support/test.js";
import { git } from "../support/world.js";

story(
  "authordeps go to the tools' prefix and are cached; findings map back to the source",
  async ({ job, cpan, workspace }) => {
    cpan.releases.push(
      cpanRelease("Dist::Zilla::Plugin::Idle", "1.0", { code: ["use Moose; with 'Dist::Zilla::Role::Plugin';"] }),
    );
    const machine = { "lib/Stray.pm": pm("Stray", "1") };
    const cold = await job(zilla(["use Stray;", WORDS], ["[Idle]"]), { portability: false }, { machine });
    expect([cold.found, cold.fetched, cold.report.prereqs.releases]).toEqual([
      [`warning undeclared-prereq ${LIB}:3`],
      ["Dist-Zilla-Plugin-Idle-1.0"],
      [],
    ]);
    expect([cold.log.match(/\$ dzil build/g).length, git(workspace, "status", "--short")]).toEqual([1, ""]);
    const warm = await job(zilla(["", "sub words { die 'lost count' }"], ["[Idle]"]));
    expect([warm.found, warm.fetched]).toEqual([[`error test-died ${LIB}:4`], []]);
  },
);

story("a plugin that is not to be had is named on its line", async ({ job }) => {
  expect((await job(zilla([WORDS], ["[Unheard]"]))).found).toEqual(["error prereq-missing dist.ini:12"]);
});

story("a Makefile.PL beside dist.ini builds a branch, and dzil builds the release", async ({ job, github }) => {
  const dist = zilla(["our $VERSION = '0.31';", WORDS], [], { "Makefile.PL": makefile(), "t/ok.t": dotT("pass;") });
  expect((await job(dist, { release: "github" })).report).toMatchObject({ ok: true, dist: { builder: "makemaker" } });
  const tagged = await job(dist, { release: "github" }, { env: { GITHUB_REF: "refs/tags/0.31-TRIAL" } });
  expect([tagged.found, tagged.report.dist.builder, github.releases[0].prerelease]).toEqual([[], "dzil", true]);
  expect(github.releases[0].assets[0].name).toBe("Text-Tally-0.31-TRIAL.tar.gz");
});

story(
  "[NextRelease] gives the same bytes twice, and a prefix in the checkout stays out",
  async ({ checkout, step }) => {
    checkout({
      ...zilla([WORDS], ["[NextRelease]"], { Changes: "{{$NEXT}}\n  - Count.\n" }),
      "local/lib/perl5/Mine.pm": pm("Mine", "1"),
    });
    const pack = () => step({ "install-base": "local", distcheck: "manifest", test: false });
    const [first, second] = [await pack(), await pack()];
    expect([first.found, second.report.tarball.sha256]).toEqual([[], first.outputs.sha256]);
    expect(await first.later(`tar -xzOf '${first.outputs.tarball}' Text-Tally-0.31/MANIFEST`)).not.toContain("local/");
  },
);

const byTags = (...settings) => ({
  "dist.ini": distIni("[Git::NextVersion]", ...settings).replace("version = 0.31\n", ""),
});

for (const [tag, settings, name, prerelease] of [
  ["v0.31", [], "Text-Tally-0.31.tar.gz", false],
  ["v0.31-TRIAL2", ["version_regexp = ^v([0-9.]+)"], "Text-Tally-0.31-TRIAL2.tar.gz", true],
  ["0.31_01-TRIAL", [], "Text-Tally-0.31_01.tar.gz", true],
  ["v1.2.3", ["version_regexp = ^(v.+)$"], "Text-Tally-v1.2.3.tar.gz", false],
]) {
  story(`under Git::NextVersion the tag ${tag} releases ${name}`, async ({ checkout, step, workspace, github }) => {
    checkout(zilla([WORDS], [], byTags(...settings)));
    git(workspace, "tag", tag);
    const run = await step({ release: "github", portability: false, ignore: "changes-missing" }, onTag(tag));
    expect([run.code, github.releases[0]?.assets[0].name, github.releases[0]?.prerelease], run.log).toEqual([
      0,
      name,
      prerelease,
    ]);
  });
}

story("a tag does not overrule a version that the source states", async ({ job, github }) => {
  const plugin = pm(
    "inc::FromSource",
    "1",
    "use Moose; with 'Dist::Zilla::Role::VersionProvider';",
    "sub provide_version { $ENV{V} || '0.31' }",
  );
  const ini = distIni("[=inc::FromSource]").replace("version = 0.31\n", "");
  const run = await job(
    zilla([WORDS], [], { "dist.ini": ini, "inc/FromSource.pm": plugin }),
    { release: "github", ignore: "undeclared-prereq" },
    onTag("v0.32"),
  );
  expect([run.report.dist.version, run.found, github.releases]).toEqual(["0.31", [`error release-version ${LIB}`], []]);
});

story("a wrong tag is shown on the version in dist.ini", async ({ job }) => {
  const run = await job(zilla([WORDS]), { release: "github", portability: false }, onTag("v0.32"));
  expect(run.found).toEqual(["error release-version dist.ini:2"]);
});

rootStory("Dist::Zilla's own git works in a checkout of another user", async ({ checkout, step, workspace }) => {
  checkout(zilla([WORDS], [], { "dist.ini": distIni().replace("[GatherDir]", "[Git::GatherDir]") }));
  execFileSync("chown", ["-R", "1001", workspace]);
  expect((await step({ distcheck: "manifest", test: false })).found).toEqual([]);
});
