// Decides the inputs of the workflow's jobs that depend on both the caller's inputs and the settings file.

import path from "node:path";
import validRange from "semver/ranges/valid.js";
import { BUILDER_MARKS } from "../../builders/all-builders.ts";
import type { Setting } from "../../options/settings-file.ts";
import { withSettings } from "../../options/settings-file.ts";
import { INPUTS, type RawInputs } from "../../options/table.ts";
import { applicationPerl } from "../../perl/matrix.ts";
import { AS_RELEASED } from "../../pipeline/source.ts";
import { BadInput } from "../../system/errors.ts";
import { isFile } from "../../system/text.ts";

/** The action's inputs that the plan job is given. */
export const PLANNED = ["builder", "coverage", "prereq-versions", "bundle", "fail-on", "ignore"] as const;

export interface PlanRequest {
  given: RawInputs;
  settings: Setting[];
  /** The workflow's own inputs. */
  perlVersion: string;
  coverageTo: string;
  /** The distribution's root. */
  dir: string;
}

const is = (value: string | undefined, word: string) => value?.trim().toLowerCase() === word;

function checkCoverageServices(coverageTo: string): void {
  const unknown = coverageTo.split(/[\s,]+/).find((name) => !/^(codecov|coveralls|)$/i.test(name));
  if (unknown) throw new BadInput(`coverage-to cannot be "${unknown}". It takes codecov, coveralls or both.`);
}

/** The Perl to set up. A bundle's XS runs only on the Perl that built it, so an application gets its own. */
function perlToSetUp({ perl, bundle, builder }: RawInputs, dir: string): string {
  if (perl && validRange(perl)) return perl;
  const makesTarball = BUILDER_MARKS.some((mark) => mark !== "cpanfile" && isFile(path.join(dir, mark)));
  return is(bundle, "true") && (is(builder, "prove") || !makesTarball) ? applicationPerl(dir) : "latest";
}

/** Where a value is empty, the action takes the settings file's, and its log says so. */
export function planJobs({ given, settings, perlVersion, coverageTo, dir }: PlanRequest) {
  checkCoverageServices(coverageTo);
  const { inputs } = withSettings(given, settings);
  const isMeasured = Boolean(inputs.coverage) && !is(inputs.coverage, "false");
  /** An input that is not for the test jobs still overrules the settings file there. */
  const defaultIfGiven = (name: "fail-on" | "prereq-versions") => (given[name] ? INPUTS[name].fallback : "");
  const { ignore, annotations, timeout } = inputs;
  return {
    build: {
      "perl-version": perlVersion || perlToSetUp(inputs, dir),
      perl: perlVersion && "perl",
      builder: inputs.builder ? given.builder : AS_RELEASED,
      coverage: given.coverage || (coverageTo && !isMeasured ? "true" : ""),
    },
    test: {
      // The build job has shown the warnings. It passed, so an error in a test job is new.
      annotations: is(annotations, "false") ? "false" : "errors",
      "fail-on": defaultIfGiven("fail-on"),
      "prereq-versions": defaultIfGiven("prereq-versions"),
    },
    // This job has no checkout, and so gets the values themselves.
    release: { ignore, annotations, timeout, "fail-on": inputs["fail-on"] },
  };
}
