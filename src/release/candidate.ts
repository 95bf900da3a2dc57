// The tarball that is to be released, whether this run packed it or was given it.

import path from "node:path";
import type { Place } from "../findings/finding.ts";
import type { Identity } from "../project/identity.ts";
import type { Meta } from "../project/meta.ts";
import type { Tarball } from "../tarball/write-tarball.ts";

export interface ReleaseCandidate extends Identity {
  tarball: Tarball;
  /** What the tarball holds: `files`, below `folder`. */
  folder: string;
  files: string[];
  metas: Meta[];
  /** The file in which the author describes the distribution, such as Makefile.PL or dist.ini. */
  config?: string;
  /** The main module with the version that it states, where that is known. */
  mainModule?: { file: string; version: string };
  versionPlace?: Place;
  /** Turns a place in the tarball into the same place in the author's files. */
  locate(file: string, line?: number): Place | undefined;
}

/** The tarball's name without its ending. */
export const stemOf = ({ tarball }: ReleaseCandidate): string =>
  path.basename(tarball.path).replace(/\.(tar\.gz|tgz)$/, "");

/** The package whose permissions PAUSE applies to the whole distribution. */
export const mainPackageOf = ({ name }: ReleaseCandidate): string => name.replace(/[-+]+/g, "::");
