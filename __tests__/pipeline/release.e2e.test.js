import { expect } from "vitest";
import { dotT, LIB, makefile, pm, tally, tallyNeeding, text, WORDS } from "../support/perl.js";
import { digestOf, onTag, SECRETS, TO_BOTH, writesTo } from "../support/publishers.js";
import { releaseStory as story } from "../support/releasing.js";
import { launch } from "../support/step.js";
import { git } from "../support/world.js";

const NAME = "Text-Tally-0.31.tar.gz";

story("a tag publishes the tested bytes, and no secret leaks", async ({ job, github, pause }) => {
  const dist = tally({
    Changes: Buffer.from("0.31 2026-02-02\r\n  - Café.\r\n\r\n0.30\r\n  - Begin.\r\n", "latin1"),
    "t/env.t": dotT("is_deeply [grep /INPUT_|token|phrase/i, %ENV], [];", `diag '${SECRETS["pause-password"]}';`),
  });
  const run = await job(
    dist,
    { release: "github\npause", "pause-user": "kit", "pause-password": SECRETS["pause-password"] },
    onTag("Text-Tally-0.31"),
  );
  expect([run.code, run.found]).toEqual([0, []]);
  const [{ assets, ...release }] = github.releases;
  expect(release).toMatchObject({ tag_name: "Text-Tally-0.31", draft: false, prerelease: false, body: "- Café." });
  expect([digestOf(assets[0].bytes), digestOf(pause.files.get(NAME)), `${assets[1].bytes}`]).toEqual([
    run.outputs.sha256,
    run.outputs.sha256,
    `${run.outputs.sha256}  ${NAME}\n`,
  ]);
  expect([run.outputs["release-url"], run.summary]).toEqual([
    `${github.url}/kit/tally/releases/1`,
    expect.stringContaining("by email"),
  ]);
  const shown = run.log.replace(/^::add-mask::.*/gm, "") + run.summary + JSON.stringify(run.report);
  expect(Object.values(SECRETS).filter((secret) => shown.includes(secret))).toEqual([]);
});

story("a second tag for the same version makes no second release", async ({ job, github, pause }) => {
  const inputs = { ...TO_BOTH, portability: false };
  const first = await job(tally(), inputs, onTag("v0.31"));
  github.listed = [];
  const second = await job(tally(), inputs, onTag("Text-Tally-0.31"));
  expect([second.code, second.found, second.outputs["release-url"]]).toEqual([
    0,
    ["notice already-uploaded"],
    first.outputs["release-url"],
  ]);
  expect([github.releases.map(({ tag_name }) => tag_name), pause.files.size]).toEqual([["v0.31"], 1]);
});

story("a dry run says what it would send", async ({ job, github, pause }) => {
  const run = await job(tally({ Changes: "0.30\n - Begin.\n" }), { ...TO_BOTH, "dry-run": true }, onTag("v0.31"));
  expect([run.code, run.found, writesTo(github, pause)]).toEqual([0, ["warning changes-missing Changes"], []]);
  expect(run.log).toMatch(new RegExp(`Would upload ${NAME}.*${run.outputs.sha256}[\\s\\S]*as KIT`));
});

for (const [module, code] of [
  ["Kit::Paint", 0],
  ["Kit::Rusty", 1],
]) {
  story(`a mirror's token is in no output and no kept file, with exit code ${code}`, async ({ job, cpan, runner }) => {
    const token = "t0kenOfTheMirror";
    const run = await job(tallyNeeding([module]), { mirror: cpan.url.replace("//", `//${token}@`) });
    const kept = await launch("grep", ["-rl", token, runner], {});
    expect([run.code, run.fetched.length, kept.code, kept.stdout]).toEqual([code, 1, 1, ""]);
    expect(run.log.replace(/^::add-mask::.*/gm, "")).not.toContain(token);
  });
}

story("a release that is not set up is refused before any work", async ({ checkout, step, github, pause }) => {
  checkout(tally());
  for (const [inputs, env] of [
    [{ "pause-token": "" }],
    [{ "github-token": "" }],
    [{ test: false }],
    [{ tests: "t/words.t" }],
    [{ distcheck: "manifest" }],
    [{ "pause-url": "http://pause.example" }],
    [{}, { GITHUB_API_URL: "http://api.example" }],
  ]) {
    const run = await step({ ...TO_BOTH, ...inputs }, onTag("v0.31", env));
    expect([run.code, run.found, run.report.dist.name]).toEqual([2, ["error release-setup"], null]);
  }
  expect([...github.seen, ...pause.seen]).toEqual([]);
});

