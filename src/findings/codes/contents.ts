// The finding codes for what the shipped files tell.

import { defineCodes } from "./entry.ts";

export const CONTENT_CODES = defineCodes({
  "undeclared-prereq": {
    level: "warning",
    title: "A module is loaded but not declared",
    hint: "Declare it as a prerequisite.",
  },
  "prereq-phase": {
    level: "warning",
    title: "A prerequisite is declared for the wrong phase",
    hint: "Declare it for the phase that loads it.",
  },
  "core-too-new": {
    level: "warning",
    title: "A module is not core in the minimum Perl",
    hint: "Declare it as a prerequisite, or raise the minimum Perl.",
  },
  "core-removed": {
    level: "warning",
    title: "A module has left the core",
    hint: "Declare it as a prerequisite.",
  },
  "undeclared-script": {
    level: "warning",
    title: "A test runs a script that nothing declares",
    hint: "Declare the distribution that ships it as a test prerequisite.",
  },
  "optional-prereq": {
    level: "notice",
    title: "A module that may be optional has an undeclared prerequisite",
    hint: "Recommend or suggest it, or require it.",
  },
  "prereq-too-low": {
    level: "warning",
    title: "A prerequisite is declared lower than the code needs",
    hint: "Declare the version that the code needs.",
  },
  "prereq-self": {
    level: "warning",
    title: "The distribution requires one of its own modules",
    hint: "Remove it from the prerequisites.",
  },
  "prereqs-lost": {
    level: "warning",
    title: "The tarball's META lacks prerequisites",
    hint: "Declare them where the tarball's META is made from.",
  },
  "minimum-perl-low": {
    level: "warning",
    title: "A file asks for a newer Perl than the declared minimum",
    hint: "Raise the minimum Perl, or lower the file's.",
  },
  "syntax-too-new": {
    level: "warning",
    title: "Syntax is newer than the minimum Perl",
    hint: "Raise the minimum Perl, or do without it.",
  },
  "function-too-new": {
    level: "warning",
    title: "A core function is newer than the minimum Perl",
    hint: "Raise the minimum Perl, or do without it.",
  },
  "threads-assumed": {
    level: "warning",
    title: "Threads are used without asking for them",
    hint: "Check $Config{useithreads} in a BEGIN block before loading threads.",
  },
  "does-not-compile": {
    level: "warning",
    title: "A shipped file does not compile",
    hint: "Mend it, and load it in a test.",
  },
  "compile-cut-short": {
    level: "notice",
    title: "Not every file was compiled in time",
    hint: "Load each module in a test: those need no second compiling.",
  },
  "pod-error": {
    level: "warning",
    title: "POD has an error",
    hint: "Mend it, or MetaCPAN and perldoc show a POD ERRORS section. podchecker lists them all.",
  },
  "meta-invalid": {
    level: "warning",
    title: "META breaks the specification",
    hint: "Correct it by `perldoc CPAN::Meta::Spec`, or let the builder write it.",
  },
  "meta-license": {
    level: "warning",
    title: "The licence's name is not one that META knows",
    hint: "Use a name from `perldoc CPAN::Meta::Spec`, such as perl_5, mit or apache_2_0.",
  },
  "meta-provides": {
    level: "warning",
    title: "META provides what the modules do not",
    hint: "Correct `provides`, or have the builder work it out.",
  },
  "meta-unlisted": {
    level: "notice",
    title: "META leaves a module out of provides",
    hint: "Add it to `provides` for PAUSE to index it, or to `no_index`.",
  },
  "module-version": {
    level: "warning",
    title: "A module's version is not the distribution's",
    hint: "Give both the same version.",
  },
  "version-decreased": {
    level: "warning",
    title: "The version is below the last one in Changes",
    hint: "Choose a higher version: PAUSE does not index a lower one.",
  },
  "name-on-windows": {
    level: "warning",
    title: "Windows cannot hold a file's name",
    hint: "Rename the file, or have the test make it where that works.",
  },
  "name-collision": {
    level: "warning",
    title: "Two names are one on macOS and Windows",
    hint: "Rename one of them.",
  },
  "shebang-crlf": {
    level: "warning",
    title: "A script's #! line ends in a carriage return",
    hint: "Save it with LF line ends, and keep them with `eol=lf` in .gitattributes.",
  },
  "not-installed": {
    level: "warning",
    title: "A file ships but is never installed",
    hint: "Tell the builder to install it.",
  },
  "author-test": {
    level: "notice",
    title: "An author test runs for every user",
    hint: "Move it to xt/, or skip it unless $ENV{AUTHOR_TESTING} is set.",
  },
});
