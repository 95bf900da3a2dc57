// Knows a build's products by their names.

import { TRIAL_SUFFIX } from "./trial.ts";

const either = (...patterns: string[]) => patterns.join("|");

/** What configure and make write into any folder that they build. */
const MADE_ANYWHERE = String.raw`blib|pm_to_blib|MYMETA\.\w+`;
/** What builders and authoring tools leave at the distribution's root. */
const MADE_AT_ROOT = String.raw`_build|_eumm|\.build|cover_db|Build(\.bat)?`;
/** Matches `Demo-Sum-1.02-TRIAL.tar.gz`. */
const OLD_TARBALL = String.raw`[\w-]+-v?\d[\d._]*(${TRIAL_SUFFIX})?\.tar\.gz`;

const NOT_SOURCE = new RegExp(
  either(
    `^(${either(MADE_AT_ROOT, OLD_TARBALL, "local|_build_params")})$`,
    String.raw`(^|/)(${MADE_ANYWHERE}|Makefile\.old|node_modules)$`,
  ),
);
const OF_THIS_MACHINE = new RegExp(String.raw`^(${MADE_ANYWHERE}|_build)(/|$)|(^|/)\._[^/]*$`);
const CLUTTER = new RegExp(
  String.raw`^(${MADE_AT_ROOT}|\.git\w*|Makefile(\.old)?|SIGNATURE|local/(bin|lib/perl5))(/|$)|(^|/)\.DS_Store$`,
);

/** A file or a folder on disk that git would not be tracking. */
export const isBuildProduct = (file: string): boolean => NOT_SOURCE.test(file);

/** True only of the machine that built it, so that not even MANIFEST can ship it. */
export const isOfThisMachine = (file: string): boolean => OF_THIS_MACHINE.test(file);

/** Left out of a MANIFEST that we make, even where MANIFEST.SKIP has dropped the default patterns. */
export const isClutter = (file: string): boolean => CLUTTER.test(file);
