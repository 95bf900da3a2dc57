import { expect } from "vitest";
import { CONTENTS, oldPm } from "../support/contents.js";
import { buildScript, LIB, makefile, meta, pm, tally, tallyPm, tallyXs, xs } from "../support/perl.js";
import { story } from "../support/test.js";

const kept = (changes, ...fields) => ({
  "Makefile.PL": makefile("NO_META => 1", ...fields),
  "META.json": JSON.stringify({ ...JSON.parse(meta("Text-Tally", "0.31")), ...changes }, null, 1),
});

story("a hand-kept META that breaks the specification is placed on the key", async ({ job }) => {
  expect((await job(tally(kept({})), CONTENTS)).found).toEqual([]);
  const run = await job(tally(kept({ license: ["MIT-ish"] })), CONTENTS);
  expect([run.found, run.said("meta-invalid")]).toEqual([
    ["warning meta-invalid META.json:11"],
    expect.stringContaining("MIT-ish"),
  ]);
});

story("provides is held against the modules", async ({ job }) => {
  const provides = {
    "Text::Tally": { file: LIB, version: "0.30" },
    "Text::Tally::Gone": { file: "lib/Text/Tally/Gone.pm" },
    "Text::Tally::Other": { file: LIB },
  };
  const modules = {
    "lib/Text/Tally/New.pm": oldPm("Text::Tally::New"),
    "lib/Text/Tally/Own.pm": oldPm("Text::Tally::Own"),
  };
  const run = await job(
    tally({ ...kept({ provides, no_index: { package: ["Text::Tally::Own"] } }), ...modules }),
    CONTENTS,
  );
  expect(run.found).toEqual(["warning meta-provides META.json:23", "notice meta-unlisted META.json:18"]);
  expect(run.said("meta-provides")).toMatch(
    /Gone\.pm, which does not ship.*has no such package.*0\.30, but the module has 0\.31/,
  );
  expect(run.said("meta-unlisted")).toContain("leaves Text::Tally::New out");
});

story("the main module must have META's version, and a straggler is noticed", async ({ job }) => {
  const script = "use ExtUtils::MakeMaker; WriteMakefile(NAME => 'Text::Tally', VERSION => '0.32');";
  expect((await job(tally({ "Makefile.PL": script }), CONTENTS)).found).toEqual([`warning module-version ${LIB}:1`]);
  const straggler = { "lib/Text/Tally/Old.pm": pm("Text::Tally::Old", "0.30") };
  expect((await job(tally(straggler), CONTENTS)).found).toEqual(["notice module-version lib/Text/Tally/Old.pm:1"]);
});

story("a tarball is judged by its own META", async ({ job }) => {
  const needing = { [LIB]: tallyPm("use Kit::Base;") };
  const standIn = {
    "dist.ini": "name = Text-Tally\n",
    "META.json": meta("Text-Tally", "0.31", { runtime: { requires: { "Kit::Base": "0" } } }),
  };
  const run = await job(tally({ ...needing, ...standIn, MANIFEST: undefined }), CONTENTS);
  expect([run.found, run.said("prereqs-lost")]).toEqual([
    ["warning prereqs-lost Makefile.PL"],
    expect.stringMatching(/Kit::Base.*builder: dzil/s),
  ]);

  const stale = (dynamic_config) =>
    tally({ ...needing, ...kept({ dynamic_config }, "PREREQ_PM => { 'Kit::Base' => 0 }") });
  expect((await job(stale(0), CONTENTS)).found).toEqual(["warning prereqs-lost META.json:14"]);
  expect((await job(stale(1), CONTENTS)).found).toEqual([]);
});

story("requiring one's own module is a warning on the declaration", async ({ job }) => {
  const dist = tally({
    "Makefile.PL": makefile("PREREQ_PM => { 'Text::Tally::Util' => 0 }"),
    "lib/Text/Tally/Util.pm": oldPm("Text::Tally::Util"),
  });
  expect((await job(dist, CONTENTS)).found).toEqual(["warning prereq-self Makefile.PL:2"]);
});

story("a licence that MakeMaker turns into unknown is a warning on its line", async ({ job }) => {
  const named = (licence) => tally({ "Makefile.PL": makefile().replace("'mit'", licence) });
  expect((await job(named("'Same as Perl'"), CONTENTS)).found).toEqual(["warning meta-license Makefile.PL:2"]);
  expect((await job(named("'unknown'"), CONTENTS)).found).toEqual([]);
});

story("what an old MakeMaker gets wrong in the META that it writes is not the author's fault", async ({ job }) => {
  // As the MakeMaker of Perl 5.14 does, it writes the file itself, with no abstract.
  const writing = (tool) => ({
    "old.yml": `---\nname: Text-Tally\nversion: 0.31\ngenerated_by: ${tool}\nmeta-spec:\n  version: 1.4\n`,
    "Makefile.PL": `*MM::metafile_target = sub { "metafile : create_distdir\\n\\t\\$(CP) old.yml \\$(DISTVNAME)/META.yml\\n" };\n${makefile()}`,
  });
  expect((await job(tally(writing("ExtUtils::MakeMaker version 6.57_05")), CONTENTS)).found).toEqual([]);
  expect((await job(tally(writing("our own script")), CONTENTS)).found).toEqual([
    expect.stringMatching(/^warning meta-invalid /),
  ]);
});

story("a key that slipped into the list of authors is a warning on that list", async ({ job }) => {
  const run = await job(tally({ "Makefile.PL": makefile("AUTHOR => ['A', clean => { FILES => 'x' }]") }), CONTENTS);
  expect(run.found).toEqual(["warning meta-invalid Makefile.PL:2"]);
  expect(run.said("meta-invalid")).toContain("author is not a string");
});

story("a core module that the builder adds for XS is not a lost prerequisite", async ({ job }) => {
  const script = buildScript().replace(
    "Module::Build->new",
    `Module::Build->subclass(code => 'sub ACTION_distmeta {}')->new`,
  );
  const dist = tallyXs(
    {},
    {
      "Tally.xs": undefined,
      "lib/Text/Tally.xs": xs("Text::Tally"),
      "Makefile.PL": undefined,
      "Build.PL": script,
      "META.json": meta("Text-Tally", "0.31"),
    },
  );
  expect((await job(dist, CONTENTS)).found).toEqual([]);
});
