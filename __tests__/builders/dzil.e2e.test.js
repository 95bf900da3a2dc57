import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { dotT, LIB, makefile, pm, tally, text, WORDS } from "../support/perl.js";
import { story } from "../support/test.js";
import { git } from "../support/world.js";

const ini = (...plugins) =>
  text(
    "name = Text-Tally",
    "version = 0.31",
    "author = The authors",
    "license = MIT",
    "copyright_holder = The authors",
    "[GatherDir]",
    "exclude_filename = Makefile.PL",
    "[MetaJSON]",
    "[MakeMaker]",
    "[Manifest]",
    "[PkgVersion]",
    ...plugins,
  );
const zilla = (code, plugins = [], changes = {}) =>
  tally({
    "Makefile.PL": undefined,
    MANIFEST: undefined,
    "dist.ini": ini(...plugins),
    [LIB]: text("package Text::Tally;", "# ABSTRACT: count words", ...code, "1;"),
    ...changes,
  });

story(
  "authordeps go to the tools' prefix and are cached; findings map back to the source",
  async ({ job, cpan, workspace }) => {
    cpan.releases.push(
      cpanRelease("Dist::Zilla::Plugin::Idle", "1.0", { code: ["use Moose; with 'Dist::Zilla::Role::Plugin';"] }),
    );
    const machine = { "lib/Stray.pm": pm("Stray", "1") };
    const cold = await job(zilla(["use Stray;", WORDS], ["[Idle]"]), {}, { machine });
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
