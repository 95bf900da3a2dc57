// The finding codes for causes that any stage can meet.

import { error, notice, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const CAUSE_CODES = {
  "c-error": error("C compiler error"),
  "c-warning": warning("A C compiler warning that means a fault", "gcc 14 and clang 16 make this an error. Include the header, or correct the type."),
  "xs-error": error("XS or typemap error"),
  "link-error": error("Link error", "Define the symbol, or add its object file to OBJECT or its library to LIBS."),
  "perl-error": error("Perl error"),
  "perl-warning": notice("Perl warned while the tests ran", "Mend the line. A test that provokes the warning on purpose can capture it with `$SIG{__WARN__}`."),
  "unknown-configure-key": warning("WriteMakefile has a key that it does not know", "Correct its spelling; `perldoc ExtUtils::MakeMaker` lists the keys."),
  "module-not-found": error("Module not found", "Declare it as a prerequisite, or correct its name."),
  "command-not-found": error("Command not found", "Declare the module that ships the command, or install it in an earlier step and list it in require-commands."),
  "xs-version-mismatch": error("XS and module versions differ", "Make $VERSION in the module equal the version that the XS was built with: check XS_VERSION and VERSION_FROM."),
  "perl-api-mismatch": error("XS built for another Perl", "Rebuild the module with this Perl: remove it from PERL5LIB or the install base."),
  "missing-perl-headers": error("Perl's C headers are missing", "Install them (Debian: libperl-dev; Fedora: perl-devel; Alpine: perl-dev), or use a Perl other than macOS's own."),
  "missing-c-header": error("A C header is missing", "Install the library's development package in an earlier step, or add its folder to INC."),
  "missing-c-library": error("A C library is missing", "Install the library's development package in an earlier step, or add its folder to LIBS."),
  "wrong-make": error("The Makefile does not suit this make", "Put the make that `perl -V:make` names first on PATH. Rules in a postamble must start with a tab."),
  "prefix-conflict": error("PREFIX with INSTALL_BASE", "Remove PREFIX from configure-args and Makefile.PL; the install-base input chooses the place."),
  "permission-denied": error("No permission to install", "Set install-base to a folder that this user may write, and remove fixed INSTALL* paths from Makefile.PL."),
  "clock-skew": error("The Makefile is out of date at once", "A file is dated in the future. Correct the clock, or touch Makefile.PL."),
  "dot-in-inc": warning("A load needs '.' in @INC", "Perl 5.26 took '.' out of @INC. Add `use lib '.';`, or start the path with ./"),
  "version-unreadable": error("The version cannot be read", "Put it on one line that stands alone, such as `our $VERSION = '1.02';`."),
};
