// The finding codes for tests that fail on other people's machines.

import { defineCodes } from "./entry.ts";

export const PORTABILITY_CODES = defineCodes({
  "depends-on-time-zone": {
    level: "warning",
    title: "A test depends on the time zone",
    hint: "Use gmtime, or set TZ in the test.",
  },
  "depends-on-locale": {
    level: "warning",
    title: "A test depends on the locale",
    hint: "Compare errors by number, or call `setlocale(LC_ALL, 'C')` in the test and set LC_ALL for its children.",
  },
  "needs-utf8-locale": {
    level: "warning",
    title: "A test needs a UTF-8 locale",
    hint: "Name the encoding, or skip the test where the locale has no UTF-8.",
  },
  "depends-on-hash-order": {
    level: "warning",
    title: "A test depends on hash order",
    hint: "Sort the keys, or compare without regard to order.",
  },
  "depends-on-perl-unicode": {
    level: "notice",
    title: "A test fails under PERL_UNICODE",
    hint: "Give each handle its layer, with binmode or in `open`.",
  },
  "depends-on-umask": {
    level: "notice",
    title: "A test depends on the umask",
    hint: "Set the mode with chmod, or the umask in the test.",
  },
  "needs-dot-in-inc": {
    level: "warning",
    title: "A test needs '.' in @INC",
    hint: "Add `use lib '.';`, or start the path with ./",
  },
  "depends-on-path": {
    level: "notice",
    title: "A folder's name breaks a test or the build",
    hint: "Put paths in a regex with `\\Q`, pass them to commands as a list, and keep them out of `glob`.",
  },
  "runs-perl-from-path": {
    level: "warning",
    title: "A test runs the perl on PATH",
    hint: "Run `$^X`, which is the Perl under test, also for a script with a #! line.",
  },
  "needs-git-clone": {
    level: "warning",
    title: "A test needs a git clone around it",
    hint: "Skip it unless there is a .git, or move it to xt/.",
  },
  "needs-home-files": {
    level: "warning",
    title: "A test needs something in HOME",
    hint: "Have the test set HOME to a temporary folder, and put there what it needs.",
  },
  "writes-to-home": {
    level: "notice",
    title: "A test writes to the user's HOME",
    hint: "Have the test set HOME to a temporary folder.",
  },
  "needs-root": {
    level: "warning",
    title: "A test passes only as root",
    hint: "Keep to files that the test may write, or skip it unless `$> == 0`.",
  },
  "needs-undeclared-module": {
    level: "warning",
    title: "A test needs a module that is not declared",
    hint: "Declare it as a prerequisite.",
  },
  "needs-optional-module": {
    level: "warning",
    title: "A test needs a module that is not required",
    hint: "Require it for the test phase, or skip the test without it.",
  },
  "fails-in-parallel": {
    level: "notice",
    title: "A test fails beside other tests",
    hint: "Give each file its own ports and temp files, or order them in t/testrules.yml.",
  },
  "depends-on-test-order": {
    level: "notice",
    title: "A test depends on the order of the files",
    hint: "Have each file make what it needs and tidy up, or order them in t/testrules.yml.",
  },
  "portability-cut-short": {
    level: "notice",
    title: "The search for a failing condition was cut short",
    hint: "Mend the other findings and run again, or set portability: false.",
  },
});
