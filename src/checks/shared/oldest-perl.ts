// Finds the oldest Perl that may reach a line of the shipped code.

import path from "node:path";
import { OLDEST_PERL } from "../../perl/names.ts";
import type { DeclaredPrereqs } from "./declared.ts";
import type { CodeFile, ShippedCode } from "./shipped-code.ts";

/** A notice about what came with this Perl, or with an older one, would help almost no user. */
export const VERY_OLD_PERL = 5.016;

export class OldestPerl {
  /** The minimum that META or the configure script states, or else the main module. 0 when none does. */
  readonly claimed: number;
  private readonly ofMainModule: number;

  constructor(
    private readonly code: ShippedCode,
    private readonly declared: DeclaredPrereqs,
    private readonly script: string,
  ) {
    this.ofMainModule = code.read(code.main ?? "").perl;
    const claimed = Math.max(declared.minimumPerl, code.read(script).perl) || this.ofMainModule;
    this.claimed = claimed && Math.max(claimed, OLDEST_PERL);
  }

  /** The oldest Perl that runs a file. Its own `use VERSION`, and the main module's, stop the older ones. */
  reaching({ phase, scan }: CodeFile): number {
    const main = phase === "configure" || phase === "build" ? 0 : this.ofMainModule;
    return this.claimed && Math.max(this.claimed, scan.perl, main);
  }

  /** Those of a file's constructs or calls that the oldest Perl is sure to reach. */
  unguarded<T extends { line: number; atRunTime?: boolean }>(items: T[], each: CodeFile): T[] {
    const from = items.length ? this.guardedFrom(each) : 0;
    const { asksPerl, asksEnvironment, maySkip } = each.scan;
    // A test that a variable must turn on is compiled for every user, but few run it.
    const mayNotRun = asksPerl || (each.phase === "test" && asksEnvironment && maySkip);
    return items.filter(({ line, atRunTime }) => line < from && !(atRunTime && mayNotRun));
  }

  /** The first line that an old Perl may never compile, because the file or a helper stops, or configure leaves it out. */
  private guardedFrom({ file, phase, scan }: CodeFile): number {
    const { code, declared, script } = this;
    const names = [file, path.posix.dirname(file)].filter((name) => name.includes("/"));
    if (code.read(script).asksPerl && file !== code.main && names.some((name) => declared.scriptMentions(name)))
      return 0;
    const isGuard = (helper: string) => helper.startsWith("t/") && code.read(helper).asksPerl;
    const helper = scan.loads.find((load) => phase === "test" && code.filesOf(load).some(isGuard));
    return phase === "test" ? Math.min(scan.skipLine ?? Infinity, helper?.line ?? Infinity) : Infinity;
  }
}
