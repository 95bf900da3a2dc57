// The finding codes for the oldest prerequisites, and for dependents.

import { defineCodes } from "./entry.ts";

export const NEIGHBOUR_CODES = defineCodes({
  "minimum-too-low": {
    level: "error",
    title: "A declared minimum is too low",
    meaning:
      "The build or a test fails with the oldest release that you allow of a prerequisite, and passes with a later one.",
    why: "A user who already has the old release is not upgraded, so their install fails.",
    example: "Axle 1.0 is too old; 1.2 passes.",
    hint: "Require the version that passes.",
  },
  "history-unreadable": {
    level: "error",
    setup: true,
    title: "A module's old releases are not known",
    meaning: "The server at history-url did not answer with a list of a module's releases.",
    why: "Without that list, dist-build cannot tell which release is the oldest that you allow.",
    example: "history-url: https://example.org/not-a-metadb",
    hint: "Check history-url: /v1.0/history/MODULE there must list one release a line, as CPAN MetaDB does.",
  },
  "old-releases-missing": {
    level: "error",
    title: "The mirror has no old releases",
    meaning: "The mirror has only the newest release of a prerequisite, and none of the older ones that you allow.",
    why: "The run would test the newest releases, and would say nothing about your minimums.",
    example: "prereq-versions: oldest\nmirror: file:///srv/minicpan",
    hint: "Use a mirror that keeps them, such as https://cpan.metacpan.org or a BackPAN.",
  },
  "oldest-displaced": {
    level: "error",
    title: "A newer copy loads in place of the oldest release",
    meaning: "The oldest release was installed, but Perl loads another version of the module.",
    why: "The tests would pass with the newer version, and the minimum would not be tested.",
    example: "PERL5OPT=-I/opt/newer/lib",
    hint: "Look for an -I in PERL5OPT, or for a prerequisite that needs a later release.",
  },
  "oldest-not-tested": {
    level: "warning",
    title: "A declared minimum is not tested",
    meaning: "The oldest release that you allow is not on the mirror, or the history does not list the module.",
    why: "A later release was tested in its place, so the minimum may still be too low.",
    example: "requires 'Axle', '1.0';  # the mirror has only 1.1 and 1.2",
    hint: "Use a mirror and a history-url that have the release, and change cache-key.",
  },
  "oldest-does-not-build": {
    level: "notice",
    title: "An old release no longer builds",
    meaning: "The oldest release that you allow does not build or load on this Perl, so a later one was tested.",
    why: "Your minimum is not tested. Users of an older Perl may still have that release.",
    example: "requires 'Axle', '1.0';  # Axle 1.0 does not compile on this Perl",
    hint: "Raise the minimum to the release that is tested, or test this one on an older Perl.",
  },
  "oldest-outgrown": {
    level: "notice",
    title: "Another prerequisite needs a later release",
    meaning: "Another prerequisite needs a later release of this module than your minimum, so that release was tested.",
    why: "No user can have the version that you declare, so the declaration is misleading.",
    example: "requires 'Axle', '1.0';\nrequires 'Belt', '2.0';  # Belt 2.0 requires Axle 1.2",
    hint: "Raise the minimum to the release that is tested: no install can have an older one.",
  },
  "oldest-not-to-blame": {
    level: "notice",
    title: "No minimum is shown to be too low",
    meaning: "The run failed with the oldest prerequisites, and the search found no later release that makes it pass.",
    why: "Raising a minimum would probably not fix this failure.",
    example: "No declared minimum is to blame: in a fresh copy it also fails with Cog 1.1.",
    advice: "Fix the failure that the other findings show.",
  },
  "no-minimum": {
    level: "notice",
    title: "A prerequisite has no minimum",
    meaning: "A prerequisite is declared with version 0, so no old release of it was chosen for the test.",
    why: "Users may have any old release of it, and you have not tested those.",
    example: "requires 'Axle';",
    hint: "Declare the lowest version that you mean to support.",
  },
  "dependent-broken": {
    level: "error",
    title: "This change breaks a dependent",
    meaning:
      "A distribution that you named in dependents fails with this build, but passes or gets further with your last release.",
    why: "If you release this change, that distribution stops working or installing for its users.",
    example: "Hurt (Hurt-1.0) fails its tests with this build, and passes with Text-Tally-0.30.",
    hint: "Keep what it relies on, or tell its maintainer and take it out of dependents.",
  },
  "dependent-unknown": {
    level: "error",
    title: "A dependent is not on the mirror",
    meaning:
      "A module that you named in dependents is not in the mirror's index, or is part of Perl or of your own distribution.",
    why: "Nothing was tested for that name.",
    example: "dependents: moose  # the module is Moose",
    hint: "Name a module of another distribution, spelled as in the index.",
  },
  "dependent-not-tested": {
    level: "warning",
    title: "A dependent could not be tested",
    meaning: "A dependent could not be installed, or it fails and there is no last release of yours to compare with.",
    why: "The run does not show whether your change breaks it.",
    example: "Stuck (Stuck-1.0) could not be installed, so it is not tested.",
    hint: "Provide what it needs in an earlier step, or take it out of dependents.",
  },
  "dependent-already-broken": {
    level: "notice",
    title: "A dependent was broken before this change",
    meaning: "A dependent fails its tests with this build, and fails the same test files with your last release.",
    why: "Your change is not the cause. But the files that already fail cannot show a new fault.",
    example: "Ill (Ill-1.0) fails its tests with this build, and fails with Text-Tally-0.30 too.",
    advice: "Tell its maintainer, or take it out of dependents until it is fixed.",
  },
});
