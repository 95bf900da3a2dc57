// What an oldest prefix remembers of its making, so that a later run need ask no server.

import type { Code } from "../../findings/codes.ts";
import { CODES } from "../../findings/codes.ts";
import { isModuleName } from "../../system/cpan-syntax.ts";
import { isReleasePath } from "../releases.ts";
import type { Candidate } from "./candidates.ts";

/** A finding less its place, which may move while the requirements stay the same. */
export interface Remark {
  code: Code;
  module: string;
  message: string;
}

export interface OldestRecord {
  /** The cache key, and the requirements that were to be held back. */
  asked: string;
  held: Candidate[];
  /** The modules in the newest releases of those distributions. */
  kin: string[];
  remarks: Remark[];
}

/** Undefined when there is none. A ledger comes from a cache, so one that is not sound counts as none. */
export function readRecord(stored: unknown): OldestRecord | undefined {
  try {
    const { asked, held, kin, remarks } = stored as OldestRecord;
    const isSound =
      held.every(({ release, versions }) => isReleasePath(release) && Object.keys(versions).every(isModuleName)) &&
      kin.every(isModuleName) &&
      remarks.every(({ code, message }) => Object.hasOwn(CODES, code) && typeof message === "string");
    return isSound ? { asked, held, kin, remarks } : undefined;
  } catch {
    return undefined;
  }
}
