// The finding codes for causes that any stage can meet.

import { defineCodes } from "./entry.ts";

export const CAUSE_CODES = defineCodes({
  "c-error": {
    level: "error",
    title: "C compiler error",
  },
  "c-warning": {
    level: "warning",
    title: "A C compiler warning that means a fault",
    hint: "gcc 14 and clang 16 make this an error. Include the header, or correct the type.",
  },
  "xs-error": {
    level: "error",
    title: "XS or typemap error",
  },
  "link-error": {
    level: "error",
    title: "Link error",
    hint: "Define the symbol, or add its object file to OBJECT or its library to LIBS.",
  },
  "perl-error": {
    level: "error",
    title: "Perl error",
  },
  "perl-warning": {
    level: "notice",
    title: "Perl warned while the tests ran",
    hint: "Mend the line. A test that provokes the warning on purpose can capture it with `$SIG{__WARN__}`.",
  },
  "unknown-configure-key": {
    level: "warning",
    title: "WriteMakefile has a key that it does not know",
    hint: "Correct its spelling; `perldoc ExtUtils::MakeMaker` lists the keys.",
  },
  "module-not-found": {
    level: "error",
    title: "Module not found",
    hint: "Declare it as a prerequisite, or correct its name.",
  },
  "command-not-found": {
    level: "error",
    title: "Command not found",
    hint: "Declare the module that ships the command, or install it in an earlier step and list it in require-commands.",
  },
  "xs-version-mismatch": {
    level: "error",
    title: "XS and module versions differ",
    hint: "Make $VERSION in the module equal the version that the XS was built with: check XS_VERSION and VERSION_FROM.",
  },
  "perl-api-mismatch": {
    level: "error",
    title: "XS built for another Perl",
    hint: "Rebuild the module with this Perl: remove it from PERL5LIB or the install base.",
  },
  "missing-perl-headers": {
    level: "error",
    title: "Perl's C headers are missing",
    hint: "Install them (Debian: libperl-dev; Fedora: perl-devel; Alpine: perl-dev), or use a Perl other than macOS's own.",
  },
  "missing-c-header": {
    level: "error",
    title: "A C header is missing",
    hint: "Install the library's development package in an earlier step, or add its folder to INC.",
  },
  "missing-c-library": {
    level: "error",
    title: "A C library is missing",
    hint: "Install the library's development package in an earlier step, or add its folder to LIBS.",
  },
  "wrong-make": {
    level: "error",
    title: "The Makefile does not suit this make",
    hint: "Put the make that `perl -V:make` names first on PATH. Rules in a postamble must start with a tab.",
  },
  "prefix-conflict": {
    level: "error",
    title: "PREFIX with INSTALL_BASE",
    hint: "Remove PREFIX from configure-args and Makefile.PL; the install-base input chooses the place.",
  },
  "permission-denied": {
    level: "error",
    title: "No permission to install",
    hint: "Set install-base to a folder that this user may write, and remove fixed INSTALL* paths from Makefile.PL.",
  },
  "clock-skew": {
    level: "error",
    title: "The Makefile is out of date at once",
    hint: "A file is dated in the future. Correct the clock, or touch Makefile.PL.",
  },
  "dot-in-inc": {
    level: "warning",
    title: "A load needs '.' in @INC",
    hint: "Perl 5.26 took '.' out of @INC. Add `use lib '.';`, or start the path with ./",
  },
  "version-unreadable": {
    level: "error",
    title: "The version cannot be read",
    hint: "Put it on one line that stands alone, such as `our $VERSION = '1.02';`.",
  },
});
