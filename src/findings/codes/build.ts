// The finding codes for configuring and building.

import { error, notice } from "./entry.ts";

// biome-ignore format: one row a code
export const BUILD_CODES = {
  "configure-failed": error("Configure failed"),
  "configure-declined": error("Configure wrote no build file", "Provide what it asks for, or leave this platform out of the matrix."),
  "build-failed": error("The build failed"),
  "tracked-file-rewritten": notice("Configure or the build rewrote a tracked file", "Commit what it writes, or stop tracking the file. A generated file can be written under another name."),
  "serial-build": notice("The Makefile is not safe for parallel make", "Add the missing dependencies between its rules, or set jobs: 1."),
};
