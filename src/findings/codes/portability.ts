// The finding codes for tests that fail on other people's machines.

import { notice, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const PORTABILITY_CODES = {
  "depends-on-time-zone": warning("A test depends on the time zone", "Use gmtime, or set TZ in the test."),
  "depends-on-locale": warning("A test depends on the locale", "Compare errors by number, or call `setlocale(LC_ALL, 'C')` in the test and set LC_ALL for its children."),
  "needs-utf8-locale": warning("A test needs a UTF-8 locale", "Name the encoding, or skip the test where the locale has no UTF-8."),
  "depends-on-hash-order": warning("A test depends on hash order", "Sort the keys, or compare without regard to order."),
  "depends-on-perl-unicode": notice("A test fails under PERL_UNICODE", "Give each handle its layer, with binmode or in `open`."),
  "depends-on-umask": notice("A test depends on the umask", "Set the mode with chmod, or the umask in the test."),
  "needs-dot-in-inc": warning("A test needs '.' in @INC", "Add `use lib '.';`, or start the path with ./"),
  "depends-on-path": notice("A folder's name breaks a test or the build", "Put paths in a regex with `\\Q`, pass them to commands as a list, and keep them out of `glob`."),
  "runs-perl-from-path": warning("A test runs the perl on PATH", "Run `$^X`, which is the Perl under test, also for a script with a #! line."),
  "needs-git-clone": warning("A test needs a git clone around it", "Skip it unless there is a .git, or move it to xt/."),
  "needs-home-files": warning("A test needs something in HOME", "Have the test set HOME to a temporary folder, and put there what it needs."),
  "writes-to-home": notice("A test writes to the user's HOME", "Have the test set HOME to a temporary folder."),
  "needs-root": warning("A test passes only as root", "Keep to files that the test may write, or skip it unless `$> == 0`."),
  "needs-undeclared-module": warning("A test needs a module that is not declared", "Declare it as a prerequisite."),
  "needs-optional-module": warning("A test needs a module that is not required", "Require it for the test phase, or skip the test without it."),
  "fails-in-parallel": notice("A test fails beside other tests", "Give each file its own ports and temp files, or order them in t/testrules.yml."),
  "depends-on-test-order": notice("A test depends on the order of the files", "Have each file make what it needs and tidy up, or order them in t/testrules.yml."),
  "portability-cut-short": notice("The search for a failing condition was cut short", "Mend the other findings and run again, or set portability: false."),
};
