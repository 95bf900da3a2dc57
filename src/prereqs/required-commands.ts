// Checks the `require-commands` input.

import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import type { Finding } from "../findings/finding.ts";
import { Failure, finding } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import { capture } from "../system/capture.ts";
import type { SpawnContext } from "../system/child.ts";
import type { Env } from "../system/platform.ts";
import type { Runner } from "../system/runner.ts";
import { which } from "../system/which.ts";

type Where = SpawnContext & { env: Env; scratch: string };

/** The first number that reads as a version. Leading zeros go, which semver would refuse. */
function versionIn(text: string): string | undefined {
  return (/(?<![\w.])(?:[a-z]*)(\d+(?:\.\d+){1,2})/i.exec(text) ?? /(?:^|\s)v?(\d+)\s*$/m.exec(text))?.[1];
}

async function askVersion(file: string, where: Where): Promise<string | undefined> {
  for (const flag of ["--version", "-version", "-V", "version"]) {
    const { ok, stdout, stderr } = await capture({ file, args: [flag], env: where.env, cwd: where.scratch }, where, {
      seconds: 20,
    });
    const version = ok ? versionIn(`${stdout}\n${stderr}`) : undefined;
    if (version) return version;
  }
  return undefined;
}

/** Checks the `require-commands` input, with the prerequisites' scripts on PATH. */
export async function checkCommands(required: Options["requireCommands"], where: Where, runner: Runner): Promise<void> {
  const findings: Finding[] = [];
  for (const { name, range } of required) {
    const file = which(name, where.env, where.platform);
    const version = file && range ? await askVersion(file, where) : undefined;
    const comparable = coerce(version?.replace(/\b0+(?=\d)/g, ""));
    if (!file) findings.push(finding("required-command", `${name} is not on PATH.`));
    else if (range && !(comparable && satisfies(comparable, range))) {
      const actual = version ? `is version ${version}` : "does not tell its version";
      findings.push(finding("required-command", `${name} ${range} is required, but ${file} ${actual}.`));
    } else runner.log(`Found ${file} ${version ?? ""}`.trim());
  }
  if (findings.length) throw new Failure(findings);
}
