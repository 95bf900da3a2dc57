// The finding codes for what the shipped files tell.

import { defineCodes } from "./entry.ts";

export const CONTENT_CODES = defineCodes({
  "undeclared-prereq": {
    level: "warning",
    title: "A module is loaded but not declared",
    meaning:
      "A shipped file loads a module that is not core, not part of the distribution, and not among its prerequisites.",
    why: "A CPAN client does not install the module, so the code fails for each user who does not already have it.",
    example: "use JSON::XS;    # and Makefile.PL does not name it",
    hint: "Declare it as a prerequisite.",
  },
  "prereq-phase": {
    level: "warning",
    title: "A prerequisite is declared for the wrong phase",
    meaning: "A module is declared, but not for the phase in which it is loaded.",
    why: "A CPAN client may leave it out or install it too late. For example, `cpanm --notest` installs no test prerequisites.",
    example: "TEST_REQUIRES => { 'Path::Tiny' => 0 },    # but a module in lib/ uses it",
    hint: "Declare it for the phase that loads it.",
  },
  "core-too-new": {
    level: "warning",
    title: "A module is not core in the minimum Perl",
    meaning:
      "A module is loaded and not declared. It comes with this Perl, but not with the distribution's minimum Perl.",
    why: "Users of the older Perl do not have the module, and nothing installs it for them.",
    example: "use HTTP::Tiny;    # core since 5.14, and MIN_PERL_VERSION is 5.010",
    hint: "Declare it as a prerequisite, or raise the minimum Perl.",
  },
  "core-removed": {
    level: "warning",
    title: "A module has left the core",
    meaning: "A module is loaded and not declared. It came with older Perls, but newer ones do not include it.",
    why: "The code fails on a current Perl unless the user has installed the module.",
    example: "use CGI;    # not core since Perl 5.22",
    hint: "Declare it as a prerequisite.",
  },
  "undeclared-script": {
    level: "warning",
    title: "A test runs an undeclared script",
    meaning: "A test runs a command that comes from another Perl distribution, which is not a prerequisite.",
    why: "The test fails for users who do not have that distribution.",
    example: "is system('perltidy', '--version'), 0;    # and Perl::Tidy is not declared",
    hint: "Declare the distribution that ships it as a test prerequisite.",
  },
  "optional-prereq": {
    level: "notice",
    title: "A module that may be optional has an undeclared prerequisite",
    meaning: "A module that looks optional, such as a plugin or a back end, loads a module that is not declared.",
    why: "Users who choose that plugin cannot tell from the metadata what else they must install.",
    example: "package Demo::Backend::Redis;\nuse Redis;    # not declared",
    hint: "Recommend or suggest it, or require it.",
  },
  "prereq-too-low": {
    level: "warning",
    title: "A prerequisite is declared lower than the code needs",
    meaning:
      "The code needs a later version of a module than you declare, and the minimum Perl does not include that version. It names the version in `use`, or it calls a function that a common core module gained later.",
    why: "A CPAN client keeps the old version that the user has, and the code then fails.",
    example: "use List::Util 'any';    # needs 1.33, and 'List::Util' => 0 is declared",
    hint: "Declare the version that the code needs.",
  },
  "prereq-self": {
    level: "warning",
    title: "The distribution requires one of its own modules",
    meaning: "A required module is one of the distribution's own modules, and is not core.",
    why: "A CPAN client tries to install it first, and then fails or reports a circular dependency.",
    example: "NAME => 'Demo::Sum', PREREQ_PM => { 'Demo::Sum::Util' => 0 },",
    hint: "Remove it from the prerequisites.",
  },
  "prereqs-lost": {
    level: "warning",
    title: "The tarball's META lacks prerequisites",
    meaning:
      "The checkout has prerequisites that the tarball's META does not list. Either the dist action wrote a new META without them, or a META with `dynamic_config` 0 is out of date.",
    why: "A CPAN client does not install them, so the release fails for users although the checkout passes.",
    example:
      "# The committed META.json requires URI, but the tarball's META is made from this:\nWriteMakefile(NAME => 'Demo::Sum');",
    hint: "Declare them in the file that the tarball's META is made from.",
  },
  "minimum-perl-low": {
    level: "warning",
    title: "A file asks for a newer Perl than the declared minimum",
    meaning: "A file's `use VERSION` is higher than the distribution's minimum Perl.",
    why: "A CPAN client starts to install the distribution on a Perl that cannot load it.",
    example: "use v5.20;    # and MIN_PERL_VERSION is 5.010",
    hint: "Raise the minimum Perl, or lower the file's.",
  },
  "syntax-too-new": {
    level: "warning",
    title: "Syntax is newer than the minimum Perl",
    meaning:
      "An operator, literal, pattern, feature or warning category of Perl 5.10 to 5.42 is newer than both the minimum Perl and the file's own `use VERSION`. A keyword such as `try` is reported at the `use feature` that turns it on.",
    why: "The file does not compile, or behaves differently, on a Perl that the distribution says it supports.",
    example: "my $name = $given // 'none';    # needs 5.10, and MIN_PERL_VERSION is 5.008",
    hint: "Raise the minimum Perl, or do without it.",
  },
  "function-too-new": {
    level: "warning",
    title: "A core function is newer than the minimum Perl",
    meaning: "The code calls a function that is newer than the minimum Perl, from a module that comes only with Perl.",
    why: "Users of an older Perl cannot upgrade that module, so the call fails for them.",
    example: "use POSIX 'lround';    # needs 5.22, and MIN_PERL_VERSION is 5.010",
    hint: "Raise the minimum Perl, or do without it.",
  },
  "threads-assumed": {
    level: "warning",
    title: "Threads are used without checking for them",
    meaning:
      "`threads` is loaded before the file, a helper or the configure script has checked `$Config{useithreads}`.",
    why: "Perl is built without threads by default. On such a Perl, loading `threads` is a fatal error.",
    example: "use Test::More;\nuse threads;",
    hint: "Check $Config{useithreads} in a BEGIN block before loading threads.",
  },
  "does-not-compile": {
    level: "warning",
    title: "A shipped file does not compile",
    meaning: "An installed script, or a module that no test loads, does not compile.",
    why: "The tests pass, but the file fails for the first user who runs or loads it.",
    example: "use strict;\nsub total { return $totl }    # in a module that no test loads",
    hint: "Fix it, and load it in a test.",
  },
  "compile-cut-short": {
    level: "notice",
    title: "Not every file was compiled in time",
    meaning:
      "Compiling the files that no test loads took more than 60 seconds, or more than `timeout`, and was stopped.",
    why: "The remaining files were not checked.",
    example: "BEGIN { sleep 600 }    # in a module that no test loads",
    hint: "Load each module in a test: those are not compiled again.",
  },
  "pod-error": {
    level: "warning",
    title: "POD has an error",
    meaning: "Pod::Simple finds an error in the POD of an installed file. This check needs Perl 5.10.",
    why: "MetaCPAN and perldoc use the same parser, and show a POD ERRORS section to every reader.",
    example: "=item add    # with no =over before it",
    hint: "Fix the POD. podchecker lists all of a file's errors.",
  },
  "meta-invalid": {
    level: "warning",
    title: "META breaks the specification",
    meaning:
      "A shipped META file breaks CPAN::Meta::Spec. A file that the builder has just written is only checked for an author, abstract or keyword that is not a string. The full check needs Perl 5.14.",
    why: "PAUSE, MetaCPAN and CPAN clients may ignore the value, or the whole file.",
    example: '"license": ["MIT-ish"]',
    hint: "Correct it as described in `perldoc CPAN::Meta::Spec`, or let the builder write it.",
  },
  "meta-license": {
    level: "warning",
    title: "The licence's name is not one that META knows",
    meaning:
      'Makefile.PL gives a LICENSE that the META specification does not list, so MakeMaker 7 or later wrote "unknown".',
    why: "MetaCPAN and packagers then see a release with no licence.",
    example: "LICENSE => 'Same as Perl',",
    hint: "Use a name from `perldoc CPAN::Meta::Spec`, such as perl_5, mit or apache_2_0.",
  },
  "meta-provides": {
    level: "warning",
    title: "META's provides does not match the modules",
    meaning: "`provides` in META names a file, a package or a version that the shipped modules do not have.",
    why: "PAUSE builds its index from `provides`, so the index will be wrong.",
    example: '"Demo::Sum": { "file": "lib/Demo/Sum.pm", "version": "1.01" }    # the module has 1.02',
    hint: "Correct `provides`, or have the builder work it out.",
  },
  "meta-unlisted": {
    level: "notice",
    title: "META leaves a module out of provides",
    meaning: "META has `provides`, and an installed module is in neither `provides` nor `no_index`.",
    why: "PAUSE does not index the module, so users cannot install or require it by name.",
    example: "package Demo::Sum::Extra;    # and provides lists only Demo::Sum",
    hint: "Add it to `provides` for PAUSE to index it, or to `no_index`.",
  },
  "module-version": {
    level: "warning",
    title: "A module's version is not the distribution's",
    meaning:
      "The main module's version differs from the one in META. It is a notice when another module still has the version of an earlier release.",
    why: "Users who require the new version of the module do not get it from this release.",
    example: "VERSION => '1.03',    # and lib/Demo/Sum.pm has 1.02",
    hint: "Give both the same version.",
  },
  "version-decreased": {
    level: "warning",
    title: "The version is below the last one in Changes",
    meaning:
      "The version is lower than the last entry in Changes that is neither a trial nor unreleased. Perl compares versions such as 1.100 and 1.99 as decimal numbers.",
    why: "PAUSE does not index a lower version, so CPAN clients go on installing the old release.",
    example: "our $VERSION = '1.100';    # after 1.99",
    hint: "Choose a higher version: PAUSE does not index a lower one.",
  },
  "name-on-windows": {
    level: "warning",
    title: "A file name is not allowed on Windows",
    meaning:
      "A shipped file's name has a control character or one of `<>:\"|?*\\`, ends in a dot or a space, or is the name of a device.",
    why: "The tarball cannot be unpacked on Windows.",
    example: "t/aux.t\nt/data/12:30.log",
    hint: "Rename the file, or have the test create it on systems that allow the name.",
  },
  "name-collision": {
    level: "warning",
    title: "Two file names collide on macOS and Windows",
    meaning:
      "Two shipped files, or a file and a folder, differ only in letter case or Unicode form. The Makefile or Build that configure writes counts too.",
    why: "On the usual disks of macOS and Windows, one of them replaces the other.",
    example: "t/data/A.txt\nt/data/a.txt",
    hint: "Rename one of them.",
  },
  "shebang-crlf": {
    level: "warning",
    title: "A script's #! line ends in a carriage return",
    meaning:
      "The first line of an installed script ends in a carriage return. It is a notice if the builder rewrites that line, and on Windows, where git adds the character.",
    why: "Unix takes the character as part of the interpreter's name, so the command does not start.",
    example: "/usr/bin/env: 'perl\\r': No such file or directory",
    hint: "Save it with LF line ends, and keep them with `eol=lf` in .gitattributes.",
  },
  "not-installed": {
    level: "warning",
    title: "A file ships but is never installed",
    meaning:
      "Data in lib/ or share/, a command in bin/ or script/, or a module that installed code loads is in the tarball, but not in blib/. It is a warning when the code needs the file, or when the command has a manual and no other command is installed. Otherwise it is a notice.",
    why: "Tests can find the file in the source folder, but users do not have it after they install.",
    example: "bin/sum    # and Makefile.PL has no EXE_FILES",
    hint: "Tell the builder to install it.",
  },
  "author-test": {
    level: "notice",
    title: "An author test runs for every user",
    meaning:
      "A test in t/ checks style, spelling or packaging, and does not first check for a variable or a file; or the builder always runs xt/. The usual Test::Pod and Test::Pod::Coverage tests are not reported if they skip without their module.",
    why: "The result depends on the user's version and settings of the tool, so a working release can fail to install.",
    example: "use Test::Perl::Critic;    # in t/critic.t\nall_critic_ok();",
    hint: "Move it to xt/, or skip it unless $ENV{AUTHOR_TESTING} is set.",
  },
});
