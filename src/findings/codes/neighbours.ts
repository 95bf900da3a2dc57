// The finding codes for the oldest prerequisites, and for dependents.

import { defineCodes } from "./entry.ts";

export const NEIGHBOUR_CODES = defineCodes({
  "minimum-too-low": {
    level: "error",
    title: "A declared minimum is too low",
    hint: "Require the version that passes.",
  },
  "history-unreadable": {
    level: "error",
    setup: true,
    title: "A module's old releases are not known",
    hint: "Check history-url: /v1.0/history/MODULE there must list one release a line, as CPAN MetaDB does.",
  },
  "old-releases-missing": {
    level: "error",
    title: "The mirror has no old releases",
    hint: "Use a mirror that keeps them, such as https://cpan.metacpan.org or a BackPAN.",
  },
  "oldest-displaced": {
    level: "error",
    title: "A newer copy loads in place of the oldest release",
    hint: "Look for an -I in PERL5OPT, or for a prerequisite that needs a later release.",
  },
  "oldest-not-tested": {
    level: "warning",
    title: "A declared minimum is not tested",
    hint: "Use a mirror and a history-url that have the release, and change cache-key.",
  },
  "oldest-does-not-build": {
    level: "notice",
    title: "An old release no longer builds",
    hint: "Raise the minimum to the release that is tested, or test this one on an older Perl.",
  },
  "oldest-outgrown": {
    level: "notice",
    title: "Another prerequisite needs a later release",
    hint: "Raise the minimum to the release that is tested: no install can have an older one.",
  },
  "oldest-not-to-blame": {
    level: "notice",
    title: "No minimum is shown to be too low",
  },
  "no-minimum": {
    level: "notice",
    title: "A prerequisite has no minimum",
    hint: "Declare the lowest version that you mean to support.",
  },
  "dependent-broken": {
    level: "error",
    title: "This change breaks a dependent",
    hint: "Keep what it relies on, or tell its maintainer and take it out of dependents.",
  },
  "dependent-unknown": {
    level: "error",
    title: "A dependent is not on the mirror",
    hint: "Name a module of another distribution, spelt as the index has it.",
  },
  "dependent-not-tested": {
    level: "warning",
    title: "A dependent could not be tested",
    hint: "Provide what it needs in an earlier step, or take it out of dependents.",
  },
  "dependent-already-broken": {
    level: "notice",
    title: "A dependent was broken before this change",
  },
});
