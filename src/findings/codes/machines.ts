// The finding codes for what the shipped files tell about other people's machines.

import { defineCodes } from "./entry.ts";

export const OTHER_MACHINE_CODES = defineCodes({
  "ships-werror": {
    level: "notice",
    title: "The release compiles with -Werror",
    meaning:
      "The unpacked tarball is configured with a bare -Werror. It is not reported if it is used only in a git clone, or if it names a warning.",
    why: "Each new compiler and each new Perl adds warnings, and any of them then stops the install.",
    example: "OPTIMIZE => '-O2 -Wall -Werror',",
    hint: "Add -Werror only for yourself, for example `if -d '.git'`, or name the warnings, as in -Werror=return-type.",
  },
  "variable-format": {
    level: "notice",
    title: "A variable is used as a format",
    meaning:
      "The C compiler, run with -Wformat-security, found a call whose format is not a literal and that has no other arguments.",
    why: "A % in the text can crash the program. Linux distributions build with flags that make this an error.",
    example: "croak(reason);",
    hint: 'Pass the text as an argument, as in `croak("%s", reason)`.',
  },
  "needs-gnu-make": {
    level: "notice",
    title: "The Makefile needs GNU make",
    meaning:
      "The configure script adds a GNU directive to the Makefile, or a GNU function, a pattern rule, `$^` or `$<` to something that an install uses.",
    why: "FreeBSD, OpenBSD and NetBSD have another make, so the install fails there.",
    example: 'sub MY::postamble { "ifeq (\\$(LOUD),1)\\nSAY = echo\\nendif\\n" }',
    hint: "Work it out in Perl in Makefile.PL, and write the result into the Makefile.",
  },
  "import-ignored": {
    level: "warning",
    title: "A list is given to a module that has no import",
    meaning:
      "A `use` has a list, and the module has no import method to take it. It is a notice outside the installed code.",
    why: "Nothing is imported. Perl 5.40 and later warn each time that the file is loaded, which fails tests that allow no warnings.",
    example: "use File::Spec qw(catfile);",
    hint: "Remove the list, or load the module that exports these names.",
  },
  "newer-perl-warns": {
    level: "warning",
    title: "A newer Perl warns about this code",
    meaning:
      "The code has `!` before a comparison or a match, a second `use VERSION` in one scope, or a backslash before a blank in `qw()`. It is a notice outside the installed code.",
    why: "Users of a current Perl see the warning, and tests that allow no warnings fail.",
    example: "return if !$name =~ /\\w/;",
    advice: "Rewrite the line as the finding says.",
  },
  "newer-perl-refuses": {
    level: "warning",
    title: "A newer Perl refuses this code",
    meaning:
      "The code has something that Perl has removed since 5.26, such as a goto into a block, a lower `use VERSION` after a higher one, `my $x if 0` or POSIX::tmpnam.",
    why: "On a current Perl the file does not compile, or dies at this line.",
    example: "use v5.14;\nuse v5.10;",
    advice: "Rewrite the line as the finding says.",
  },
  "prereq-needs-newer-perl": {
    level: "notice",
    title: "A prerequisite needs a newer Perl",
    meaning:
      "The installed version of a required module asks for a newer Perl than the declared minimum. It is not reported if the module needs Perl 5.10 or older. For a module that only the build or the tests use, that limit is 5.16.",
    why: "On the older Perls that the distribution says it supports, the install fails at the prerequisite.",
    example: "MIN_PERL_VERSION => '5.010',\nPREREQ_PM => { Mojolicious => 0 },",
    advice: "Raise the minimum Perl, or make the module optional.",
  },
  "ships-junk": {
    level: "notice",
    title: "A leftover file ships",
    meaning:
      "The tarball has an editor's file, a file left from a merge, or an earlier release. Test data and examples are not reported.",
    why: "Every user downloads it, it may be installed, and it may hold text that was not meant to be published.",
    example: "lib/Demo/.Sum.pm.swp",
    hint: "Remove it from git and from MANIFEST, or add it to MANIFEST.SKIP.",
  },
  "conflict-markers": {
    level: "warning",
    title: "A merge conflict ships",
    meaning: "Changes, a README or a module's documentation has the lines with which git marks a conflict.",
    why: "MetaCPAN and perldoc show both sides of the conflict, with the markers.",
    example: "<<<<<<< HEAD\n    - Add twice.\n=======\n    - Add thrice.\n>>>>>>> thrice",
    hint: "Finish the merge: keep the right text, and remove the markers.",
  },
  "tags-not-fetched": {
    level: "warning",
    title: "The version needs git's tags",
    meaning:
      "The version is made from git's tags, the clone has none, and the result is lower than the last release in Changes. It is an error when configure stopped for lack of a tag.",
    why: "actions/checkout fetches one commit and no tags. The tarball then gets the version of a first release.",
    example: "[Git::NextVersion]",
    hint: "Fetch the tags: give actions/checkout `fetch-depth: 0`, or run `git fetch --unshallow --tags`.",
  },
});
