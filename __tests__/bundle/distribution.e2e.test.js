import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { cpanRelease } from "../support/cpan.js";
import { dotT, makefile, plant, pm, tally, text } from "../support/perl.js";
import { story } from "../support/test.js";
import { handOver, zipListing } from "./shop.js";

const INPUTS = { bundle: true, cache: false, distcheck: "manifest" };

story(
  "it brings what it installs, with share/ and nothing untracked",
  async ({ checkout, step, workspace, root, cpan }) => {
    cpan.releases.push(cpanRelease("File::ShareDir", "1.1")); // Module::Build requires it for share_dir.
    const settings =
      "module_name => 'Text::Tally', license => 'mit', share_dir => 'share', dist_abstract => 'x', dist_author => 'x'";
    checkout(
      tally({
        "Makefile.PL": undefined,
        MANIFEST: undefined,
        "Build.PL": `use Module::Build; Module::Build->new(${settings})->create_build_script;`,
        "share/word.txt": "word",
        "views/index.tt": "x",
        "bin/tally": text(
          "#!perl",
          'use Text::Tally; @ARGV = grep -f, map "$_/auto/share/dist/Text-Tally/word.txt", @INC;',
          "print <>;",
        ),
        "t/where.t": dotT(
          "use Text::Tally;",
          'open my $out, ">>", "$ENV{HOME}/loaded"; print $out "$INC{q{Text/Tally.pm}}\\n"; pass;',
        ),
      }),
    );
    plant(workspace, { "share/draft.txt": "x", "lib/Text/Draft.pm": "1;" });
    const run = await step({ ...INPUTS, distcheck: false });
    expect([run.code, run.found], run.log).toEqual([0, ["warning bundle-left-out views/index.tt"]]);
    const { files, run: start } = handOver(run.outputs.bundle, root);
    expect(files.filter((file) => file.startsWith("lib/"))).toEqual([
      "lib/Text/Tally.pm",
      "lib/auto/share/dist/Text-Tally/word.txt",
    ]);
    expect(start("bin/tally")).toBe("word");
    expect(fs.readFileSync(path.join(workspace, "../home/loaded"), "utf8")).toMatch(
      /0\.31-bundle\/lib\/Text\/Tally\.pm\n$/,
    );
  },
);

story("a missing module is an error on its line, but only a warning in a back end", async ({ job }) => {
  const backEnd = { "lib/Text/Tally/Plugin/Fast.pm": pm("Text::Tally::Plugin::Fast", "0.31", "use Kit::Nowhere;") };
  const ofBundle = ({ found }) => found.filter((line) => line.includes("bundle"));
  const run = await job(tally(backEnd), INPUTS);
  expect([run.code, ofBundle(run)]).toEqual([0, ["warning bundle-missing-module lib/Text/Tally/Plugin/Fast.pm:2"]]);

  const command = {
    "Makefile.PL": makefile("EXE_FILES => ['script/tally']", "TEST_REQUIRES => { 'Kit::Paint' => 0 }"),
    "script/tally": text("#!perl", "use Kit::Paint;"),
  };
  const failed = await job(tally(command), INPUTS);
  expect([ofBundle(failed), failed.outputs.bundle]).toEqual([
    ["error bundle-missing-module script/tally:2"],
    undefined,
  ]);
  expect(failed.said("bundle-missing-module")).toContain("only for the test phase");
});

story("zip has the tarball's files, and adds no stage to the report", async ({ job }) => {
  const run = await job(tally(), { zip: true, distcheck: "manifest" });
  expect(zipListing(run.outputs.zip)).toEqual([...run.packed().keys()].map((file) => `Text-Tally-0.31/${file}`));
  expect(run.report.stages).toHaveLength(7);
});
