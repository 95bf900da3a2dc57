import path from "node:path";
import { Failure, type Finding, finding, isError } from "../diagnose/finding.ts";
import { findingsOf } from "../diagnose/thrown.ts";
import { isFull } from "../files.ts";
import type { Job } from "../job.ts";
import { Runner } from "../process/runner.ts";
import type { Results, StageName, StageResult } from "../report/results.ts";

/** What a stage works through. To fail beyond ignoring, it throws a `Failure`. */
export interface Stage {
  runner: Runner;
  results: Results;
  /** Reports findings that the `ignore` input may drop. An error among the rest fails the stage. */
  note(findings: Finding[]): void;
}

export function runnerFor(job: Job, name: StageName): Runner {
  const { options, output, host, platform, signal } = job;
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

export function addFindings(results: Results, findings: Finding[]): void {
  for (const item of findings) if (!results.job?.options.ignore.includes(item.code)) results.findings.push(item);
}

/** Runs one stage as a log group, and records its verdict and time. Throws when it fails. */
export async function runStage<T>(
  name: StageName,
  job: Job,
  results: Results,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  const started = performance.now();
  const result: StageResult = { name, status: "failed", seconds: 0 };
  job.host.beginStage(name);
  try {
    const value = await work({
      runner: runnerFor(job, name),
      results,
      note: (findings) => addFindings(results, findings),
    });
    job.signal.throwIfAborted();
    if (results.findings.some(isError)) throw new Failure([]);
    result.status = "passed";
    return value;
  } catch (error) {
    const findings = findingsOf(job.signal.aborted ? job.signal.reason : error, job.output);
    // On a full disk a command cannot even log why it failed.
    const full = [job.output, job.checkout.dir, job.supply.prefix.path].find(isFull);
    throw new Failure(
      full ? [finding("disk-full", `The disk that holds ${full} filled up during ${name}.`)] : findings,
    );
  } finally {
    result.seconds = Math.round(performance.now() - started) / 1000;
    results.stages.push(result);
    job.host.endStage(result);
  }
}
