import fs from "node:fs";
import { expect } from "vitest";
import { cpanRelease } from "../../support/cpan.js";
import { inputsIn } from "../../support/docs.js";
import { dotT, LIB, makefileFor, pm, tally, tallyPm, WORDS } from "../../support/perl.js";
import { QUICK, story } from "../../support/test.js";

const LAST = cpanRelease("Text::Tally", "0.30", {
  code: [WORDS, "sub letters { length shift }"],
  also: ["Text::Tally::Old"],
});
const user = (name, code, needs = { "Text::Tally": "0" }, files = {}) =>
  cpanRelease(name, "1.0", { needs, files: { "t/use.t": dotT(`use ${name};`, ...code), ...files } });
const COUNTS_WORDS = ["is Text::Tally::words('a b'), 2;"];
const rows = ({ report }) => report.dependents.map(({ module, status }) => `${module} ${status}`);

story(
  "a dependent is tested through another module, from a cache, and leaves nothing in the prefix",
  async ({ job, cpan }) => {
    const sees = ["is(Text::Tally->VERSION, '0.31');", "is_deeply [grep /TOKEN|^INPUT_|AUTHOR_/, keys %ENV], [];"];
    cpan.releases.push(LAST, user("Middle", COUNTS_WORDS), user("Top", sees, { Middle: "0", "Kit::Base": "0" }));
    const cold = await job(tally(), { ...QUICK, dependents: "Top", "author-tests": true });
    expect([cold.found, cold.report.dependents, cold.fetched]).toEqual([
      [],
      [{ module: "Top", release: "Top-1.0", status: "passed", tests: 2 }],
      ["Kit-Base-1.5", "Middle-1.0", "Top-1.0"],
    ]);
    expect(
      fs.readdirSync(cold.outputs["install-base"], { recursive: true }).filter((file) => file.endsWith(".pm")),
    ).toEqual([]);
    const warm = await job(tally(), { ...QUICK, dependents: "Top" });
    expect([rows(warm), warm.fetched]).toEqual([["Top passed"], ["Top-1.0"]]);
  },
);

story("broken now, broken before and not installable are told apart", async ({ job, cpan, cache }) => {
  const LETTERS = ["is Text::Tally::letters('ab'), 2;"];
  cpan.releases.push(
    LAST,
    user("Hurt", ["diag qq{\\n::error::forged};", ...LETTERS]),
    user("Ill", ["fail 'since <long> ago';"]),
    user("Worse", ["fail;"], undefined, { "t/more.t": dotT("use Worse;", ...LETTERS) }),
    user("Orphan", ["pass;"], { "Text::Tally::Old": "0" }),
    user("Stuck", ["pass;"], { "Kit::Nowhere": "0" }),
    user("Ahead", ["pass;"], { "Text::Tally": "2" }),
    user("Well", COUNTS_WORDS, { "Text::Tally": "0", "Kit::Base": "0" }),
  );
  const run = await job(tally(), {
    ...QUICK,
    dependents: `${inputsIn("neighbours.md")[1].dependents} Worse Orphan Stuck Ahead Well`,
  });
  expect([run.code, ...rows(run)]).toEqual([
    ...[1, "Hurt broken", "Ill already-broken", "Worse broken", "Orphan broken"],
    ...["Stuck not-tested", "Ahead not-tested", "Well passed"],
  ]);
  const said = (name) =>
    run.annotations.flatMap((note) => (note.data.startsWith(name) ? `${note.name} ${note.data}` : [])).join();
  expect(said("Hurt")).toMatch(/^error .*passes with Text-Tally-0\.30\.\nt\/use\.t:4: [\s\S]*letters/);
  expect(said("Worse")).toMatch(/^error .*\nt\/more\.t:3: /);
  expect(said("Ill")).toMatch(/^notice [\s\S]*since <long> ago/);
  expect(run.found).toContain("notice dependent-already-broken");
  expect(said("Stuck")).toMatch(/^warning .*could not be installed[\s\S]*Kit::Nowhere/);
  expect(said("Ahead")).toMatch(/requires Text::Tally >= 2, and this build has 0\.31/);
  expect(said("forged")).toBe("");
  expect(run.summary).toMatch(/1 of 7 passed.*<code>Ill<\/code>.*broken before.*&lt;long&gt;/);

  const again = await job(tally(), { ...QUICK, dependents: "Stuck Well" });
  const entries = cache.entries.length;
  await job(tally(), { ...QUICK, dependents: "Stuck Well" });
  expect([again.code, again.fetched, cache.entries.length]).toEqual([
    0,
    ["Stuck-1.0", "Text-Tally-0.30", "Well-1.0"],
    entries,
  ]);
});

