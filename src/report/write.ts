// Writes the report files, and gathers the outputs.

import fs from "node:fs";
import path from "node:path";
import { findingsOf } from "../findings/thrown.ts";
import type { Redact } from "../options/secrets.ts";
import type { Outputs } from "../options/table.ts";
import type { MatrixJob } from "../perl/matrix.ts";
import { repositoriesAround } from "../project/git.ts";
import { REPORT_FILES } from "../project/output-files.ts";
import { relativeTo, remove } from "../system/files.ts";
import { isFile, printable } from "../system/text.ts";
import { toLcov } from "../testing/coverage.ts";
import { type Report, reportOf } from "./json.ts";
import { junitOf } from "./junit.ts";
import { writePatch } from "./patch.ts";
import { isPassing, type Results } from "./results.ts";

export interface ReportTarget {
  /** Undefined when no folder could be made. */
  output?: string;
  logs?: string;
  workspace: string;
  /** The distribution's root, which the findings' paths start from. */
  directory: string;
  redact: Redact;
  /** The input of that name, once the settings file has been read. */
  annotations?: string;
}

/** What a host shows and hands on when the run is over. */
export interface Conclusion {
  report: Report;
  outputs: Outputs;
  results: Results;
  /** Where the commands' logs are. */
  logs?: string;
  annotations?: string;
  /** From a path in the report to the same file's in its repository. Undefined for a file outside that. */
  inRepository(file: string): string | undefined;
}

/** Turns a path in the distribution into one in the workspace. */
function pathMaker({ workspace, directory }: ReportTarget): (file: string) => string {
  const base = relativeTo(workspace, directory) ?? directory.replaceAll(path.sep, "/");
  return (file) => path.posix.join(base, file);
}

/** Under actions/checkout's `path`, the repository is a folder in the workspace. A submodule is part of the one above. */
function repositoryPathMaker({ workspace, directory }: ReportTarget): Conclusion["inRepository"] {
  const around = repositoriesAround(directory);
  const inWorkspace = around.filter((folder) => relativeTo(workspace, folder) !== undefined);
  const root =
    inWorkspace.at(-1) ?? (relativeTo(workspace, directory) === undefined ? around[0] : undefined) ?? workspace;
  return (file) => relativeTo(root, path.resolve(workspace, file));
}

/** A later step must not publish a tarball that failed its check. One that was given may have had none here. */
export function isFitToHandOn(results: Results): boolean {
  const isChecked = results.stages.some(({ name, status }) => name === "distcheck" && status === "passed");
  return isChecked || (results.tarball?.given === true && isPassing(results));
}

/** Leaves the whole file or none. */
function writePieces(file: string, pieces: Iterable<string>): void {
  const descriptor = fs.openSync(file, "w");
  try {
    let held = "";
    for (const piece of pieces) {
      held += piece;
      if (held.length < 64 * 1024) continue;
      fs.writeFileSync(descriptor, held);
      held = "";
    }
    fs.writeFileSync(descriptor, held);
    fs.closeSync(descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    remove(file);
    throw error;
  }
}

/** JUnit and lcov. They are read from the tests' records, so they come before the scratch folder goes. */
export function writeTestReports(results: Results, target: ReportTarget): void {
  const { output, redact } = target;
  if (!output) return;
  const pathOf = pathMaker(target);
  writePieces(path.join(output, REPORT_FILES.junit), junitOf(results, pathOf, redact));
  if (results.coverage?.length) writePieces(path.join(output, REPORT_FILES.lcov), [toLcov(results.coverage, pathOf)]);
}

/** Writes the JSON report, and gathers the outputs. */
export function conclude(results: Results, target: ReportTarget, matrix?: MatrixJob[]): Conclusion {
  const { output, logs, redact } = target;
  const makeReport = () => reportOf(results, pathMaker(target), (text) => redact(printable(text)));
  let report = makeReport();
  let patch: string | undefined;
  try {
    patch = output && writePatch(results.patch, output);
    if (output) writePieces(path.join(output, REPORT_FILES.report), [JSON.stringify(report, null, 2), "\n"]);
  } catch (error) {
    results.findings.push(...findingsOf(error));
    report = makeReport();
  }
  const written = Object.entries(REPORT_FILES)
    .filter(([name]) => name !== "lcov" || report.coverage)
    .map(([name, file]) => [name, output && path.join(output, file)])
    .filter(([, file]) => file && isFile(file));
  const tarball = isFitToHandOn(results) ? results.tarball : undefined;
  const outputs: Outputs = {
    name: report.dist.name ?? undefined,
    version: report.dist.version ?? undefined,
    tarball: tarball?.path,
    bundle: results.bundle?.path,
    zip: (tarball ?? results.bundle)?.zip?.path,
    sha256: (results.tarball?.given ? results.tarball : tarball)?.sha256,
    "install-base": report.prereqs?.installBase,
    "cache-hit": String(report.prereqs?.cacheHit ?? false),
    "cache-key": report.prereqs?.cacheKey,
    coverage: report.coverage && String(report.coverage.percent),
    patch,
    "release-url": report.release?.url,
    matrix: matrix && JSON.stringify({ include: matrix }),
    ...Object.fromEntries(written),
  };
  return { report, outputs, results, logs, annotations: target.annotations, inRepository: repositoryPathMaker(target) };
}
