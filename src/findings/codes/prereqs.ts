// The finding codes for prerequisites and their installers.

import { defineCodes } from "./entry.ts";

export const PREREQ_CODES = defineCodes({
  "no-installer": {
    level: "error",
    setup: true,
    title: "No installer",
    hint: "Put cpm or cpanm on PATH, or set installer-url to a copy of a pinned cpm release.",
  },
  "installer-checksum": {
    level: "error",
    setup: true,
    title: "The installer's checksum is wrong",
    hint: "Nothing was run. Point installer-url at an unchanged copy of a pinned cpm release.",
  },
  "missing-plugin": {
    level: "error",
    title: "A Module::Install plugin is missing",
    hint: "Add the plugin to extra-modules, or commit inc/.",
  },
  "prereq-missing": {
    level: "error",
    title: "A prerequisite is not to be had",
    hint: "Check the module's spelling, and that the mirror carries it.",
  },
  "prereq-version": {
    level: "error",
    title: "No release of a prerequisite is in range",
    hint: "Change the required version, or use a mirror that has such a release.",
  },
  "prereq-failed": {
    level: "error",
    title: "A prerequisite does not install",
    hint: "Provide what it needs in an earlier step, or require a release that builds here.",
  },
  "mirror-unreachable": {
    level: "error",
    title: "The mirror does not answer",
    hint: "Check the mirror input and the proxy variables, or run again later.",
  },
  "perl-too-old": {
    level: "error",
    title: "This Perl is too old",
    hint: "Run with a newer Perl, or lower the minimum.",
  },
  "cache-trouble": {
    level: "notice",
    title: "The cache could not be used",
    hint: "This cost time and nothing else.",
  },
  "install-failed": {
    level: "error",
    title: "Installing failed",
  },
});
