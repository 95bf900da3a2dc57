// The finding codes for releasing.

import { error, notice, setup, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const RELEASE_CODES = {
  "release-setup": setup("The release is not set up"),
  "release-version": error("The tag and the version disagree", "Tag the commit that has this version, as 1.02, v1.02 or Name-1.02."),
  "release-refused": error("The tarball is not fit to release"),
  "no-main-package": error("No package is named after the distribution", "PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it."),
  "release-conflict": error("The release holds other bytes", "A published file is never replaced. Release a new version, and release from one job only."),
  "release-failed": error("Publishing failed", "Run the job again: it sends only what is missing."),
  "changes-missing": warning("Changes has no entry for this version", "Add one that starts with the version."),
  "already-uploaded": notice("PAUSE already has this file name", "PAUSE compares names, not bytes. If the contents changed, release a new version."),
};
