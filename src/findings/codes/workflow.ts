// The finding codes of the reusable workflow's own steps.

import { defineCodes } from "./entry.ts";

export const WORKFLOW_CODES = defineCodes({
  "job-failed": {
    level: "error",
    title: "A job of the matrix failed",
    meaning:
      "The summary job found a job that failed or left no report. It is a notice for a row with `allow-failure`.",
    why: "The distribution does not work on that Perl or system, or was not tested there.",
    example: "use v5.20;    # in a distribution that declares Perl 5.14",
    advice: "The run's summary has each failure with the rows that it is on. For a job with no report, read its log.",
  },
  "packages-failed": {
    level: "error",
    title: "System packages could not be installed",
    meaning: "apt-get, brew or choco failed for the workflow's list of system packages.",
    why: "The build or the tests need these packages.",
    example: "apt-packages: libpq-devel    # Debian and Ubuntu call it libpq-dev",
    hint: "Check the names for this system. In a container that has no apt-get, give the row an empty apt-packages and use setup.",
  },
  "artifact-changed": {
    level: "error",
    title: "The artifact is not what was built",
    meaning: "The archives that the release job downloaded differ from those that the build job made.",
    why: "Files that were not tested would be released.",
    example: "# two calls of the workflow in one run build the same distribution in different ways",
    hint: "Find the job that replaced the artifact. Only one call of the workflow in a run may build a distribution that is released.",
  },
});
