/** The gravest first. */
export const LEVELS = ["error", "warning", "notice"] as const;
export type Level = (typeof LEVELS)[number];

export interface CodeEntry {
  level: Level;
  title: string;
  /** What to change. A finding may carry a more exact one. */
  hint?: string;
  /** The usage or the machine is at fault, not the distribution: the CLI exits with 2. */
  setup?: true;
}

const error = (title: string, hint?: string): CodeEntry => ({ level: "error", title, hint });
const warning = (title: string, hint: string): CodeEntry => ({ level: "warning", title, hint });
const notice = (title: string, hint?: string): CodeEntry => ({ level: "notice", title, hint });
const setup = (title: string, hint?: string): CodeEntry => ({ ...error(title, hint), setup: true });

/** Every finding code. They are public: add to them, never rename one. docs/findings.md is made from this table. */
// biome-ignore format: one row a code
export const CODES = {
  "bad-input": setup("An input is not valid"),
  "no-distribution": setup("No distribution found", "Check the repository out first, and point working-directory (DIR in a terminal) at the distribution's root."),
  "no-perl": setup("No usable Perl", "Install Perl 5.8.1 or later, or set the perl input to one that is installed."),
  "no-make": setup("No make", "Install the make that `perl -V:make` names (Debian: make; macOS: the Xcode command line tools; Windows: Strawberry Perl has one)."),
  "no-compiler": setup("No C compiler", "Install the compiler that `perl -V:cc` names (Debian: build-essential; macOS: the Xcode command line tools; Windows: Strawberry Perl has one)."),
  "no-installer": setup("No installer", "Put cpm or cpanm on PATH, or set installer-url to a copy of a pinned cpm release."),
  "installer-checksum": setup("The installer's checksum is wrong", "Nothing was run. Point installer-url at an unchanged copy of a pinned cpm release."),
  "required-command": setup("A required command is missing or has the wrong version", "Install it in an earlier step, or declare the module that ships it."),
  "disk-full": setup("The disk is full", "Free some space in the temp folder, the checkout and the install base, then run again."),
  "system-error": setup("The machine refused an operation", "Check that the path exists and that this user may read and write it."),
  "internal-error": setup("A fault in dist-build", "Please report it, with the file of details that the message names."),
  cancelled: error("The run was cancelled"),
  timeout: error("Time limit reached", "Mend what hangs, or raise the timeout input."),
  "limit-exceeded": error("A size limit was passed", "The limits are listed in dist-build's docs/performance.md."),
  "unreadable-file": error("A control file cannot be read", "Correct its syntax, or generate it again."),

  "configure-failed": error("Configure failed"),
  "configure-declined": error("Configure wrote no build file", "Provide what it asks for, or leave this platform out of the matrix."),
  "missing-plugin": error("A Module::Install plugin is missing", "Add the plugin to extra-modules, or commit inc/."),
  "prereq-missing": error("A prerequisite is not to be had", "Check the module's spelling, and that the mirror carries it."),
  "prereq-version": error("No release of a prerequisite is in range", "Change the required version, or use a mirror that has such a release."),
  "prereq-failed": error("A prerequisite does not install", "Provide what it needs in an earlier step, or require a release that builds here."),
  "mirror-unreachable": error("The mirror does not answer", "Check the mirror input and the proxy variables, or run again later."),
  "perl-too-old": error("This Perl is too old", "Run with a newer Perl, or lower the minimum."),
  "cache-trouble": notice("The cache could not be used", "This cost time and nothing else."),
  "build-failed": error("The build failed"),
  "c-error": error("C compiler error"),
  "xs-error": error("XS or typemap error"),
  "link-error": error("Link error", "Define the symbol, or add its object file to OBJECT or its library to LIBS."),
  "perl-error": error("Perl error"),
  "serial-build": notice("The Makefile is not safe for parallel make", "Add the missing dependencies between its rules, or set jobs: 1."),
  "install-failed": error("Installing failed"),

  "test-failed": error("Test failed"),
  "test-died": error("Test died"),
  "test-signal": error("Test killed by a signal"),
  "test-plan": error("Wrong test plan", "Correct the plan, or end the file with done_testing."),
  "test-exit": error("Bad exit status", "A test file must exit with 0. Look for an exit call, or an END block that changes $?."),
  "test-bailout": error("Testing bailed out"),
  "no-tests": warning("No tests ran", "Add a .t file under t/, or set test: false."),
  "tests-not-run": warning("Test files are never run", "Tell the builder about them: TESTS in Makefile.PL, recursive_test_files in Build.PL."),
  "parallel-only": warning("Tests fail only in parallel", "Give each file its own ports and temp files, order them in t/testrules.yml, or set test-jobs: 1."),
  "coverage-low": error("Coverage is below the threshold", "Test more of the code, or lower the coverage input."),
  "coverage-failed": error("Coverage could not be measured"),

  "module-not-found": error("Module not found", "Declare it as a prerequisite, or correct its name."),
  "command-not-found": error("Command not found", "Declare the module that ships the command, or install it in an earlier step and list it in require-commands."),
  "xs-version-mismatch": error("XS and module versions differ", "Make $VERSION in the module equal the version that the XS was built with: check XS_VERSION and VERSION_FROM. If the version has just changed, run make clean or ./Build clean."),
  "perl-api-mismatch": error("XS built for another Perl", "Rebuild the module with this Perl: remove it from PERL5LIB or the install base, and run make clean."),
  "missing-perl-headers": error("Perl's C headers are missing", "Install them (Debian: libperl-dev; Fedora: perl-devel; Alpine: perl-dev), or use a Perl other than macOS's own."),
  "missing-c-header": error("A C header is missing", "Install the library's development package in an earlier step, or add its folder to INC."),
  "missing-c-library": error("A C library is missing", "Install the library's development package in an earlier step, or add its folder to LIBS."),
  "wrong-make": error("The Makefile does not suit this make", "Put the make that `perl -V:make` names first on PATH. Rules in a postamble must start with a tab."),
  "prefix-conflict": error("PREFIX with INSTALL_BASE", "Remove PREFIX from configure-args and Makefile.PL; the install-base input chooses the place."),
  "permission-denied": error("No permission to install", "Set install-base to a folder that this user may write, and remove fixed INSTALL* paths from Makefile.PL."),
  "clock-skew": error("The Makefile is out of date at once", "A file is dated in the future. Correct the clock, or touch Makefile.PL."),
  "dot-in-inc": warning("A load needs '.' in @INC", "Perl 5.26 took '.' out of @INC. Add `use lib '.';`, or start the path with ./"),
  "version-unreadable": error("The version cannot be read", "Put it on one line that stands alone, such as `our $VERSION = '1.02';`."),

  "manifest-missing": error("MANIFEST lists a file that is not there", "Commit the file, or remove the line."),
  "manifest-unsafe": error("A file may not ship", "Remove it from MANIFEST, or put a real file in its place."),
  "unshipped-module": error("A module is left out of the tarball", "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),
  "unshipped-file": warning("A file is left out of the tarball", "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),
  "skip-pattern": warning("A MANIFEST.SKIP pattern matches too much", "Escape the dot with a backslash."),
  "meta-mismatch": error("META disagrees with the distribution", "Generate the META files again, or stop committing them."),
  "dist-failed": error("The tarball cannot be made"),
  "tarball-failed": error("The tarball fails where the checkout passed", "Ship what it needs: add the file to MANIFEST."),
  "signing-skipped": notice("The tarball is not signed", "dist-build holds no key, so it turns signing off."),
  "undeclared-prereq": warning("A module is loaded but not declared", "Declare it as a prerequisite."),
  "prereq-phase": warning("A prerequisite is declared for the wrong phase", "Declare it for the phase that loads it."),
  "core-too-new": warning("A module is not core in the minimum Perl", "Declare it as a prerequisite, or raise the minimum Perl."),
  "core-removed": warning("A module has left the core", "Declare it as a prerequisite."),
  "undeclared-script": warning("A test runs a script that nothing declares", "Declare the distribution that ships it as a test prerequisite."),

  "release-setup": setup("The release is not set up"),
  "release-version": error("The tag and the version disagree", "Tag the commit that has this version, as 1.02, v1.02 or Name-1.02."),
  "release-refused": error("The tarball is not fit to release"),
  "no-main-package": error("No package is named after the distribution", "PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it."),
  "release-conflict": error("The release holds other bytes", "A published file is never replaced. Release a new version, and release from one job only."),
  "release-failed": error("Publishing failed", "Run the job again: it sends only what is missing."),
  "changes-missing": warning("Changes has no entry for this version", "Add one that starts with the version."),
  "already-uploaded": notice("PAUSE already has this file name", "PAUSE compares names, not bytes. If the contents changed, release a new version."),
} satisfies Record<string, CodeEntry>;

export type Code = keyof typeof CODES;
