// The finding codes for configuring and building.

import { defineCodes } from "./entry.ts";

export const BUILD_CODES = defineCodes({
  "configure-failed": {
    level: "error",
    title: "Configure failed",
    meaning: "Makefile.PL, Build.PL, Dist::Zilla or Minilla stopped with an error.",
    why: "Nobody can build or install the distribution until it runs.",
    example: 'die "libfoo was not found\\n";   # in Makefile.PL',
    advice:
      "Fix the error that the finding quotes. If the script needs a library or a program, install it in an earlier step.",
  },
  "configure-declined": {
    level: "error",
    title: "Configure wrote no build file",
    meaning: "The script ended without a Makefile or a Build script.",
    why: "This is how a script says that it does not support the machine, so nothing was tested.",
    example: "exit 0 unless $^O eq 'MSWin32';   # in Makefile.PL",
    hint: "Provide what it asks for, or leave this platform out of the matrix.",
  },
  "build-failed": {
    level: "error",
    title: "The build failed",
    meaning: "make or the Build script failed, and its output names no more exact cause.",
    why: "The distribution cannot be tested or installed.",
    example: "make: *** No rule to make target 'table.h', needed by 'Sum.o'.  Stop.",
    advice: "Fix the rule or the command that the finding quotes.",
  },
  "tracked-file-rewritten": {
    level: "notice",
    title: "Configure or the build rewrote a tracked file",
    meaning: "A file that git tracks changed while configure or the build ran.",
    why: "Every build then leaves a change to commit, and it can overwrite someone's edit.",
    example: "open my $out, '>', 'README';   # in Makefile.PL",
    hint: "Commit what it writes, or stop tracking the file. A generated file can be written under another name.",
  },
  "product-kept": {
    level: "notice",
    title: "A generated file is kept, and the build runs in a copy",
    meaning:
      "The checkout has a file that the build makes. It has been edited, or another build made it, or it is in a submodule that has changed.",
    why: "dist-build does not remove such a file, and it cannot trust it. A build in a copy starts from nothing in every run, so it is slower.",
    example: "lib/Demo/Table.pm, which lib/Demo/Table.pm.PL writes, has been edited by hand.",
    hint: "Move any edit to the file's source, and delete the file. If it is a source, add it to git.",
  },
  "serial-build": {
    level: "notice",
    title: "The Makefile is not safe for parallel make",
    meaning: "The build failed with several jobs. It was undone, and then it passed with one job.",
    why: "It can fail for users who set MAKEFLAGS=-j4.",
    example: "Sum.o needs table.h, which another rule makes, but no rule says so.",
    hint: "Add the missing dependencies between its rules, or set jobs: 1.",
  },
});
