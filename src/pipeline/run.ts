// One whole run, from the inputs to the report.

import { setMaxListeners } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { BUILDER_NAMES } from "../builders/all-builders.ts";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { failure } from "../findings/finding.ts";
import { findingsOf } from "../findings/thrown.ts";
import { parseOptions } from "../options/parse.ts";
import { redactor, secretsIn } from "../options/secrets.ts";
import type { RawInputs } from "../options/table.ts";
import { withoutSecrets } from "../perl/environment.ts";
import type { Results } from "../report/results.ts";
import { exitCodeOf } from "../report/results.ts";
import { conclude, writeTestReports } from "../report/write.ts";
import { realPath, remove } from "../system/files.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import type { RunContext } from "./context.ts";
import { prepareRun } from "./context.ts";
import { finishPrereqs } from "./finish-prereqs.ts";
import type { Host } from "./host.ts";
import { leaveCheckout } from "./leave-checkout.ts";
import { pipeline } from "./pipeline.ts";

/** The runner signals only our own process, so we pass it on to every child. */
function cancellation(): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"]) {
    process.on(name, () => controller.abort(failure("cancelled", `The run was stopped by ${name}.`)));
  }
  return controller.signal;
}

function makeFolders(temp: string) {
  fs.mkdirSync(temp, { recursive: true });
  const output = fs.mkdtempSync(path.join(realPath(temp) ?? temp, "dist-build-"));
  for (const name of ["logs", "work"]) fs.mkdirSync(path.join(output, name));
  return { output, scratch: path.join(output, "work") };
}

/** One whole run, from inputs to report. Resolves to the exit code, and never rejects. */
export async function run(raw: RawInputs, host: Host, cwd: string): Promise<number> {
  const results: Results = { stages: [], findings: [] };
  const secrets = secretsIn(raw);
  let folders: ReturnType<typeof makeFolders> | undefined;
  let context: RunContext | undefined;
  async function attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      const isKnown = ({ code }: Finding) =>
        code === "disk-full" && results.findings.some((item) => item.code === code);
      results.findings = [...findingsOf(error, folders?.output).filter((item) => !isKnown(item)), ...results.findings];
    }
  }

  await attempt(async () => {
    folders = makeFolders(host.temp);
    const platform = platformOf(process.platform);
    const env = withoutSecrets(normaliseEnv(process.env, platform), secrets);
    const options = parseOptions(raw, cwd, { codes: CODES, builders: BUILDER_NAMES });
    context = await prepareRun({ ...folders, options, host, env, platform, signal: cancellation() });
    const { checkout, builderName, perl, installer } = context;
    results.setup = { checkout, builder: builderName, perl, platform, prefix: installer.prefix.path };
    results.warningsFail = options.failOn === "warning";
    await pipeline(context, results);
  });
  await attempt(() => context && leaveCheckout(context, results));
  await attempt(() => context && finishPrereqs(context, results));
  const target = { output: folders?.output, workspace: host.workspace, redact: redactor(secrets) };
  await attempt(() => writeTestReports(results, target));
  try {
    if (folders) remove(folders.scratch);
  } catch (error) {
    host.log(`Temporary files are left behind: ${(error as Error).message}`);
  }
  await attempt(() => host.conclude(conclude(results, target)));
  return exitCodeOf(results);
}
