// The finding codes for releasing.

import { defineCodes } from "./entry.ts";

export const RELEASE_CODES = defineCodes({
  "bad-tarball": {
    level: "error",
    setup: true,
    title: "The given tarball is refused",
    hint: "Give the .tar.gz file that a dist action made, whole and unchanged.",
  },
  "release-setup": {
    level: "error",
    setup: true,
    title: "The release is not set up",
  },
  "release-version": {
    level: "error",
    title: "The tag and the version disagree",
    hint: "Tag the commit that has this version, as 1.02, v1.02 or Name-1.02.",
  },
  "release-refused": {
    level: "error",
    title: "The tarball is not fit to release",
  },
  "no-main-package": {
    level: "error",
    title: "No package is named after the distribution",
    hint: "PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it.",
  },
  "version-below-index": {
    level: "error",
    title: "A version is below the indexed one",
    hint: "Raise it: to Perl 1.10 is below 1.9. For a patch to an old line, ignore this code.",
  },
  "package-not-yours": {
    level: "warning",
    title: "A package belongs to someone else",
    hint: "Ask its owner for co-maintenance, rename it, or keep it from the index with no_index.",
  },
  "index-unread": {
    level: "notice",
    title: "PAUSE's index could not be read",
    hint: "The release goes on. A mirror needs modules/02packages.details.txt.gz and modules/06perms.txt.gz for this check.",
  },
  "release-conflict": {
    level: "error",
    title: "The release holds other bytes",
    hint: "A published file is never replaced. Release a new version, and release from one job only.",
  },
  "release-failed": {
    level: "error",
    title: "Publishing failed",
    hint: "Run the job again: it sends only what is missing.",
  },
  "changes-missing": {
    level: "warning",
    title: "Changes has no entry for this version",
    hint: "Add one that starts with the version.",
  },
  "already-uploaded": {
    level: "notice",
    title: "PAUSE already has this file name",
    hint: "PAUSE compares names, not bytes. If the contents changed, release a new version.",
  },
});
