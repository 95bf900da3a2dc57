// The finding codes for the tarball and its files.

import { defineCodes } from "./entry.ts";

export const TARBALL_CODES = defineCodes({
  "manifest-missing": {
    level: "error",
    title: "MANIFEST lists a file that is not there",
    hint: "Commit the file, or remove the line.",
  },
  "manifest-unsafe": {
    level: "error",
    title: "A file may not ship",
    hint: "Remove it from MANIFEST, or put a real file in its place.",
  },
  "unshipped-module": {
    level: "error",
    title: "A module is left out of the tarball",
    hint: "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship.",
  },
  "unshipped-file": {
    level: "warning",
    title: "A file is left out of the tarball",
    hint: "Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship.",
  },
  "untracked-file": {
    level: "warning",
    title: "A file is not in git, so it does not ship",
    hint: "Run git add on it, or name it in .gitignore.",
  },
  "submodule-missing": {
    level: "warning",
    title: "A submodule was not fetched",
    hint: "Set `submodules: recursive` on actions/checkout, or run git submodule update --init --recursive.",
  },
  "skip-pattern": {
    level: "warning",
    title: "A MANIFEST.SKIP pattern matches too much",
    hint: "Escape the dot with a backslash.",
  },
  "meta-mismatch": {
    level: "error",
    title: "META disagrees with the distribution",
    hint: "Generate the META files again, or stop committing them.",
  },
  "dist-failed": {
    level: "error",
    title: "The tarball cannot be made",
  },
  "tarball-failed": {
    level: "error",
    title: "The tarball fails where the checkout passed",
    hint: "Ship what it needs: add the file to MANIFEST.",
  },
  "signing-skipped": {
    level: "notice",
    title: "The tarball is not signed",
    hint: "dist-build holds no key, so it turns signing off.",
  },
});
