import { expect } from "vitest";
import { CONTENTS, oldPm } from "../support/contents.js";
import { dotT, LIB, makefile, tally } from "../support/perl.js";
import { story } from "../support/test.js";

const declaring = (perl, prereqs, code, changes = {}) =>
  tally({
    "Makefile.PL": makefile(`MIN_PERL_VERSION => '${perl}'`, `PREREQ_PM => { ${prereqs} }`),
    [LIB]: oldPm("Text::Tally", ...code),
    ...changes,
  });

story(
  "the highest version that each module's use needs is reported, with the declaration to write",
  async ({ job }) => {
    const code = [
      "use List::Util 'any';",
      "sub a { List::Util::uniq(@_) }",
      "use Kit::Base 1.2;",
      "use Time::Local 'timegm_posix';",
    ];
    const group = { "t/group.t": dotT("subtest a => sub { pass };") };
    const run = await job(declaring("5.010001", "'List::Util' => '1.33', 'Kit::Base' => '1.1'", code, group), CONTENTS);
    expect(run.found.sort()).toEqual(
      [...[3, 4, 5].map((line) => `${LIB}:${line}`), "t/group.t:2"].map((place) => `warning prereq-too-low ${place}`),
    );
    expect(run.said("prereq-too-low")).toBe(
      "uniq needs List::Util version 1.45, but 1.33 is declared, and Perl 5.10.1 comes with 1.21.\nAdd 'List::Util' => '1.45' to PREREQ_PM in Makefile.PL.",
    );
  },
);

for (const [title, perl, prereqs, found] of [
  ["the minimum Perl brings enough", "5.020", "'List::Util' => 0", []],
  ["a module of the same release is declared high enough", "5.014", "'Scalar::Util' => '1.50'", []],
  ["a range starts high enough", "5.014", "'List::Util' => '>= 1.33, != 1.40'", []],
  ["the version depends on the Perl", "5.014", "'List::Util' => $] < 5.020 ? 1.33 : 0", []],
  ["no minimum Perl is declared", "0", "'List::Util' => 0", [`notice prereq-too-low ${LIB}:2`]],
]) {
  story(`any() is no warning where ${title}`, async ({ job }) => {
    expect((await job(declaring(perl, prereqs, ["use List::Util 'any';"]), CONTENTS)).found).toEqual(found);
  });
}

story("versions are ordered as Perl orders them", async ({ job }) => {
  const found = async (range) =>
    (await job(declaring("5.014", `'Kit::Base' => '${range}'`, ["use Kit::Base v1.2.0;"]), CONTENTS)).found;
  expect([await found("1.1"), await found("1.001")]).toEqual([[], [`warning prereq-too-low ${LIB}:2`]]);
});

story("a bundled Test::More, or a test that only an author turns on, needs no declaration", async ({ job }) => {
  const gated = { "t/words.t": dotT("plan skip_all => 'no' unless $ENV{AUTHOR_TESTING};", "note('x');") };
  expect((await job(declaring("5.008001", "", [], gated), CONTENTS)).found).toEqual([]);
  expect((await job(declaring("5.008001", "", [], { "t/lib/Test/More.pm": "1;" }), CONTENTS)).found).toEqual([]);
  expect((await job(declaring("5.008001", "", []), CONTENTS)).found).toEqual(["warning prereq-too-low t/words.t:4"]);
});

story("a very old version gives no notice where almost no user could have an older one", async ({ job }) => {
  const noTests = { "t/words.t": undefined };
  const found = async (...args) => (await job(declaring(...args), CONTENTS)).found;
  expect(await found("0", "'Test::More' => 0, 'File::Path' => 0", ["use File::Path 'make_path';"])).toEqual([]);
  expect(await found("5.008001", "", ["use Exporter 'import';"], noTests)).toEqual([]);
  expect(await found("5.010", "", [])).toEqual([]);
});
