import { expect } from "vitest";
import { CONTENTS } from "../support/contents.js";
import { buildScript, makefile, plant, tally, tallyXs, text } from "../support/perl.js";
import { story } from "../support/test.js";

story(
  "a dist action has the ignored tools that configure fetched, and they do not ship",
  async ({ checkout, step, workspace }) => {
    const script = text(
      `mkdir 'Kit'; open my $tool, '>', 'Kit/stamp.pl'; print $tool q{open my $out, '>', "$ARGV[0]/STAMP"};`,
      makefile("clean => { FILES => 'secrets.env' }"),
      String.raw`sub MY::postamble { "create_distdir : manifest\ndistdir : stamp\nstamp : create_distdir\n\t\$(PERLRUN) Kit/stamp.pl \$(DISTVNAME)\n" }`,
    );
    checkout(tally({ "Makefile.PL": script, ".gitignore": "/Kit/\n" }));
    plant(workspace, { "secrets.env": "hush" });
    const run = await step(CONTENTS);
    expect([run.found, [...run.packed().keys()].filter((file) => /STAMP|Kit|secrets/.test(file))]).toEqual([
      [],
      ["STAMP"],
    ]);
  },
);

for (const [product, changes] of [
  ["Makefile", {}],
  ["Build", { "Build.PL": buildScript(), Makefile: "all:\n" }],
]) {
  story(`a generated ${product} does not ship, though MANIFEST lists it`, async ({ job }) => {
    const dist = tally(changes);
    const run = await job({ ...dist, MANIFEST: `${product}\n${dist.MANIFEST}` }, CONTENTS);
    expect([run.code, run.found]).toEqual([0, ["warning manifest-unsafe MANIFEST:1"]]);
    expect([run.packed().has(product), run.packed().has("Makefile")]).toEqual([false, "Makefile" in changes]);
  });
}

story("an oversized MANIFEST fails distcheck by name, after the tests", async ({ job }) => {
  const run = await job(tally({ MANIFEST: "#\n".repeat(100_001) }));
  const failed = run.report.stages.filter(({ status }) => status === "failed").map(({ name }) => name);
  expect([run.found, failed, run.report.tests.passed]).toEqual([["error limit-exceeded MANIFEST"], ["distcheck"], 1]);
});

story("an object file that MANIFEST lists does not ship", async ({ job }) => {
  const dist = tallyXs();
  const run = await job({ ...dist, MANIFEST: `Tally.o\n${dist.MANIFEST}` }, CONTENTS);
  expect([run.found, run.packed().has("Tally.o")]).toEqual([["warning manifest-unsafe MANIFEST:1"], false]);
});

story("an ignored folder that only a tracked tool names is there too", async ({ checkout, step, workspace }) => {
  const rule = String.raw`sub MY::postamble { "distdir : stamp\nstamp : create_distdir\n\t\$(PERLRUN) maint/stamp.pl\n" }`;
  checkout(tally({ "Makefile.PL": makefile() + rule, "maint/stamp.pl": "use lib 'Kit/lib'; use Stamp;" }));
  plant(workspace, { "Kit/lib/Stamp.pm": "1;" });
  expect((await step(CONTENTS)).found).toEqual([]);
});
