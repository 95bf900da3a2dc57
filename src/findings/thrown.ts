// Turns anything that was thrown into findings.

import path from "node:path";
import { BadInput, LimitExceeded } from "../system/errors.ts";
import { writeFile } from "../system/files.ts";
import { Failure, type Finding, finding } from "./finding.ts";

/** The findings for anything that was thrown. A fault of ours leaves its stack in `folder`, not in the log. */
export function findingsOf(thrown: unknown, folder?: string): Finding[] {
  if (thrown instanceof Failure) return thrown.findings;
  if (thrown instanceof BadInput) return [finding("bad-input", thrown.message, { hint: thrown.hint, ...thrown.place })];
  if (thrown instanceof LimitExceeded) return [finding("limit-exceeded", thrown.message)];
  const error: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error.cause instanceof Failure) return error.cause.findings; // An aborted wait.
  if (error.code === "ENOSPC" || error.code === "EDQUOT") return [finding("disk-full", error.message)];
  if (error.syscall) return [finding("system-error", error.message)];
  try {
    const details = folder && path.join(folder, "internal-error.txt");
    if (details) writeFile(details, `${error.stack}\n`);
    return [finding("internal-error", details ? `${error.message}\nDetails are in ${details}` : error.message)];
  } catch {
    return [finding("internal-error", error.message)];
  }
}
