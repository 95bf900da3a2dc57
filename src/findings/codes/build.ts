// The finding codes for configuring and building.

import { error, notice } from "./entry.ts";

// biome-ignore format: one row a code
export const BUILD_CODES = {
  "configure-failed": error("Configure failed"),
  "configure-declined": error("Configure wrote no build file", "Provide what it asks for, or leave this platform out of the matrix."),
  "build-failed": error("The build failed"),
  "serial-build": notice("The Makefile is not safe for parallel make", "Add the missing dependencies between its rules, or set jobs: 1."),
};
