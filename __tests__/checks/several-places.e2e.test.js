import { expect } from "vitest";
import { atDesk } from "../support/desk.js";
import { LIB, makefile, pm, tally, tallyPm, text } from "../support/perl.js";

const CODE = ["use Moo ();", "use List::Util 'any';", "use v5.14;"];
const OLD = "lib/Text/Tally/Aged.pm";
const NEW = "lib/Text/Tally/New.pm";
const CODES = ["undeclared-prereq", "prereq-too-low", "minimum-perl-low"];

atDesk(
  "an ignored place does not hide the next one with the same cause",
  tally({
    "Makefile.PL": makefile("MIN_PERL_VERSION => '5.012'"),
    [LIB]: tallyPm(
      "use Text::Tally::Aged; use Text::Tally::New;",
      ...CODE.map((line, at) => `${line} # dist-build: ignore ${CODES[at]}`),
    ),
    [OLD]: pm("Text::Tally::Aged", "0.31", ...CODE),
    [NEW]: pm("Text::Tally::New", "0.31", ...CODE),
  }),
  async ({ run }) => {
    const { report } = await run(CODES.flatMap((code) => ["--ignore", `${code}:${OLD}`]));
    expect(report.findings.map(({ code, file }) => [code, file])).toEqual(CODES.map((code) => [code, NEW]));
  },
);

const MADE = "lib/Text/Tally/Table.pm";
const files = tally({
  "Makefile.PL": makefile() + text(`sub MY::postamble { "pure_all ::\\n\\t\\$(PERL) tools/table.pl\\n" }`),
  "tools/table.pl": text(
    `mkdir 'lib/Text/Tally'; -e '${MADE}' and exit; open my $out, '>', '${MADE}'; print $out "1;\\n";`,
  ),
});

atDesk(
  "a module that the build made in an earlier run is not taken for an untracked one",
  { ...files, MANIFEST: `${files.MANIFEST}${MADE}\n` },
  async ({ run }) => {
    await run(["--no-portability"]);
    const { report } = await run(["--no-portability"]);
    expect([report.ok, report.findings.filter(({ code }) => code === "untracked-file")]).toEqual([true, []]);
  },
);

atDesk(
  "an ignored file does not hide another that has the same fault",
  tally({ "t/a:1.txt": "", "t/b:1.txt": "", "share/a": "", "share/b": "" }),
  async ({ run }) => {
    const { report } = await run([
      "--no-portability",
      "--ignore",
      "name-on-windows:t/a*",
      "--ignore",
      "not-installed:share/a",
    ]);
    expect(report.findings.map(({ file }) => file)).toEqual(["t/b:1.txt", "share/b"]);
  },
);
