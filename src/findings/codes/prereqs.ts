// The finding codes for prerequisites and their installers.

import { error, notice, setup } from "./entry.ts";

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
};
