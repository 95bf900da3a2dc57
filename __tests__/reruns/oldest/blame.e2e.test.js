import { expect } from "vitest";
import { series } from "../../support/cpan.js";
import { examplesIn, inputsIn } from "../../support/docs.js";
import { dotT, makefile, tallyNeeding } from "../../support/perl.js";
import { QUICK, story } from "../../support/test.js";

const oldest = (cpan, more) => ({ ...QUICK, ...inputsIn("neighbours.md")[0], "history-url": cpan.url, ...more });
const turnsFrom = (first) => (version) => ({ code: version >= first ? ["sub turn { 1 }"] : [] });
const blamed = ({ report }) =>
  report.findings.flatMap(({ code, line, message }) => (code === "minimum-too-low" ? `${line}: ${message}` : []));

story("two minimums that are too low are both found, though the failure names neither", async ({ job, cpan }) => {
  cpan.releases.push(
    ...series("Axle", ["1.0", "1.1", "1.2", "1.3"], turnsFrom("1.2")),
    ...series("Belt", ["1.0", "2.0"]),
    ...series("Cog", ["1.0", "1.1"], turnsFrom("1.1")),
  );
  const test = dotT("use Text::Tally;", "ok(Axle->can('turn') && Cog->can('turn'));");
  const run = await job(tallyNeeding(["Axle 1.0", "Belt 1.0", "Cog 1.0"], { "t/turn.t": test }), oldest(cpan));
  expect(blamed(run)).toEqual(["3: Axle 1.0 is too old; 1.2 passes.", "5: Cog 1.0 is too old; 1.1 passes."]);
  expect(run.log).toContain(examplesIn("neighbours.md", "text")[0]);
  expect([run.code, run.found.at(-1), run.report.prereqs.releases]).toEqual([
    1,
    "error test-failed t/turn.t:3",
    ["Axle-1.0", "Belt-1.0", "Cog-1.0"],
  ]);
});

story("a prerequisite whose new release only brings the culprit's is not blamed", async ({ job, cpan }) => {
  cpan.releases.push(
    ...series("Axle", ["1.0", "2.0"], (version) => ({ needs: version === "2.0" ? { Cog: "1.2" } : {} })),
    ...series("Cog", ["1.0", "1.1", "1.2"], turnsFrom("1.1")),
  );
  const test = dotT("use Text::Tally;", "ok(Cog->can('turn'));");
  const run = await job(tallyNeeding(["Axle 1.0", "Cog 1.0"], { "t/turn.t": test }), oldest(cpan));
  expect(blamed(run)).toEqual(["4: Cog 1.0 is too old; 1.1 passes."]);
});

story("a build that fails for an old release is blamed on it", async ({ job, cpan }) => {
  cpan.releases.push(...series("Cog", ["1.0", "1.1"], turnsFrom("1.1")));
  const files = {
    "Makefile.PL": makefile("PREREQ_PM => { Cog => '1.0' }"),
    "table.PL": "use Cog; Cog::turn(); open my $out, '>', shift;",
  };
  const run = await job(tallyNeeding(["Cog 1.0"], files), oldest(cpan));
  expect([blamed(run), run.report.stages.find(({ status }) => status === "failed").name]).toEqual([
    ["2: Cog 1.0 is too old; 1.1 passes."],
    "build",
  ]);
});

story("a test that fails with every release blames no minimum", async ({ job, cpan }) => {
  cpan.releases.push(...series("Cog", ["1.0", "1.1"]));
  const dist = tallyNeeding(["Cog 1.0"], { "t/bad.t": dotT("fail;") });
  const run = await job(dist, oldest(cpan));
  expect([run.found, run.said("oldest-not-to-blame")]).toEqual([
    ["error test-failed t/bad.t:2", "notice oldest-not-to-blame"],
    expect.stringContaining("also fails with Cog 1.1"),
  ]);
  const unasked = await job(dist, oldest(cpan, { "second-look": false }));
  expect([unasked.found, cpan.seen]).toEqual([["error test-failed t/bad.t:2"], []]);
});
