// The finding codes for configuring and building.

import { defineCodes } from "./entry.ts";

export const BUILD_CODES = defineCodes({
  "configure-failed": {
    level: "error",
    title: "Configure failed",
  },
  "configure-declined": {
    level: "error",
    title: "Configure wrote no build file",
    hint: "Provide what it asks for, or leave this platform out of the matrix.",
  },
  "build-failed": {
    level: "error",
    title: "The build failed",
  },
  "tracked-file-rewritten": {
    level: "notice",
    title: "Configure or the build rewrote a tracked file",
    hint: "Commit what it writes, or stop tracking the file. A generated file can be written under another name.",
  },
  "serial-build": {
    level: "notice",
    title: "The Makefile is not safe for parallel make",
    hint: "Add the missing dependencies between its rules, or set jobs: 1.",
  },
});
