// The finding codes for the usage, the machine and the limits.

import { defineCodes } from "./entry.ts";

export const MACHINE_CODES = defineCodes({
  "bad-input": {
    level: "error",
    setup: true,
    title: "An input is not valid",
  },
  "no-distribution": {
    level: "error",
    setup: true,
    title: "No distribution found",
    hint: "Check the repository out first, and point working-directory (DIR in a terminal) at the distribution's root.",
  },
  "no-perl": {
    level: "error",
    setup: true,
    title: "No usable Perl",
    hint: "Install Perl 5.8.1 or later, or set the perl input to one that is installed.",
  },
  "no-make": {
    level: "error",
    setup: true,
    title: "No make",
    hint: "Install the make that `perl -V:make` names (Debian: make; macOS: the Xcode command line tools; Windows: Strawberry Perl has one).",
  },
  "no-compiler": {
    level: "error",
    setup: true,
    title: "No C compiler",
    hint: "Install the compiler that `perl -V:cc` names (Debian: build-essential; macOS: the Xcode command line tools; Windows: Strawberry Perl has one).",
  },
  "required-command": {
    level: "error",
    setup: true,
    title: "A required command is missing or has the wrong version",
    hint: "Install it in an earlier step, or declare the module that ships it.",
  },
  "git-failed": {
    level: "error",
    setup: true,
    title: "git cannot read the repository",
    hint: "Repair the repository so that `git status` works in it, or install git 2.25 or later.",
  },
  "disk-full": {
    level: "error",
    setup: true,
    title: "The disk is full",
    hint: "Free some space in the temp folder, the checkout and the install base, then run again.",
  },
  "system-error": {
    level: "error",
    setup: true,
    title: "The machine refused an operation",
    hint: "Check that the path exists and that this user may read and write it.",
  },
  "internal-error": {
    level: "error",
    setup: true,
    title: "A fault in dist-build",
    hint: "Please report it, with the file of details that the message names.",
  },
  cancelled: {
    level: "error",
    title: "The run was cancelled",
  },
  timeout: {
    level: "error",
    title: "Time limit reached",
    hint: "Mend what hangs, or raise the timeout input.",
  },
  "limit-exceeded": {
    level: "error",
    title: "A size limit was passed",
    hint: "The limits are listed in dist-build's docs/performance.md.",
  },
  "unreadable-file": {
    level: "error",
    title: "A control file cannot be read",
    hint: "Correct its syntax, or generate it again.",
  },
});
