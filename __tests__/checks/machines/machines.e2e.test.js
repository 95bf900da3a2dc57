import { expect } from "vitest";
import { CONTENTS } from "../../support/contents.js";
import { buildScript, dotT, LIB, makefile, pm, tally, tallyPm, tallyXs, text } from "../../support/perl.js";
import { story } from "../../support/test.js";

const withRules = (rules, ...fields) => ({
  "Makefile.PL": `${makefile(...fields)}sub MY::postamble { <<'RULES' }\n${rules}RULES\n`,
});

story("-Werror is reported only when the release gets it", async ({ job }) => {
  const flags = (code) => tallyXs({}, { "Makefile.PL": makefile(`OPTIMIZE => ${code}`) });
  expect((await job(flags("'-O0 -Werror'"), CONTENTS)).found).toEqual(["notice ships-werror Makefile.PL:2"]);
  expect((await job(flags("-d '.git' ? '-O0 -Werror' : '-O0 -Werror=return-type'"), CONTENTS)).found).toEqual([]);
});

story("-Werror is found under Module::Build", async ({ job }) => {
  const { "Tally.xs": xs, ...rest } = tallyXs({}, { MANIFEST: undefined, "Makefile.PL": undefined });
  const dist = tally({
    ...rest,
    "Makefile.PL": undefined,
    "lib/Text/Tally.xs": xs,
    "Build.PL": buildScript("extra_compiler_flags => ['-Werror']"),
  });
  expect((await job(dist, CONTENTS)).found).toEqual(["notice ships-werror Build.PL:2"]);
});

story("the compiler decides whether a format is a variable", async ({ job }) => {
  const body = "if (n < 0) croak(why); RETVAL = 2 * n;";
  const found = async (top) => (await job(tallyXs({ top, body }), CONTENTS)).found;
  // Ubuntu's gcc gives this warning by itself, and it is then reported from the build.
  expect(await found('char *why = "no";')).toEqual([
    expect.stringMatching(/^notice (variable-format|c-warning) Tally.xs:11$/),
  ]);
  expect(await found('#define why "no"')).toEqual([]);
});

story("GNU make's syntax is reported where an install meets it", async ({ job }) => {
  const rules = text(
    "ifdef LOUD",
    "SAY = 1",
    "endif",
    "DATA = $(wildcard *.txt)",
    "pure_all :: $(DATA)",
    "tidy:",
    "\techo $(shell date)",
  );
  const run = await job(tally(withRules(rules)), CONTENTS);
  expect(run.found).toEqual([4, 7].map((line) => `notice needs-gnu-make Makefile.PL:${line}`));
  expect((await job(tally(withRules(text("tidy:", "\techo $(shell date)"))), CONTENTS)).found).toEqual([]);
});

story("a pattern rule, and $< in an ordinary rule, are reported", async ({ job }) => {
  const rules = text("pure_all :: a.out b.copy", "%.out: %.in", "\tcp a.in $@", "b.copy: a.in", "\tcp $< $@");
  const run = await job(tally({ ...withRules(rules), "a.in": "a" }), CONTENTS);
  expect(run.found).toEqual([5, 8].map((line) => `notice needs-gnu-make Makefile.PL:${line}`));
});

story("leftovers are reported, and test data is not", async ({ job }) => {
  const dist = tally({
    "lib/Text/Tally.pm.orig": "old",
    "t/.words.t.swp": "swap",
    "Text-Tally-0.30.tar.gz": "old",
    "releases/Text-Tally-0.28.tar.gz": "old",
    "t/data/Text-Tally-0.29.tar.gz": "data",
    "t/data/words.txt~": "data",
    "notes.old": "kept",
    README: text("Count words.", "<<<<<<< HEAD", "a", "=======", "b", ">>>>>>> topic"),
  });
  const run = await job(dist, CONTENTS);
  const junk = run.report.findings.filter(({ code }) => code === "ships-junk");
  expect(junk.map(({ message }) => message.split(" ")[0]).sort()).toEqual([
    "Text-Tally-0.30.tar.gz",
    "lib/Text/Tally.pm.orig",
    "t/.words.t.swp",
  ]);
  expect(run.found).toContain("warning conflict-markers README:2");
  expect(junk.map(({ message }) => message).join()).toContain("The same goes for releases/Text-Tally-0.28.tar.gz.");
  const besideDistIni = await job(
    tally({ "Text-Tally-0.30.tar.gz": "old", "dist.ini": text("[GatherDir]") }),
    CONTENTS,
  );
  expect(besideDistIni.found).toEqual([]);
});

story("what a newer Perl objects to is marked, and an inherited import is not", async ({ job }) => {
  const dist = tally({
    [LIB]: tallyPm(
      "use File::Spec 'catfile';",
      "use Text::Tally::Child 'x';",
      "sub odd { !$_[0] =~ /a/ }",
      "sub jump { goto IN; { IN: 1 } }",
    ),
    "lib/Text/Tally/Child.pm": pm("Text::Tally::Child", "0.31", "use parent 'Text::Tally::Base';"),
    "lib/Text/Tally/Base.pm": pm("Text::Tally::Base", "0.31", "sub import { }"),
    "t/words.t": dotT("use Text::Tally 'words';", "pass;"),
  });
  expect((await job(dist, CONTENTS)).found.sort()).toEqual([
    "notice import-ignored t/words.t:2",
    `warning import-ignored ${LIB}:2`,
    `warning newer-perl-refuses ${LIB}:5`,
    `warning newer-perl-warns ${LIB}:4`,
  ]);
});

story("a prerequisite that needs a newer Perl is reported, unless the list depends on the Perl", async ({ job }) => {
  const needing = (list) =>
    tally({ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.012'", `PREREQ_PM => { ${list} }`) });
  const run = await job(needing("'Object::Pad' => 0"), CONTENTS);
  expect([run.found, run.said("prereq-needs-newer-perl")]).toEqual([
    ["notice prereq-needs-newer-perl Makefile.PL:3"],
    expect.stringMatching(/^Object::Pad needs Perl 5\.\d+/),
  ]);
  expect((await job(needing("$] >= 5.026 ? ('Object::Pad' => 0) : ()"), CONTENTS)).found).toEqual([]);
});

story("a version that comes from tags which the clone lacks says to fetch them", async ({ job }) => {
  const ini = text(
    "name = Text-Tally",
    "abstract = count",
    "author = A <a@example.org>",
    "license = MIT",
    "copyright_holder = A",
  );
  const plugins = text("[Git::NextVersion]", "[GatherDir]", "[MetaJSON]", "[License]", "[MakeMaker]", "[Manifest]");
  const dist = tally({
    "dist.ini": ini + plugins,
    "Makefile.PL": undefined,
    MANIFEST: undefined,
    [LIB]: text("package Text::Tally;", "1;"),
  });
  const { found } = await job(dist, CONTENTS);
  expect(found).toContain("warning tags-not-fetched dist.ini:6");
  expect(found.join()).not.toContain("version-decreased");
});
