// Explains a failed install on the line that asked for it.

import { withKnownCause } from "../diagnose/known-causes.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, finding } from "../findings/finding.ts";
import { lastWords } from "../system/text.ts";
import type { InstallLog, InstallProblem } from "./installers/installer.ts";
import type { Missing } from "./missing.ts";
import { type Pins, pinNote } from "./pins.ts";

/** From the requirement that we asked for, down to `module`. */
function chainTo(module: string, log: InstallLog, missing: Missing[]) {
  const chain = [module];
  for (let top = module; ; chain.unshift(top)) {
    const asked = missing.find((item) => item.module === top);
    const parent = log.neededBy.get(top);
    if (asked || !parent || chain.includes(parent)) return { asked, chain: [...(asked?.chain ?? []), ...chain] };
    top = parent;
  }
}

/** A compiler's first errors say more than make's last words. */
function reasonIn(output: string[]): string {
  const errors = output.filter((line) => /: (fatal )?error\b|cannot find -l|undefined reference/.test(line));
  return errors.length ? errors.slice(0, 5).join("\n") : lastWords(output, 8);
}

function describe(problem: InstallProblem, source: string, range: string | undefined): Finding {
  const { module } = problem;
  if (problem.kind === "missing") return finding("prereq-missing", `${module} is not in the index of ${source}.`);
  if (problem.kind === "version") {
    const message = `${module} ${range ?? problem.wanted} is required, but ${source} has ${problem.found}.`;
    return finding("prereq-version", message);
  }
  if (problem.kind === "perl")
    return finding("perl-too-old", `${module} needs Perl ${problem.wanted}, and this is ${problem.found}.`, {
      hint: "Run with a newer Perl, or pin an older release.",
    });
  const message = `${module} (${problem.release}) does not install:\n${reasonIn(problem.output)}`.trim();
  const hinted = withKnownCause(finding("prereq-failed", message), { has: () => false });
  // The advice for a missing module or a stale Makefile is for the author's own code.
  return /^(missing-|no-compiler|perl-too-old|command-not|permission)/.test(hinted.code)
    ? hinted
    : finding("prereq-failed", message);
}

/** One finding for each root cause in an installer's log, on the line that declares what led to it. */
export function explainInstall(log: InstallLog, missing: Missing[], source: string, pins: Pins): Finding[] {
  const findings = log.problems.map((problem) => {
    const { asked, chain } = chainTo(problem.module, log, missing);
    const range = asked?.module === problem.module && asked.range !== "0" ? asked.range : undefined;
    const plain = describe(problem, source, range);
    const neededBy = chain.length > 1 ? `\nIt is needed through ${chain.join(" → ")}.` : "";
    const message = plain.message + neededBy + pinNote(problem.module, pins);
    return { ...plain, ...(asked ?? missing[0])?.place, message };
  });
  return distinct(findings, ({ message }) => message);
}
