// One whole run, from the inputs to the report.

import { setMaxListeners } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { failure } from "../findings/finding.ts";
import { findingsOf } from "../findings/thrown.ts";
import { maskFilesIn, redactor, secretsIn } from "../options/secrets.ts";
import type { RawInputs } from "../options/table.ts";
import { type MatrixJob, matrixFor } from "../perl/matrix.ts";
import { OutputDir } from "../report/output-dir.ts";
import type { Results } from "../report/results.ts";
import { exitCodeOf } from "../report/results.ts";
import { conclude, isFitToHandOn, type ReportTarget, writeTestReports } from "../report/write.ts";
import { realPath, remove } from "../system/files.ts";
import type { RunContext } from "./context.ts";
import { prepareRun } from "./context.ts";
import { finishPrereqs } from "./finish-prereqs.ts";
import { generatedFolder } from "./generate.ts";
import type { Host } from "./host.ts";
import { applyIgnores } from "./ignores.ts";
import { leaveCheckout } from "./leave-checkout.ts";
import { pipeline } from "./pipeline.ts";
import { placeInRepository } from "./places.ts";
import { directoryOf, readMachine, readOptions } from "./request.ts";
import { openRelease, type RunRequest } from "./source.ts";
import { variablesOfBuild } from "./use-build.ts";

/** The runner signals only our own process, so we pass it on to every child. */
export function cancellation(): AbortSignal {
  const controller = new AbortController();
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

async function readRequest(
  raw: RawInputs,
  host: Host,
  cwd: string,
  { output, scratch }: ReturnType<typeof makeFolders>,
  signal: AbortSignal,
) {
  setMaxListeners(0, signal);
  const { platform, env } = readMachine(raw);
  const { options, ignores } = await readOptions(raw, cwd, (text) => host.log(text));
  const request: RunRequest = { output, scratch, options, ignores, host, env, platform, signal };
  const { outputDir, directory, coverage } = options;
  return { request, outputDir: outputDir ? new OutputDir(outputDir, directory, coverage !== undefined) : undefined };
}

async function withGivenTarball(request: RunRequest, results: Results): Promise<RunRequest> {
  if (!request.options.tarball) return request;
  const { openGiven } = await import("../tarball/given.ts");
  const given = await openGiven(request.options.tarball, request.scratch, request);
  results.tarball = given.tarball;
  return { ...request, given };
}

/** Resolves to undefined for the release of given files, which is then done: it needs no checkout. */
async function startRun(request: RunRequest, results: Results): Promise<RunContext | undefined> {
  const { failOn, shard, coverage, ignore } = request.options;
  results.failOn = failOn;
  const isJudged = !ignore.some(({ code }) => code === "coverage-low");
  results.shard = shard && { ...shard, threshold: isJudged ? coverage : coverage && 0 };
  if ((request.given || request.options.archives) && request.options.release.length > 0) {
    const { releaseGiven } = await import("./release-given.ts");
    await releaseGiven(request, request.given, (await openRelease(request)).release, results, request.options.archives);
    return undefined;
  }
  const context = await prepareRun(request);
  const { checkout, builderName, perl, platform, installer, siblings } = context;
  results.setup = {
    checkout,
    builder: builderName,
    perl,
    platform,
    prefix: installer.prefix.path,
    siblings: siblings?.path,
  };
  return context;
}

/** Reads the distribution as its users get it, where a tool has written that: dist.ini may leave the minimum to a plugin. */
function matrixOf({ scratch, given }: RunRequest, context: RunContext | undefined): MatrixJob[] | undefined {
  const dir = fs.existsSync(generatedFolder(scratch))
    ? generatedFolder(scratch)
    : (given?.folder ?? context?.checkout.dir);
  return dir ? matrixFor(dir, context?.builderName === "prove") : undefined;
}

function fillOutputDir(outputDir: OutputDir, results: Results, { options, given }: RunRequest): void {
  outputDir.clear(results.identity?.name ?? (options.tarball ? undefined : outputDir.likelyName), given?.tarball);
  if (results.tarball && isFitToHandOn(results)) results.tarball = outputDir.take(results.tarball);
  results.bundle &&= outputDir.take(results.bundle);
}

/** One whole run, from inputs to report. Resolves to the exit code, and never rejects. */
export async function run(raw: RawInputs, host: Host, cwd: string, signal = cancellation()): Promise<number> {
  const results: Results = { stages: [], findings: [] };
  const secrets = secretsIn(raw);
  let output: string | undefined;
  /** What a step throws becomes findings. The steps that need its result are then left out. */
  async function attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const isKnown = ({ code }: Finding) =>
        code === "disk-full" && results.findings.some((item) => item.code === code);
      results.findings = [...findingsOf(error, output).filter((item) => !isKnown(item)), ...results.findings];
      return undefined;
    }
  }

  const folders = await attempt(() => makeFolders(host.temp));
  output = folders?.output;
  const { request: asked, outputDir } =
    (folders && (await attempt(() => readRequest(raw, host, cwd, folders, signal)))) ?? {};
  const opened = asked && (await attempt(() => withGivenTarball(asked, results)));
  const context = opened && (await attempt(() => startRun(opened, results)));
  if (context) {
    const project = await attempt(() => pipeline(context, results));
    await attempt(() => leaveCheckout(context, results));
    await attempt(() => finishPrereqs(context, results));
    if (project) await attempt(() => host.useBuild?.(variablesOfBuild(project, context.options.env), project.buildDir));
  }
  const request = opened ?? asked;
  if (request) await attempt(() => placeInRepository(request, context?.checkout, results));
  if (request) await attempt(() => applyIgnores(request, context?.checkout, results));
  if (context && !host.useBuild && results.findings.some(({ edits }) => edits))
    await attempt(async () => (await import("./fixes.ts")).offerFixes(context, results));
  // A run that has nothing to mark does not read the change, and so fetches nothing.
  if (request && (results.findings.some(({ file }) => file) || results.coverage))
    await attempt(async () => (await import("./change.ts")).markChange(context ?? request, results));
  if (request && outputDir) await attempt(() => fillOutputDir(outputDir, results, request));
  const matrix = request && !host.interactive ? await attempt(() => matrixOf(request, context)) : undefined;

  const logs = output && path.join(output, "logs");
  const target: ReportTarget = {
    output: outputDir?.path ?? output,
    logs,
    workspace: host.workspace,
    directory: directoryOf(raw, cwd),
    redact: redactor(secrets),
    annotations: request?.options.annotations,
  };
  if (logs) await attempt(() => maskFilesIn(logs, secrets));
  await attempt(() => writeTestReports(results, target));
  try {
    if (folders) remove(folders.scratch);
  } catch (error) {
    host.log(`Temporary files are left behind: ${(error as Error).message}`);
  }
  await attempt(() => host.conclude(conclude(results, target, matrix)));
  return exitCodeOf(results);
}
