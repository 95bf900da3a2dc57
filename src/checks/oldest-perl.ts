// Tells the oldest Perl that may meet a line of the shipped code.

import path from "node:path";
import { OLDEST_PERL } from "../perl/names.ts";
import type { Audit } from "./check.ts";
import type { CodeFile } from "./shipped-code.ts";

/** What the distribution says of itself: in META, in its configure script, or else in its main module. 0 for nothing. */
export function claimedPerl({ declared, code, dist }: Audit): number {
  const [script = 0, main = 0] = [dist.builder.script?.file, code.main].map((file) =>
    file ? code.read(file).perl : 0,
  );
  const claimed = Math.max(declared.minimumPerl, script) || main;
  return claimed && Math.max(claimed, OLDEST_PERL);
}

/** The first line that an old Perl may never compile, because the file or a helper stops it, or configure leaves it out. */
export function guardedFrom({ file, phase, scan }: CodeFile, { code, declared, dist }: Audit): number {
  const script = code.read(dist.builder.script?.file ?? "");
  const names = [file, path.posix.dirname(file)].filter((name) => name.includes("/"));
  if (script.asksPerl && file !== code.main && names.some((name) => declared.scriptMentions(name))) return 0;
  if (phase !== "test") return Infinity;
  const helper = scan.loads.find((load) =>
    code.filesOf(load).some((each) => each.startsWith("t/") && code.read(each).asksPerl),
  );
  return Math.min(scan.skipLine ?? Infinity, helper?.line ?? Infinity);
}

/** Those of a file's constructs or calls that the oldest Perl is sure to meet. */
export function unguarded<T extends { line: number; atRunTime?: boolean }>(
  items: T[],
  each: CodeFile,
  audit: Audit,
): T[] {
  const from = items.length ? guardedFrom(each, audit) : 0;
  const { asksPerl, asksEnvironment, maySkip } = each.scan;
  // A test that the environment must turn on is compiled for every user, but run for few.
  const mayNotRun = asksPerl || (each.phase === "test" && asksEnvironment && maySkip);
  return items.filter(({ line, atRunTime }) => line < from && !(atRunTime && mayNotRun));
}

/** The oldest Perl that gets as far as running a file: its own `use VERSION`, and the main module's, stop the others. */
export function oldestPerlFor({ phase, scan }: CodeFile, audit: Audit): number {
  const claimed = claimedPerl(audit);
  const { code } = audit;
  const main = code.main && phase !== "configure" && phase !== "build" ? code.read(code.main).perl : 0;
  return claimed && Math.max(claimed, scan.perl, main);
}
