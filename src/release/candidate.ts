// The tarball that is up for release, whether this run packed it or was given it.

import path from "node:path";
import type { Place } from "../findings/finding.ts";
import type { Identity } from "../project/identity.ts";
import type { Meta } from "../project/meta.ts";
import type { Tarball } from "../tarball/write-tarball.ts";

export interface Candidate extends Identity {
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
  /** From a place in the tarball to the one in the author's files. */
  locate(file: string, line?: number): Place | undefined;
}

/** The tarball's name without its ending. */
export const stemOf = ({ tarball }: Candidate): string => path.basename(tarball.path).replace(/\.(tar\.gz|tgz)$/, "");

/** The package whose permissions govern the whole distribution. */
export const mainPackageOf = ({ name }: Candidate): string => name.replace(/[-+]+/g, "::");
