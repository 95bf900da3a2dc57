import { setMaxListeners } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { type Finding, failure } from "./diagnose/finding.ts";
import { findingsOf } from "./diagnose/thrown.ts";
import { realPath, remove } from "./files.ts";
import type { Host } from "./hosts/host.ts";
import { prepareJob } from "./job.ts";
import { parseOptions } from "./options/parse.ts";
import { redactor, secretsIn } from "./options/secrets.ts";
import type { RawInputs } from "./options/table.ts";
import { withoutSecrets } from "./perl/environment.ts";
import { pipeline } from "./pipeline.ts";
import { normaliseEnv, platformOf } from "./process/platform.ts";
import { exitCodeOf, type Results } from "./report/results.ts";
import { conclude, writeTestReports } from "./report/write.ts";
import { addFindings } from "./stages/stage.ts";
import { listSome } from "./text.ts";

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

/** What is owed to the user however the stages ended: the checkout as it was, and a cache saved whole. */
async function settleUp(results: Results): Promise<void> {
  const { job } = results;
  if (!job) return;
  const keep = path.join(job.output, "overwritten");
  const restored = job.originals.restore(keep);
  if (restored.length) job.host.log(`Put back ${listSome(restored)}. What the build wrote there is in ${keep}`);
  for (const { store } of [job.supply, job.tools]) {
    const saved = await store?.saved.catch(() => undefined);
    if (saved) job.host.log(`Saved the cache as ${saved}`);
    results.saved ??= saved;
    addFindings(results, store?.findings ?? []);
  }
}

/** One whole run, from inputs to report. Resolves to the exit code, and never rejects. */
export async function run(raw: RawInputs, host: Host, cwd: string): Promise<number> {
  const results: Results = { stages: [], findings: [] };
  const secrets = secretsIn(raw);
  let folders: ReturnType<typeof makeFolders> | undefined;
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
    const start = { ...folders, options: parseOptions(raw, cwd), host, env, platform, signal: cancellation() };
    results.job = await prepareJob(start);
    await pipeline(results.job, results);
  });
  await attempt(() => settleUp(results));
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
