// The finding codes for what the shipped files tell.

import { warning } from "./entry.ts";

// biome-ignore format: one row a code
export const CONTENT_CODES = {
  "undeclared-prereq": warning("A module is loaded but not declared", "Declare it as a prerequisite."),
  "prereq-phase": warning("A prerequisite is declared for the wrong phase", "Declare it for the phase that loads it."),
  "core-too-new": warning("A module is not core in the minimum Perl", "Declare it as a prerequisite, or raise the minimum Perl."),
  "core-removed": warning("A module has left the core", "Declare it as a prerequisite."),
  "undeclared-script": warning("A test runs a script that nothing declares", "Declare the distribution that ships it as a test prerequisite."),
};