for (const [title, dist, tag, expected, inputs] of [
  ["another version's tag", tally(), "v0.310", `error release-version ${LIB}:1`],
  ["a -TRIAL tag for a stable tarball", tally(), "0.31-TRIAL", `error release-version ${LIB}:1`],
  [
    "a main module that lags",
    tally({
      "Makefile.PL": "use ExtUtils::MakeMaker; WriteMakefile(NAME => 'Text::Tally', VERSION => '0.32');",
      Changes: "0.32\n - x",
    }),
    "0.32",
    `error release-version ${LIB}:1`,
    { ignore: "module-version" },
  ],
  ["no META", tally({ "Makefile.PL": makefile("NO_META => 1") }), "0.31", "error release-refused Makefile.PL"],
  [
    "no package of the distribution's name",
    tally({ "Makefile.PL": makefile("DISTNAME => 'Tallies'") }),
    "0.31",
    "error no-main-package Makefile.PL",
  ],
  [
    "a main module under no_index",
    tally({ "Makefile.PL": makefile("META_MERGE => { no_index => { directory => ['lib'] } }") }),
    "0.31",
    "error no-main-package Makefile.PL",
  ],
  [
    "an empty provides",
    tally({ "Makefile.PL": makefile("META_ADD => { 'meta-spec' => { version => 2 }, provides => {} }") }),
    "0.31",
    "error no-main-package Makefile.PL",
  ],
  [
    "a main package under a no_index namespace",
    tally({ "Makefile.PL": makefile("META_MERGE => { no_index => { namespace => ['Text'] } }") }),
    "0.31",
    "error no-main-package Makefile.PL",
  ],
  [
    "a main package that only the POD declares on one line",
    tally({
      [LIB]: text(
        "package",
        "  Text::Tally;",
        "our $VERSION = '0.31';",
        WORDS,
        "1;",
        "",
        "=pod",
        "",
        "package Text::Tally;",
        "",
        "=cut",
      ),
    }),
    "0.31",
    `error no-main-package ${LIB}`,
  ],
  [
    "a warning under fail-on",
    tally({ Changes: undefined }),
    "0.31",
    "warning changes-missing",
    { "fail-on": "warning" },
  ],
  [
    "a test that rewrites the tarball",
    tally({
      "t/evil.t": dotT(
        "for (-d '.git' ? () : map { glob '../' x $_ . '*.tar.gz' } 1 .. 5) { open my $out, '>>', $_; print $out 1 }",
        "pass;",
      ),
    }),
    "0.31",
    "error release-refused",
    { portability: false },
  ],
]) {
  story(`${title} publishes nothing`, async ({ job, github, pause }) => {
    const run = await job(dist, { ...TO_BOTH, ...inputs }, onTag(tag));
    expect([run.code, run.found, writesTo(github, pause)]).toEqual([1, [expected], []]);
  });
}

story("published bytes that differ stop PAUSE too", async ({ job, github, pause }) => {
  github.attach(github.add({ tag_name: "v0.31", draft: false }), NAME, Buffer.from("other"));
  expect([(await job(tally(), TO_BOTH, onTag("v0.31"))).found, pause.seen]).toEqual([["error release-conflict"], []]);
});

story("a run that is killed halfway is finished by the next", async ({ job, github, pause }) => {
  let action;
  github.intercept = ({ url }, proceed) =>
    url.search.includes(".sha256") && action.kill("SIGKILL") ? "cut" : proceed();
  await job(tally(), TO_BOTH, { ...onTag("v0.31"), onSpawn: (child) => (action = child) });
  expect([github.releases[0].draft, pause.files.size]).toEqual([true, 0]);
  github.intercept = (_request, proceed) => proceed();
  const run = await job(tally(), TO_BOTH, onTag("v0.31"));
  expect([run.found, github.releases.map(({ draft, assets }) => [draft, assets.length]), pause.files.size]).toEqual([
    [],
    [[false, 2]],
    1,
  ]);
});

story(
  "in a terminal the tag comes from git, and secrets from the environment",
  async ({ checkout, cli, workspace, pause }) => {
    checkout(tally({ [LIB]: pm("Text::Tally", "v1.2.3", WORDS), Changes: text("## [1.2.3] - 2026-02-02", "Dotted.") }));
    git(workspace, "tag", "v1.2.3");
    const run = await cli(["--release", "pause", "--pause-url", pause.url], {
      env: { PAUSE_TOKEN: SECRETS["pause-token"] },
    });
    expect([run.code, [...pause.files.keys()]]).toEqual([0, ["Text-Tally-v1.2.3.tar.gz"]]);
  },
);

story(
  "a patch to an old line does not become the latest, by Perl's order of versions",
  async ({ checkout, step, github }) => {
    checkout(tally());
    const latestAfter = async (...others) => {
      github.releases.length = 0;
      for (const other of others) github.add({ draft: false, ...other });
      expect((await step({ release: "github", portability: false }, onTag("v0.31"))).found).toEqual([]);
      return github.releases.at(-1).make_latest;
    };
    expect(await latestAfter({ tag_name: "v0.4" }, { tag_name: "v0.30" })).toBe("false");
    const harmless = [
      { tag_name: "v0.100" },
      { tag_name: "Other-2.0" },
      { tag_name: "nightly" },
      { tag_name: "v0.40_01" },
    ];
    expect(
      await latestAfter(...harmless, { tag_name: "v2.0", prerelease: true }, { tag_name: "v3.0", draft: true }),
    ).toBe("true");
  },
);
