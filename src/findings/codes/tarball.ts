// The finding codes for the tarball and its files.

import { error, notice, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const TARBALL_CODES = {
  "manifest-missing": error("MANIFEST lists a file that is not there", "Commit the file, or remove the line."),
  "manifest-unsafe": error("A file may not ship", "Remove it from MANIFEST, or put a real file in its place."),
  "unshipped-module": error("A module is left out of the tarball", "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),
  "unshipped-file": warning("A file is left out of the tarball", "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),
  "untracked-file": warning("A file is not in git, so it does not ship", "Run git add on it, or name it in .gitignore."),
  "submodule-missing": warning("A submodule was not fetched", "Set `submodules: recursive` on actions/checkout, or run git submodule update --init --recursive."),
  "skip-pattern": warning("A MANIFEST.SKIP pattern matches too much", "Escape the dot with a backslash."),
  "meta-mismatch": error("META disagrees with the distribution", "Generate the META files again, or stop committing them."),
  "dist-failed": error("The tarball cannot be made"),
  "tarball-failed": error("The tarball fails where the checkout passed", "Ship what it needs: add the file to MANIFEST."),
  "signing-skipped": notice("The tarball is not signed", "dist-build holds no key, so it turns signing off."),
};
