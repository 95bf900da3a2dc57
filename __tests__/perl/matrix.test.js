import { expect, test } from "vitest";
import { matrixFor } from "../../src/perl/matrix.ts";
import { makefile, meta } from "../support/perl.js";
import { folderWith } from "../support/releasing.js";

const needing = (perl) => ({ requires: { perl } });

test("it has every stable Perl from the minimum on Linux, and the latest with threads and on each system", () => {
  const jobs = matrixFor(folderWith({ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.036001'") }));
  expect(jobs.map((job) => Object.values(job).join(" "))).toEqual([
    ...["5.36", "5.38", "5.40", "5.42"].map((perl) => `ubuntu-24.04 ${perl}`),
    "ubuntu-24.04 latest true",
    "ubuntu-latest latest",
    "macos-latest latest",
    "windows-latest latest strawberry",
  ]);
});

test.each([
  [{ "Makefile.PL": makefile() }, "5.14"],
  [{ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.006'") }, "5.8"],
  [{ "Makefile.PL": makefile("MIN_PERL_VERSION => 5.010") }, "5.10"],
  [{ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.013002'") }, "5.14"],
  [{ "Makefile.PL": makefile("MIN_PERL_VERSION => 'v5.50.0'") }, "5.50"],
  [{ "Makefile.PL": `my $old; # perl 5.8 lacks it\n${makefile("MIN_PERL_VERSION => '5.020'")}` }, "5.20"],
  [{ "Build.PL": "requires => { perl => '5.16.3' }" }, "5.16"],
  [{ cpanfile: "on develop => sub {\n  requires 'perl', '5.030';\n};\nrequires 'perl', '>= 5.012';\n" }, "5.12"],
  [{ "dist.ini": "[Prereqs / DevelopRequires]\nperl = 5.030\n[Prereqs]\nperl = v5.18\n" }, "5.18"],
  [
    { "META.json": meta("A", "1", { develop: needing("5.030"), runtime: needing("5.010"), test: needing("5.012") }) },
    "5.12",
  ],
  [{ "Makefile.PL": makefile("ABSTRACT => 'what perl 5.36 has', MIN_PERL_VERSION => '5.010'") }, "5.10"],
  [{ "Makefile.PL": makefile("PREREQ_PM => {qw(perl 5.012 Carp 0)}") }, "5.12"],
  [{ "Build.PL": "recommends => {\n  A => 0,\n  perl => '5.030',\n},\nrequires => { perl => '5.010' }" }, "5.10"],
  [{ cpanfile: "recommends 'perl', '5.030';\r\nrequires 'perl', '5.010';\r\n" }, "5.10"],
  [{ cpanfile: "on develop => sub { requires 'perl', '5.030' };\nrequires 'perl', '5.010';\n" }, "5.10"],
  [{ "dist.ini": "[Prereqs / RuntimeRecommends]\nperl = 5.030\n[Prereqs]\nperl = 5.010\n" }, "5.10"],
  [{ cpanfile: "requires 'perl', '5.008001';", "META.json": meta("A", "1", { runtime: needing("5.020") }) }, "5.20"],
  [{ "Build.PL": "requires => { perl => 5.010 }", "META.json": meta("A", "1", { runtime: needing("5.020") }) }, "5.10"],
  [{ "META.yml": "recommends:\n  perl: 5.030\nrequires:\n  A: 0\n  perl: '5.024'\n" }, "5.24"],
  [{ "Makefile.PL": "use 5.008;", "lib/A.pm": "use v5.26;\n\n=pod\n\nuse v5.40;\n" }, "5.26"],
])("%j starts at %s", (files, perl) => expect(matrixFor(folderWith(files))[0].perl).toBe(perl));

test.each([
  [{ cpanfile: "requires 'perl', '5.030';" }, "5.30"],
  [{ cpanfile: "requires 'perl', '5.030';", ".perl-version": "5.38.2\r\n" }, "5.38.2"],
  [{ cpanfile: "requires 'perl', '5.030';", ".perl-version": "system\n" }, "5.30"],
  [{ cpanfile: "", ".perl-version": "5.41.3\n" }, "latest"],
  [{ cpanfile: "requires 'Plack';" }, "latest"],
])("the application %j has one row, on Perl %s", (files, perl) =>
  expect(matrixFor(folderWith(files), true)).toEqual([{ os: "ubuntu-24.04", perl }]),
);
