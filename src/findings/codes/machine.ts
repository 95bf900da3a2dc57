// The finding codes for the usage, the machine and the limits.

import { error, setup } from "./entry.ts";

// biome-ignore format: one row a code
export const MACHINE_CODES = {
  "bad-input": setup("An input is not valid"),
  "no-distribution": setup("No distribution found", "Check the repository out first, and point working-directory (DIR in a terminal) at the distribution's root."),
  "no-perl": setup("No usable Perl", "Install Perl 5.8.1 or later, or set the perl input to one that is installed."),
  "no-make": setup("No make", "Install the make that `perl -V:make` names (Debian: make; macOS: the Xcode command line tools; Windows: Strawberry Perl has one)."),
  "no-compiler": setup("No C compiler", "Install the compiler that `perl -V:cc` names (Debian: build-essential; macOS: the Xcode command line tools; Windows: Strawberry Perl has one)."),
  "required-command": setup("A required command is missing or has the wrong version", "Install it in an earlier step, or declare the module that ships it."),
  "disk-full": setup("The disk is full", "Free some space in the temp folder, the checkout and the install base, then run again."),
  "system-error": setup("The machine refused an operation", "Check that the path exists and that this user may read and write it."),
  "internal-error": setup("A fault in dist-build", "Please report it, with the file of details that the message names."),
  cancelled: error("The run was cancelled"),
  timeout: error("Time limit reached", "Mend what hangs, or raise the timeout input."),
  "limit-exceeded": error("A size limit was passed", "The limits are listed in dist-build's docs/performance.md."),
  "unreadable-file": error("A control file cannot be read", "Correct its syntax, or generate it again."),
};
