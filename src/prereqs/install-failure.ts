// Explains a failed install on the line that asked for it.

import { withKnownCause } from "../diagnose/known-causes.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, finding } from "../findings/finding.ts";
import { lastWords } from "../system/text.ts";
import type { InstallLog, Trouble } from "./installers/installer.ts";
import type { Missing } from "./missing.ts";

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

function describe(trouble: Trouble, source: string, range: string | undefined): Finding {
  const { module } = trouble;
  if (trouble.kind === "missing") return finding("prereq-missing", `${module} is not in the index of ${source}.`);
  if (trouble.kind === "version") {
    return finding(
      "prereq-version",
      `${module} ${range ?? trouble.wanted} is required, but ${source} has ${trouble.found}.`,
    );
  }
  if (trouble.kind === "perl")
    return finding("perl-too-old", `${module} needs Perl ${trouble.wanted}, and this is ${trouble.found}.`, {
      hint: "Run with a newer Perl, or pin an older release.",
    });
  const message = `${module} (${trouble.release}) does not install:\n${reasonIn(trouble.output)}`.trim();
  const hinted = withKnownCause(finding("prereq-failed", message), { has: () => false });
  // The advice for a missing module or a stale Makefile is for the author's own code.
  return /^(missing-|no-compiler|perl-too-old|command-not|permission)/.test(hinted.code)
    ? hinted
    : finding("prereq-failed", message);
}

/** One finding for each root cause in an installer's log, on the line that declares what led to it. */
export function explainInstall(log: InstallLog, missing: Missing[], source: string): Finding[] {
  const findings = log.troubles.map((trouble) => {
    const { asked, chain } = chainTo(trouble.module, log, missing);
    const plain = describe(
      trouble,
      source,
      asked?.module === trouble.module && asked.range !== "0" ? asked.range : undefined,
    );
    const message = chain.length > 1 ? `${plain.message}\nNeeded by way of ${chain.join(" → ")}.` : plain.message;
    return { ...plain, ...(asked ?? missing[0])?.place, message };
  });
  return distinct(findings, ({ message }) => message);
}
