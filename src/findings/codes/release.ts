// The finding codes for releasing.

import { error, notice, setup, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const RELEASE_CODES = {
  "bad-tarball": setup("The given tarball is refused", "Give the .tar.gz file that a dist action made, whole and unchanged."),
  "release-setup": setup("The release is not set up"),
  "release-version": error("The tag and the version disagree", "Tag the commit that has this version, as 1.02, v1.02 or Name-1.02."),
  "release-refused": error("The tarball is not fit to release"),
  "no-main-package": error("No package is named after the distribution", "PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it."),
  "version-below-index": error("A version is below the indexed one", "Raise it: to Perl 1.10 is below 1.9. For a patch to an old line, ignore this code."),
  "package-not-yours": warning("A package belongs to someone else", "Ask its owner for co-maintenance, rename it, or keep it from the index with no_index."),
  "index-unread": notice("PAUSE's index could not be read", "The release goes on. A mirror needs modules/02packages.details.txt.gz and modules/06perms.txt.gz for this check."),
  "release-conflict": error("The release holds other bytes", "A published file is never replaced. Release a new version, and release from one job only."),
  "release-failed": error("Publishing failed", "Run the job again: it sends only what is missing."),
  "changes-missing": warning("Changes has no entry for this version", "Add one that starts with the version."),
  "already-uploaded": notice("PAUSE already has this file name", "PAUSE compares names, not bytes. If the contents changed, release a new version."),
};
