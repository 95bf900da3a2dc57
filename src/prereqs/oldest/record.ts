// What an oldest prefix remembers of how it was made, so that a later run needs no server.

import type { Code } from "../../findings/codes.ts";
import { CODES } from "../../findings/codes.ts";
import { isModuleName } from "../../system/cpan-syntax.ts";
import { isReleasePath } from "../releases.ts";
import type { Candidate } from "./candidates.ts";

/** A finding without its place, which may move while the requirements stay the same. */
export interface StoredFinding {
  code: Code;
  module: string;
  message: string;
}

export interface OldestRecord {
  /** The cache key, and the requirements that were to be held back. */
  asked: string;
  held: Candidate[];
  /** The modules in the newest releases of those distributions. The name is part of layout 1. */
  kin: string[];
  remarks: StoredFinding[];
}

/** Undefined when there is none. A ledger comes from a cache, so one that is not valid counts as none. */
export function readRecord(stored: unknown): OldestRecord | undefined {
  try {
    const { asked, held, kin, remarks } = stored as OldestRecord;
    const isValid =
      held.every(({ release, versions }) => isReleasePath(release) && Object.keys(versions).every(isModuleName)) &&
      kin.every(isModuleName) &&
      remarks.every(({ code, message }) => Object.hasOwn(CODES, code) && typeof message === "string");
    return isValid ? { asked, held, kin, remarks } : undefined;
  } catch {
    return undefined;
  }
}
