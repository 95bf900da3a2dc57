// Takes apart the name of a release on CPAN.

import { withoutTrial } from "../project/trial.ts";

const AUTHOR = String.raw`[A-Z]/[A-Z]{2}/[A-Z][A-Z\d-]+`;
const PART = String.raw`\w[\w.+-]*`;
const ARCHIVE = String.raw`\.(?:tar\.(?:gz|bz2|xz)|tgz|tbz|zip)`;
const ENDING = new RegExp(`${ARCHIVE}$`);
/** Matches `K/KI/KIT/Kit-Base-1.5.tar.gz` and `K/KI/KIT/old/Kit-Base-1.1.zip`. */
const RELEASE_PATH = new RegExp(`^${AUTHOR}(?:/${PART})+${ARCHIVE}$`);

/** Whether `text` is a path below authors/id/, and so safe in a URL and on an installer's command line. */
export const isReleasePath = (text: string): boolean => RELEASE_PATH.test(text);

/** "Kit-Base-1.5" for K/KI/KIT/Kit-Base-1.5.tar.gz. */
export const releaseOf = (path: string): string => path.replace(/.*\//, "").replace(ENDING, "");

/** "Kit-Base" for Kit-Base-1.5, or for its path. An old release may be called Kit.pm-1.5. */
export const distOf = (release: string): string =>
  withoutTrial(releaseOf(release)).replace(/(\.pm)?-v?\d[^-]*(-(RC|\d)\w*)?$/, "");

/** "1.5" for Kit-Base-1.5, or for its path. */
export const versionOf = (release: string): string =>
  releaseOf(release)
    .slice(distOf(release).length)
    .replace(/^(\.pm)?-/, "");

/** The module that a distribution is named after. */
export const mainModuleOf = (dist: string): string => dist.replaceAll("-", "::");
