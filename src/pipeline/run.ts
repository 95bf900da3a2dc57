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
import { type MatrixJob, matrixFor } from "../perl/matrix.ts";
import { OutputDir } from "../report/output-dir.ts";
import type { Results } from "../report/results.ts";
import { exitCodeOf } from "../report/results.ts";
import { conclude, isFitToHandOn, type ReportTarget, writeTestReports } from "../report/write.ts";
import { realPath, remove } from "../system/files.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import type { RunContext } from "./context.ts";
import { prepareRun } from "./context.ts";
import { finishPrereqs } from "./finish-prereqs.ts";
import { generatedFolder } from "./generate.ts";
import type { Host } from "./host.ts";
import { leaveCheckout } from "./leave-checkout.ts";
import { pipeline } from "./pipeline.ts";
import { placeInRepository } from "./places.ts";
import { AS_RELEASED, openRelease, type RunRequest } from "./source.ts";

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

/** What the end of a run needs of its start, however far that got. */
interface Progress {
  request?: RunRequest;
  outputDir?: OutputDir;
  context?: RunContext;
}

/** Opens the inputs' files and folders, and runs the stages. */
async function runStages(request: RunRequest, results: Results, progress: Progress): Promise<void> {
  const { options, scratch } = request;
  results.warningsFail = options.failOn === "warning";
  if (options.outputDir)
    progress.outputDir = new OutputDir(options.outputDir, options.directory, options.coverage !== undefined);
  if (options.tarball) {
    const { openGiven } = await import("../tarball/given.ts");
    request.given = await openGiven(options.tarball, scratch, request);
    results.tarball = request.given.tarball;
  }
  if (request.given && options.release.length > 0) {
    const { releaseGiven } = await import("./release-given.ts");
    return releaseGiven(request, request.given, (await openRelease(request)).release, results);
  }
  const context = await prepareRun(request);
  progress.context = context;
  const { checkout, builderName, perl, platform, installer } = context;
  results.setup = { checkout, builder: builderName, perl, platform, prefix: installer.prefix.path };
  await pipeline(context, results);
}

/** The distribution as its users get it, where a tool has written that: dist.ini may leave the minimum to a plugin. */
function matrixOf({ request, context }: Progress): MatrixJob[] | undefined {
  const generated = request && generatedFolder(request.scratch);
  const dir = generated && fs.existsSync(generated) ? generated : (request?.given?.folder ?? context?.checkout.dir);
  return dir ? matrixFor(dir) : undefined;
}

function fillOutputDir(outputDir: OutputDir, results: Results, { options, given }: RunRequest): void {
  outputDir.clear(results.identity?.name ?? (options.tarball ? undefined : outputDir.likelyName), given?.tarball);
  if (results.tarball && isFitToHandOn(results)) results.tarball = outputDir.take(results.tarball);
}

/** One whole run, from inputs to report. Resolves to the exit code, and never rejects. */
export async function run(raw: RawInputs, host: Host, cwd: string): Promise<number> {
  const results: Results = { stages: [], findings: [] };
  const progress: Progress = {};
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

  await attempt(() => {
    folders = makeFolders(host.temp);
    const platform = platformOf(process.platform);
    const env = withoutSecrets(normaliseEnv(process.env, platform), secrets);
    const options = parseOptions(raw, cwd, { codes: CODES, builders: [...BUILDER_NAMES, AS_RELEASED] });
    progress.request = { ...folders, options, host, env, platform, signal: cancellation() };
    return runStages(progress.request, results, progress);
  });
  const { request, context, outputDir } = progress;
  await attempt(() => context && leaveCheckout(context, results));
  await attempt(() => context && finishPrereqs(context, results));
  await attempt(() => request && placeInRepository(request, context?.checkout, results));
  await attempt(() => request && outputDir && fillOutputDir(outputDir, results, request));

  const target: ReportTarget = {
    output: outputDir?.path ?? folders?.output,
    logs: folders && path.join(folders.output, "logs"),
    workspace: host.workspace,
    directory: request?.options.directory ?? host.workspace,
    redact: redactor(secrets),
  };
  let matrix: MatrixJob[] | undefined;
  await attempt(() => {
    matrix = host.interactive ? undefined : matrixOf(progress);
  });
  await attempt(() => writeTestReports(results, target));
  try {
    if (folders) remove(folders.scratch);
  } catch (error) {
    host.log(`Temporary files are left behind: ${(error as Error).message}`);
  }
  await attempt(() => host.conclude(conclude(results, target, matrix)));
  return exitCodeOf(results);
}
