// Runs one stage, with its time limit, log group and verdict.

import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import { Failure, finding, isError } from "../findings/finding.ts";
import type { Ignores } from "../findings/ignores.ts";
import { findingsOf } from "../findings/thrown.ts";
import type { Results, StageName, StageResult } from "../report/results.ts";
import { isFull } from "../system/files.ts";
import { Runner } from "../system/runner.ts";
import type { RunContext } from "./context.ts";
import type { RunRequest } from "./source.ts";

/** The release of a given tarball has a stage, but no checkout and no prefix. */
type StageContext = RunRequest & Partial<Pick<RunContext, "checkout" | "installer">>;

/** What a stage works through. To fail beyond ignoring, it throws a `Failure`. */
export interface Stage {
  runner: Runner;
  results: Results;
  /** Reports findings that the `ignore` input may drop. An error among the rest fails the stage. */
  note(findings: Finding[]): void;
}

export function runnerFor(context: StageContext, name: StageName): Runner {
  const { options, output, host, platform, signal } = context;
  const seconds = options.timeout ?? (name === "configure" ? 300 : 3600);
  return new Runner({
    name,
    seconds,
    logFolder: path.join(output, "logs"),
    log: (text) => host.log(text),
    platform,
    signal,
  });
}

export function addFindings(results: Results, findings: Finding[], ignores: Ignores): void {
  for (const item of ignores.keep(findings)) results.findings.push(item);
}

/** The tests that had failed when the run was cancelled. In other stages, an error is only the cancellation's echo. */
function failedSoFar(name: StageName, error: unknown): Finding[] {
  const runsTests = name === "test" || name === "distcheck" || name === "dependents";
  return runsTests && error instanceof Failure ? error.findings.filter(({ code }) => code !== "cancelled") : [];
}

/** Runs one stage as a log group, and records its verdict and time. Throws when it fails. */
export async function runStage<T>(
  name: StageName,
  context: StageContext,
  results: Results,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  const started = performance.now();
  const result: StageResult = { name, status: "failed", seconds: 0 };
  context.host.beginStage(name);
  try {
    const stage: Stage = {
      runner: runnerFor(context, name),
      results,
      note: (findings) => addFindings(results, findings, context.ignores),
    };
    const value = await work(stage);
    context.signal.throwIfAborted();
    if (results.findings.some(isError)) throw new Failure([]);
    result.status = "passed";
    return value;
  } catch (error) {
    const findings = context.signal.aborted
      ? [...failedSoFar(name, error), ...findingsOf(context.signal.reason)]
      : findingsOf(error, context.output);
    // On a full disk a command cannot even log why it failed.
    const full = [context.output, context.checkout?.dir, context.installer?.prefix.path].find(
      (folder) => folder && isFull(folder),
    );
    throw new Failure(
      full ? [finding("disk-full", `The disk that holds ${full} filled up during ${name}.`)] : findings,
    );
  } finally {
    result.seconds = Math.round(performance.now() - started) / 1000;
    results.stages.push(result);
    context.host.endStage(result);
  }
}
