// The finding codes for releasing.

import { defineCodes } from "./entry.ts";

export const RELEASE_CODES = defineCodes({
  "bad-tarball": {
    level: "error",
    setup: true,
    title: "The given tarball is refused",
    meaning:
      "The file in the `tarball` input is damaged, is not a Perl release, or has a member that is unsafe to unpack.",
    why: "It cannot be tested or released, and unpacking it could write outside its folder.",
    example: "tarball: artifact.zip    # a zip archive, not a .tar.gz file",
    hint: "Give the .tar.gz file that a dist action made, whole and unchanged.",
  },
  "release-setup": {
    level: "error",
    setup: true,
    title: "The release is not set up",
    meaning:
      "A credential is missing, an input turns off tests that a release needs, or the checkout has changes that are not in the tag.",
    why: "This is checked before any work, so that a release does not stop halfway.",
    example: "release: pause    # with no pause-token",
    advice: "Set the input or the secret that the message names. In a terminal, commit or stash your changes first.",
  },
  "release-version": {
    level: "error",
    title: "The tag and the version disagree",
    meaning: "The tag, the distribution and its main module do not all have the same version.",
    why: "Users would get a version that they cannot find in the repository.",
    example: "git tag v1.03\nour $VERSION = '1.02';",
    hint: "Tag the commit that has this version, as 1.02, v1.02 or Name-1.02.",
  },
  "release-refused": {
    level: "error",
    title: "The tarball cannot be released",
    meaning:
      "PAUSE would not index the tarball because of its name, version, META or file modes, or it is not the tarball that was checked.",
    why: "PAUSE accepts each file name only once, so a bad upload uses up the version.",
    example: "WriteMakefile(NAME => 'Demo::Sum', NO_META => 1);",
    advice: "Follow the hint of the finding, which names the setting to change. Then tag the new commit.",
  },
  "no-main-package": {
    level: "error",
    title: "No package is named after the distribution",
    meaning: "PAUSE would not find the package that has the name of the distribution.",
    why: "PAUSE indexes a distribution only if the uploader owns or co-maintains that package.",
    example: "DISTNAME => 'Demo-Sums',    # but the only package is Demo::Sum",
    hint: "PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it.",
  },
  "version-below-index": {
    level: "error",
    title: "A version is below the indexed one",
    meaning: "A package has a lower version than the one in PAUSE's index, or it no longer has a version.",
    why: "PAUSE keeps the old release in its index, so CPAN clients go on installing that one.",
    example: "our $VERSION = '1.10';    # the index has 1.9",
    hint: "Raise the version. Perl compares versions as decimals, so 1.10 is below 1.9. For a patch to an old version, ignore this code.",
  },
  "package-not-yours": {
    level: "warning",
    title: "A package belongs to someone else",
    meaning:
      "Another author owns a package in the tarball, and you are not a co-maintainer. For the main package this is an error.",
    why: "PAUSE does not index that package. If it is the main package, PAUSE indexes nothing in the release.",
    example: "package JSON;    # in lib/Demo/Sum.pm",
    hint: "Ask its owner for co-maintenance, rename it, or keep it out of the index with no_index.",
  },
  "index-unread": {
    level: "notice",
    title: "PAUSE's index could not be read",
    meaning:
      "The list of packages or of permissions could not be read in 30 seconds, or `pause-url` names another server and no `mirror` is set.",
    why: "The versions or the permissions were not checked before the upload.",
    example: "mirror: https://cpan.example    # it has no modules/06perms.txt.gz",
    hint: "The release goes on. A mirror needs modules/02packages.details.txt.gz and modules/06perms.txt.gz for this check.",
  },
  "release-conflict": {
    level: "error",
    title: "The published release has other files",
    meaning:
      "GitHub already has a published release of this version. Its tarball differs from this one, or it is immutable and has no tarball.",
    why: "People may have downloaded the published file, so one version must not name two different files.",
    example: "git tag --force v1.02    # after v1.02 was released",
    hint: "A published file is never replaced. Release a new version, and release from one job only.",
  },
  "release-failed": {
    level: "error",
    title: "Publishing failed",
    meaning: "GitHub or PAUSE refused a request, or did not answer after several tries.",
    why: "The release may be incomplete: it can be a draft on GitHub, or be on GitHub and not on PAUSE.",
    example: "PAUSE refused Demo-Sum-1.02.tar.gz (400): Invalid token",
    hint: "Run the job again: it sends only what is missing.",
  },
  "changes-missing": {
    level: "warning",
    title: "Changes has no entry for this version",
    meaning: "There is no Changes file, or it has no entry for the version that is released.",
    why: "Users cannot see what is new, and the GitHub release has no notes.",
    example: "1.01 2026-01-05    # the newest entry, in the release of 1.02",
    hint: "Add an entry that starts with the version.",
  },
  "already-uploaded": {
    level: "notice",
    title: "PAUSE already has this file name",
    meaning:
      "PAUSE did not take the upload, because it has a file of this name. That is normal when a release job runs again.",
    why: "If the contents have changed since the first upload, CPAN does not have those changes.",
    example: "PAUSE has Demo-Sum-1.02.tar.gz already, so this upload changed nothing.",
    hint: "PAUSE compares names, not bytes. If the contents changed, release a new version.",
  },
});
