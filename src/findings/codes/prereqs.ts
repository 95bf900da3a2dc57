// The finding codes for prerequisites and their installers.

import { defineCodes } from "./entry.ts";

export const PREREQ_CODES = defineCodes({
  "no-installer": {
    level: "error",
    setup: true,
    title: "No installer",
    meaning: "A prerequisite is missing, and no working cpm or cpanm was found or could be downloaded.",
    why: "dist-build uses one of them to install prerequisites.",
    example: "installer: cpm\nmirror: file:///srv/minicpan   # and no cpm on PATH",
    hint: "Put cpm or cpanm on PATH, or set installer-url to a copy of a pinned cpm release.",
  },
  "installer-checksum": {
    level: "error",
    setup: true,
    title: "The installer's checksum is wrong",
    meaning: "The downloaded cpm script does not have the SHA-256 checksum of a release that dist-build knows.",
    why: "The file is damaged or has been changed, so it is not safe to run.",
    example: "installer-url: https://example.com/patched-cpm",
    hint: "Nothing was run. Point installer-url at an unchanged copy of a pinned cpm release.",
  },
  "missing-plugin": {
    level: "error",
    title: "A Module::Install plugin is missing",
    meaning: "Makefile.PL uses a Module::Install command that no installed plugin provides.",
    why: "A checkout without inc/ can be configured only on a machine that has the plugin.",
    example: "use inc::Module::Install;\ngithubmeta;   # needs Module::Install::GithubMeta",
    hint: "Add the plugin to extra-modules, or commit inc/.",
  },
  "prereq-missing": {
    level: "error",
    title: "Prerequisite not found",
    meaning: "A required module is not installed. The mirror's index does not list it, or `installer` is `none`.",
    why: "The distribution cannot be built or tested without it.",
    example: "requires 'Try::Tinny';",
    hint: "Check the module's spelling, and that the mirror carries it.",
  },
  "prereq-version": {
    level: "error",
    title: "No release of a prerequisite is in range",
    meaning: "The module exists, but the available version is outside the required range.",
    why: "A user's CPAN client would stop at the same requirement.",
    example: "requires 'Try::Tiny', '99.0';",
    hint: "Change the required version, or use a mirror that has such a release.",
  },
  "prereq-failed": {
    level: "error",
    title: "A prerequisite does not install",
    meaning:
      "A prerequisite was downloaded, but its configure, build or install step failed. The message has its output.",
    why: "Users with a machine like this one cannot install your distribution either.",
    example: "requires 'DBD::Pg';   # on a machine without pg_config",
    hint: "Provide what it needs in an earlier step, or require a release that builds here.",
  },
  "snapshot-outdated": {
    level: "warning",
    title: "cpanfile.snapshot does not satisfy cpanfile",
    meaning:
      "The snapshot pins a version that cpanfile does not allow, or an application's snapshot lacks a required module.",
    why: "`carton install --deployment` fails with this snapshot, and the tests ran with a release that it does not list.",
    example: "requires 'Try::Tiny', '0.31';   # cpanfile.snapshot has Try-Tiny-0.30",
    hint: "Run carton install, and commit the new cpanfile.snapshot.",
  },
  "mirror-unreachable": {
    level: "error",
    title: "The mirror does not answer",
    meaning: "The mirror's index or a release could not be downloaded, even after more tries.",
    why: "The missing prerequisites cannot be installed. Your distribution is not at fault.",
    example: "mirror: https://cpan.example.com   # answers 503 Service Unavailable",
    hint: "Check the mirror input and the proxy variables, or run again later.",
  },
  "perl-too-old": {
    level: "error",
    title: "This Perl is too old",
    meaning: "The distribution, or one of its prerequisites, needs a newer Perl than the one in use.",
    why: "It cannot be installed on this Perl.",
    example: "requires 'perl', '5.036';   # run with Perl 5.30",
    hint: "Run with a newer Perl, or lower the minimum.",
  },
  "cache-trouble": {
    level: "notice",
    title: "The cache could not be used",
    meaning: "The cache service refused a request or did not answer, or the restored entry was damaged.",
    why: "The prerequisites are installed from the mirror instead, which takes longer.",
    example: "The cache could not be restored: the server did not answer for 10 s",
    hint: "This cost time and nothing else.",
  },
  "install-failed": {
    level: "error",
    title: "Installing failed",
    meaning: "With `install: true`, `make install` or `./Build install` failed.",
    why: "Later steps do not get the distribution, and a user's install would probably fail in the same way.",
    example: 'sub MY::postamble { "pure_install ::\\n\\tfalse\\n" }',
    advice: "Read the command's output in the message, and fix the install rule that it names.",
  },
});
