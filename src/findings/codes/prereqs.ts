// The finding codes for prerequisites and their installers.

import { error, notice, setup, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const PREREQ_CODES = {
  "no-installer": setup("No installer", "Put cpm or cpanm on PATH, or set installer-url to a copy of a pinned cpm release."),
  "installer-checksum": setup("The installer's checksum is wrong", "Nothing was run. Point installer-url at an unchanged copy of a pinned cpm release."),
  "missing-plugin": error("A Module::Install plugin is missing", "Add the plugin to extra-modules, or commit inc/."),
  "prereq-missing": error("A prerequisite is not to be had", "Check the module's spelling, and that the mirror carries it."),
  "prereq-version": error("No release of a prerequisite is in range", "Change the required version, or use a mirror that has such a release."),
  "prereq-failed": error("A prerequisite does not install", "Provide what it needs in an earlier step, or require a release that builds here."),
  "mirror-unreachable": error("The mirror does not answer", "Check the mirror input and the proxy variables, or run again later."),
  "perl-too-old": error("This Perl is too old", "Run with a newer Perl, or lower the minimum."),
  "cache-trouble": notice("The cache could not be used", "This cost time and nothing else."),
  "install-failed": error("Installing failed"),
  "minimum-too-low": error("A declared minimum is too low", "Require the version that passes."),
  "history-unreadable": setup("A module's old releases are not known", "Check history-url: /v1.0/history/MODULE there must list one release a line, as CPAN MetaDB does."),
  "old-releases-missing": error("The mirror has no old releases", "Use a mirror that keeps them, such as https://cpan.metacpan.org or a BackPAN."),
  "oldest-displaced": error("A newer copy loads in place of the oldest release", "Look for an -I in PERL5OPT, or for a prerequisite that needs a later release."),
  "oldest-not-tested": warning("A declared minimum is not tested", "Use a mirror and a history-url that have the release, and change cache-key."),
  "oldest-does-not-build": notice("An old release no longer builds", "Raise the minimum to the release that is tested, or test this one on an older Perl."),
  "oldest-outgrown": notice("Another prerequisite needs a later release", "Raise the minimum to the release that is tested: no install can have an older one."),
  "oldest-not-to-blame": notice("No minimum is shown to be too low"),
  "no-minimum": notice("A prerequisite has no minimum", "Declare the lowest version that you mean to support."),
  "dependent-broken": error("This change breaks a dependent", "Keep what it relies on, or tell its maintainer and take it out of dependents."),
  "dependent-unknown": error("A dependent is not on the mirror", "Name a module of another distribution, spelt as the index has it."),
  "dependent-not-tested": warning("A dependent could not be tested", "Provide what it needs in an earlier step, or take it out of dependents."),
  "dependent-already-broken": notice("A dependent was broken before this change"),
};
