// The finding codes for what the shipped files tell.

import { notice, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const CONTENT_CODES = {
  "undeclared-prereq": warning("A module is loaded but not declared", "Declare it as a prerequisite."),
  "prereq-phase": warning("A prerequisite is declared for the wrong phase", "Declare it for the phase that loads it."),
  "core-too-new": warning("A module is not core in the minimum Perl", "Declare it as a prerequisite, or raise the minimum Perl."),
  "core-removed": warning("A module has left the core", "Declare it as a prerequisite."),
  "undeclared-script": warning("A test runs a script that nothing declares", "Declare the distribution that ships it as a test prerequisite."),
  "optional-prereq": notice("A module that may be optional has an undeclared prerequisite", "Recommend or suggest it, or require it."),
  "prereq-too-low": warning("A prerequisite is declared lower than the code needs", "Declare the version that the code needs."),
  "prereq-self": warning("The distribution requires one of its own modules", "Remove it from the prerequisites."),
  "prereqs-lost": warning("The tarball's META lacks prerequisites", "Declare them where the tarball's META is made from."),
  "minimum-perl-low": warning("A file asks for a newer Perl than the declared minimum", "Raise the minimum Perl, or lower the file's."),
  "syntax-too-new": warning("Syntax is newer than the minimum Perl", "Raise the minimum Perl, or do without it."),
  "function-too-new": warning("A core function is newer than the minimum Perl", "Raise the minimum Perl, or do without it."),
  "threads-assumed": warning("Threads are used without asking for them", "Check $Config{useithreads} in a BEGIN block before loading threads."),
  "does-not-compile": warning("A shipped file does not compile", "Mend it, and load it in a test."),
  "compile-cut-short": notice("Not every file was compiled in time", "Load each module in a test: those need no second compiling."),
  "pod-error": warning("POD has an error", "Mend it, or MetaCPAN and perldoc show a POD ERRORS section. podchecker lists them all."),
  "meta-invalid": warning("META breaks the specification", "Correct it by `perldoc CPAN::Meta::Spec`, or let the builder write it."),
  "meta-license": warning("The licence's name is not one that META knows", "Use a name from `perldoc CPAN::Meta::Spec`, such as perl_5, mit or apache_2_0."),
  "meta-provides": warning("META provides what the modules do not", "Correct `provides`, or have the builder work it out."),
  "meta-unlisted": notice("META leaves a module out of provides", "Add it to `provides` for PAUSE to index it, or to `no_index`."),
  "module-version": warning("A module's version is not the distribution's", "Give both the same version."),
  "version-decreased": warning("The version is below the last one in Changes", "Choose a higher version: PAUSE does not index a lower one."),
  "name-on-windows": warning("Windows cannot hold a file's name", "Rename the file, or have the test make it where that works."),
  "name-collision": warning("Two names are one on macOS and Windows", "Rename one of them."),
  "shebang-crlf": warning("A script's #! line ends in a carriage return", "Save it with LF line ends, and keep them with `eol=lf` in .gitattributes."),
  "not-installed": warning("A file ships but is never installed", "Tell the builder to install it."),
  "author-test": notice("An author test runs for every user", "Move it to xt/, or skip it unless $ENV{AUTHOR_TESTING} is set."),
};
