// The finding codes for the tarball and its files.

import { defineCodes } from "./entry.ts";

export const TARBALL_CODES = defineCodes({
  "manifest-missing": {
    level: "error",
    title: "MANIFEST lists a file that is not there",
    meaning:
      "A file in MANIFEST does not exist, or its name differs in letter case. With the `tarball` input this is a warning.",
    why: "The tarball does not have the file, and each user is warned that the distribution is incomplete.",
    example: "lib/Demo/Old.pm    # in MANIFEST, but deleted or never committed",
    hint: "Commit the file, or remove the line.",
  },
  "manifest-unsafe": {
    level: "warning",
    title: "A file is not allowed in the tarball",
    meaning:
      "A build product, a file of version control or a link to something outside the checkout was left out of the tarball. It is an error if a line of MANIFEST leads outside the checkout.",
    why: "Such a file can break the build on other machines, or publish something private.",
    example: "MYMETA.json       # in MANIFEST: a warning\n../secrets.txt    # in MANIFEST: an error",
    hint: "Remove it from MANIFEST, or put a real file in its place.",
  },
  "unshipped-module": {
    level: "error",
    title: "A module is left out of the tarball",
    meaning: "A module in the checkout is in neither MANIFEST nor MANIFEST.SKIP.",
    why: "The tests pass in the checkout, but users do not get the module.",
    example: "git add lib/Demo/Helper.pm    # and MANIFEST is not updated",
    hint: "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship.",
  },
  "unshipped-file": {
    level: "warning",
    title: "A file is left out of the tarball",
    meaning: "A test, a script or another file that users need is in neither MANIFEST nor MANIFEST.SKIP.",
    why: "Users and CPAN Testers do not get the file.",
    example: "git add t/negative.t    # and MANIFEST is not updated",
    hint: "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship.",
  },
  "untracked-file": {
    level: "warning",
    title: "A file is not in git",
    meaning:
      "A file that belongs in the distribution is in your folder, but git does not track it. For a test that does not ship this is a notice.",
    why: "A fresh clone does not have the file, so CI and the release do not have it either.",
    example: "$ git status --short\n?? lib/Demo/Helper.pm",
    hint: "Run git add on it, or name it in .gitignore.",
  },
  "submodule-missing": {
    level: "warning",
    title: "A submodule was not fetched",
    meaning: "The folder of a git submodule is empty.",
    why: "The tarball has none of the submodule's files.",
    example: "- uses: actions/checkout@v7    # with no `submodules` input",
    hint: "Set `submodules: recursive` on actions/checkout, or run git submodule update --init --recursive.",
  },
  "skip-pattern": {
    level: "warning",
    title: "A MANIFEST.SKIP pattern matches too much",
    meaning: "A pattern leaves a file out only because its dot, which is not escaped, matches any character.",
    why: "A file that you meant to ship is missing from the tarball.",
    example: ".git    # also matches lib/Demo/Digit.pm",
    hint: "Escape the dot with a backslash.",
  },
  "meta-mismatch": {
    level: "error",
    title: "META disagrees with the distribution",
    meaning:
      "The name or the version in the tarball's META.json or META.yml is not that of the distribution. For a copy that is committed beside dist.ini this is a notice.",
    why: "PAUSE and CPAN clients read META, so they would list the release wrongly.",
    example: '"version" : "1.01"    # in META.json, while the module has 1.02',
    hint: "Generate the META files again, or stop committing them.",
  },
  "dist-failed": {
    level: "error",
    title: "The tarball cannot be made",
    meaning:
      "The builder's dist action failed, or the distribution's name or a path cannot be stored in a portable tarball.",
    why: "There is no tarball to check or release.",
    example: 'sub MY::postamble { "distdir : README\\n" }    # and no rule makes README',
    advice:
      "Run `make distdir` or `./Build distdir` in a fresh clone, and fix the error that it prints. Shorten a path that is too long.",
  },
  "tarball-failed": {
    level: "error",
    title: "The tarball fails where the checkout passed",
    meaning: "The unpacked tarball cannot be configured, built or tested, although the checkout can.",
    why: "Users install the tarball, so they would get this failure.",
    example: "open my $in, '<', 't/data/sums.txt' or die;    # the file is not in MANIFEST",
    hint: "Ship what it needs: add the file to MANIFEST.",
  },
  "signing-skipped": {
    level: "notice",
    title: "The tarball is not signed",
    meaning: "Makefile.PL or Build.PL asks for a signature, and dist-build made the tarball without one.",
    why: "The tarball has no SIGNATURE file, so users cannot check it with Module::Signature.",
    example: "WriteMakefile(NAME => 'Demo::Sum', SIGN => 1);",
    hint: "dist-build has no key, so it turns signing off. Remove the setting, or ignore this code.",
  },
});