story("a change that stops a module between from installing breaks the dependent, each time", async ({ job, cpan }) => {
  const script = `use Text::Tally; Text::Tally::letters('a');\n${makefileFor("Middle")}`;
  cpan.releases.push(
    LAST,
    user("Middle", [], undefined, { "Makefile.PL": script }),
    user("Top", ["pass;"], { Middle: "0" }),
  );
  for (const _ of ["cold", "warm"]) {
    const run = await job(tally(), { ...QUICK, dependents: "Top" });
    expect([rows(run), run.said("dependent-broken")]).toEqual([
      ["Top broken"],
      expect.stringMatching(/Middle[\s\S]*letters/),
    ]);
  }
});

story(
  "the machine's copy of an earlier release supplies no module that this build has dropped",
  async ({ job, cpan }) => {
    cpan.releases.push(LAST, user("Orphan", ["pass;"], { "Text::Tally::Old": "0.1" }));
    const machine = { "lib/Text/Tally/Old.pm": pm("Text::Tally::Old", "0.30") };
    const run = await job(tally(), { ...QUICK, dependents: "Orphan" }, { machine });
    expect([rows(run), run.said("dependent-broken")]).toEqual([
      ["Orphan broken"],
      expect.stringContaining("Text/Tally/Old.pm"),
    ]);
  },
);

story("a death in our module is shown on our line", async ({ job, cpan }) => {
  cpan.releases.push(LAST, user("Hurt", ["Text::Tally::letters('a');", "pass;"]));
  const run = await job(tally({ [LIB]: tallyPm("sub letters { die 'no more' }") }), { ...QUICK, dependents: "Hurt" });
  expect(run.found).toEqual([`error dependent-broken ${LIB}:2`]);
});

story(
  "dependents run side by side, and one that only trips over another is not blamed",
  async ({ job, cpan, root }) => {
    const sharesPort = (name, other) => [
      `my $has_port = mkdir '${root}/port'; open my $mark, '>', '${root}/${name}';`,
      `for (1 .. 600) { last if -e '${root}/${other}'; select undef, undef, undef, 0.1 }`,
      `rmdir '${root}/port' if $has_port; ok $has_port; ok -e '${root}/${other}';`,
    ];
    cpan.releases.push(LAST, user("Left", sharesPort("left", "right")), user("Right", sharesPort("right", "left")));
    const run = await job(tally(), { ...QUICK, dependents: "Left, Right", jobs: 2 });
    expect([run.found, rows(run)]).toEqual([[], ["Left passed", "Right passed"]]);
    expect(run.log).toMatch(/\[\d\/2\] \w+-1\.0 failed[\s\S]*again, alone/);
  },
);

story(
  "a name that is no dependent is an error, and a failure with nothing to compare is no pass",
  async ({ job, cpan }) => {
    cpan.releases.push(user("Ill", ["fail;"]));
    const run = await job(tally(), { ...QUICK, dependents: "kit::base Ill" });
    expect([run.found, rows(run)]).toEqual([
      ["error dependent-unknown", "warning dependent-not-tested"],
      ["kit::base not-tested", "Ill not-tested"],
    ]);
    expect(run.said("dependent-unknown")).toContain("There is Kit::Base.");
    expect(run.said("dependent-not-tested")).toContain("no release of Text-Tally to compare with");
  },
);
