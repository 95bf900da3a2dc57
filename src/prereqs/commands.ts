import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import { Failure, type Finding, finding } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import { capture } from "../process/capture.ts";
import type { Runner } from "../process/runner.ts";
import { which } from "../process/which.ts";

/** The first number that reads as a version. Leading zeros go, which semver would refuse. */
function versionIn(text: string): string | undefined {
  return (/(?<![\w.])(?:[a-z]*)(\d+(?:\.\d+){1,2})/i.exec(text) ?? /(?:^|\s)v?(\d+)\s*$/m.exec(text))?.[1];
}

async function askVersion(file: string, job: Job): Promise<string | undefined> {
  for (const flag of ["--version", "-version", "-V", "version"]) {
    const { ok, stdout, stderr } = await capture({ file, args: [flag], env: job.env, cwd: job.scratch }, job, {
      seconds: 20,
    });
    const version = ok ? versionIn(`${stdout}\n${stderr}`) : undefined;
    if (version) return version;
  }
  return undefined;
}

/** Checks the `require-commands` input, with the prerequisites' scripts on PATH. */
export async function checkCommands(job: Job, runner: Runner): Promise<void> {
  const findings: Finding[] = [];
  for (const { name, range } of job.options.requireCommands) {
    const file = which(name, job.env, job.platform);
    const version = file && range ? await askVersion(file, job) : undefined;
    const comparable = coerce(version?.replace(/\b0+(?=\d)/g, ""));
    if (!file) findings.push(finding("required-command", `${name} is not on PATH.`));
    else if (range && !(comparable && satisfies(comparable, range))) {
      const actual = version ? `is version ${version}` : "does not tell its version";
      findings.push(finding("required-command", `${name} ${range} is required, but ${file} ${actual}.`));
    } else runner.log(`Found ${file} ${version ?? ""}`.trim());
  }
  if (findings.length) throw new Failure(findings);
}
