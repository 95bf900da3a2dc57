// The finding codes for causes that any stage can meet.

import { defineCodes } from "./entry.ts";

export const CAUSE_CODES = defineCodes({
  "c-error": {
    level: "error",
    title: "C compiler error",
    meaning:
      "The C compiler reported an error. The finding is on the line of the .xs, .c or header file, or of the Perl file that holds inline C.",
    why: "The distribution cannot be built.",
    example: "Sum.xs:12:14: error: 'totl' undeclared",
    advice:
      "Fix the line that the compiler names. Start with the first error, because later ones often follow from it.",
  },
  "c-warning": {
    level: "warning",
    title: "A C compiler warning that points to a bug",
    meaning:
      "The C compiler warned about something that newer compilers refuse. It is a notice for a warning that suggests undefined behaviour. Warnings about style are not reported.",
    why: "The build fails, or the code crashes, for users who have another compiler.",
    example: "Sum.xs:12:14: warning: implicit declaration of function 'twice'",
    hint: "gcc 14 and clang 16 make this an error. Include the header, or correct the type.",
  },
  "xs-error": {
    level: "error",
    title: "XS or typemap error",
    meaning: "xsubpp could not turn an .xs file into C, or could not read a typemap.",
    why: "The distribution cannot be built.",
    example: "Could not find a typemap for C type 'counter_t'",
    advice:
      "Fix the line of the .xs file or the typemap. `perldoc perlxs` and `perldoc perlxstypemap` describe the syntax.",
  },
  "link-error": {
    level: "error",
    title: "Link error",
    meaning: "The linker, or Perl as it loaded the XS, did not find a C symbol or found it twice.",
    why: "The module cannot be built or loaded.",
    example: "undefined symbol: twice",
    hint: "Define the symbol, or add its object file to OBJECT or its library to LIBS.",
  },
  "perl-error": {
    level: "error",
    title: "Perl error",
    meaning:
      "Perl code died or did not compile during configure, the build or a test. It is a notice for a line that may be the cause: one that threw shortly before an assertion failed, the line in your module that called croak, or the start of a block or statement that is not ended.",
    why: "This line is usually the cause of the failures that are reported with it.",
    example: 'Global symbol "$totl" requires explicit package name at lib/Demo/Sum.pm line 7.',
    advice: "Fix the line that the finding names, and then see which failures remain.",
  },
  "perl-warning": {
    level: "notice",
    title: "Perl warned while the tests ran",
    meaning:
      "While the tests ran, Perl gave one of its own warnings about a line of the repository. It is an error when the next assertion failed.",
    why: "Such a warning often shows a bug, and users see it too.",
    example: "Use of uninitialized value $b in addition (+) at lib/Demo/Sum.pm line 7.",
    hint: "Fix the line. A test that provokes the warning on purpose can capture it with `$SIG{__WARN__}`.",
  },
  "unknown-configure-key": {
    level: "warning",
    title: "WriteMakefile has a key that it does not know",
    meaning:
      "MakeMaker said that it does not know a key given to WriteMakefile. Keys of newer MakeMaker versions are not reported.",
    why: "The value has no effect, so prerequisites or settings are lost.",
    example: "PREREQ_PMS => { URI => 0 },",
    hint: "Correct its spelling; `perldoc ExtUtils::MakeMaker` lists the keys.",
  },
  "module-not-found": {
    level: "error",
    title: "Module not found",
    meaning: "Perl could not find a module that configure, the build or a test loads.",
    why: "dist-build installs what the distribution declares, as a CPAN client does. Users get the same error.",
    example: "Can't locate Path/Tiny.pm in @INC",
    hint: "Declare it as a prerequisite, or correct its name.",
  },
  "helper-not-fetched": {
    level: "error",
    title: "Configure could not fetch its helper",
    meaning:
      "The configure script ran git, curl or a similar command to fetch code that it loads, and the command failed.",
    why: "The helper is not a prerequisite from CPAN, so no installer can supply it.",
    example: "BEGIN { -d 'Kit' or system qw(git clone https://example.org/Kit.git) }",
    hint: "Correct the address, or put the helper in place in an earlier step.",
  },
  "command-not-found": {
    level: "error",
    title: "Command not found",
    meaning: "Configure, the build or a test ran a command that is not on PATH.",
    why: "The step cannot work on a machine that lacks the command.",
    example: "sh: 1: pg_config: not found",
    hint: "Declare the module that ships the command, or install it in an earlier step and list it in require-commands.",
  },
  "xs-version-mismatch": {
    level: "error",
    title: "XS and module versions differ",
    meaning: "The compiled XS has a different version from the module that loads it.",
    why: "Perl refuses to load the module.",
    example: "Demo::Sum object version 1.01 does not match bootstrap parameter 1.02",
    hint: "Make $VERSION in the module equal the version that the XS was built with: check XS_VERSION and VERSION_FROM.",
  },
  "perl-api-mismatch": {
    level: "error",
    title: "XS built for another Perl",
    meaning: "An XS module was compiled for another version or configuration of Perl.",
    why: "Compiled modules work only with the Perl that they were built for.",
    example: "Sum.c: loadable library and perl binaries are mismatched",
    hint: "Rebuild the module with this Perl: remove it from PERL5LIB or the install base.",
  },
  "missing-perl-headers": {
    level: "error",
    title: "Perl's C headers are missing",
    meaning: "The build needs Perl's C header files, and this Perl was installed without them.",
    why: "No XS module can be compiled with this Perl.",
    example: "fatal error: EXTERN.h: No such file or directory",
    hint: "Install them (Debian: libperl-dev; Fedora: perl-devel; Alpine: perl-dev), or use a Perl other than macOS's own.",
  },
  "missing-c-header": {
    level: "error",
    title: "A C header is missing",
    meaning: "The C compiler, or a check in the configure script, did not find a header file.",
    why: "The distribution needs a C library that CPAN installers cannot install.",
    example: "fatal error: openssl/ssl.h: No such file or directory",
    hint: "Install the library's development package in an earlier step, or add its folder to INC.",
  },
  "missing-c-library": {
    level: "error",
    title: "A C library is missing",
    meaning: "The linker, or Perl as it loaded the XS, did not find a C library.",
    why: "The distribution needs a C library that CPAN installers cannot install.",
    example: "/usr/bin/ld: cannot find -lssl",
    hint: "Install the library's development package in an earlier step, or add its folder to LIBS.",
  },
  "wrong-make": {
    level: "error",
    title: "This make cannot read the Makefile",
    meaning:
      "make could not parse the Makefile. It was written for another kind of make, or a rule in it is malformed.",
    why: "Nothing can be built.",
    example: "Makefile:812: *** missing separator.  Stop.",
    hint: "Put the make that `perl -V:make` names first on PATH. Rules in a postamble must start with a tab.",
  },
  "prefix-conflict": {
    level: "error",
    title: "PREFIX with INSTALL_BASE",
    meaning: "MakeMaker was given PREFIX as well as the INSTALL_BASE that dist-build sets.",
    why: "MakeMaker accepts only one of them, and stops.",
    example: "configure-args: PREFIX=/opt/demo",
    hint: "Remove PREFIX from configure-args and Makefile.PL; the install-base input chooses the place.",
  },
  "permission-denied": {
    level: "error",
    title: "No permission to install",
    meaning: "An install tried to write to a folder that this user may not write to.",
    why: "Nothing is installed there, so later steps cannot use it.",
    example: "ERROR: Can't create '/usr/local/bin'\nDo not have write permissions on '/usr/local/bin'",
    hint: "Set install-base to a folder that this user may write, and remove fixed INSTALL* paths from Makefile.PL.",
  },
  "clock-skew": {
    level: "error",
    title: "The new Makefile is already out of date",
    meaning: "make found that the Makefile is older than Makefile.PL, although it was just written.",
    why: "make writes the Makefile again and stops, every time.",
    example: "Makefile out-of-date with respect to Makefile.PL",
    hint: "A file is dated in the future. Correct the clock, or touch Makefile.PL.",
  },
  "dot-in-inc": {
    level: "warning",
    title: "A load needs '.' in @INC",
    meaning:
      "A file is loaded by a path that is found only when the current folder is in @INC. All the loads of one file are one finding.",
    why: "Test harnesses and some CPAN clients still add '.' to @INC. Without them, the load fails on Perl 5.26 and later.",
    example: "require 't/common.pl';",
    hint: "Perl 5.26 took '.' out of @INC. Add `use lib '.';`, or start the path with ./",
  },
  "version-unreadable": {
    level: "error",
    title: "The version cannot be read",
    meaning: "The builder could not read the distribution's version from its module.",
    why: "Builders and PAUSE run only the line that sets $VERSION, without the rest of the file.",
    example: "our $VERSION = version_from_git();",
    hint: "Put it on one line that stands alone, such as `our $VERSION = '1.02';`.",
  },
});
