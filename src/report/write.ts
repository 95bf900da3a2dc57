// Writes the report files, and gathers the outputs.

import fs from "node:fs";
import path from "node:path";
import { findingsOf } from "../findings/thrown.ts";
import type { Redact } from "../options/secrets.ts";
import type { Outputs } from "../options/table.ts";
import { relativeTo, remove } from "../system/files.ts";
import { isFile, printable } from "../system/text.ts";
import { toLcov } from "../testing/coverage.ts";
import { type Report, reportOf } from "./json.ts";
import { junitOf } from "./junit.ts";
import type { Results } from "./results.ts";

export interface ReportTarget {
  /** Undefined when no folder could be made. */
  output?: string;
  workspace: string;
  redact: Redact;
}

/** What a host shows and hands on when the run is over. */
export interface Conclusion {
  report: Report;
  outputs: Outputs;
  results: Results;
  /** Where the commands' logs are. */
  logs?: string;
}

const FILES = { report: "report.json", junit: "junit.xml", lcov: "lcov.info" } as const;

/** Turns a path in the distribution into one in the workspace. */
function pathMaker({ setup }: Results, workspace: string): (file: string) => string {
  const dir = setup?.checkout.dir ?? workspace;
  const base = relativeTo(workspace, dir) ?? dir.replaceAll(path.sep, "/");
  return (file) => path.posix.join(base, file);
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
export function writeTestReports(results: Results, { output, workspace, redact }: ReportTarget): void {
  if (!output) return;
  const pathOf = pathMaker(results, workspace);
  writePieces(path.join(output, FILES.junit), junitOf(results, pathOf, redact));
  if (results.coverage?.length) writePieces(path.join(output, FILES.lcov), [toLcov(results.coverage, pathOf)]);
}

/** Writes the JSON report, and gathers the outputs. */
export function conclude(results: Results, { output, workspace, redact }: ReportTarget): Conclusion {
  const makeReport = () => reportOf(results, pathMaker(results, workspace), (text) => redact(printable(text)));
  let report = makeReport();
  try {
    if (output) writePieces(path.join(output, FILES.report), [JSON.stringify(report, null, 2), "\n"]);
  } catch (error) {
    results.findings.push(...findingsOf(error));
    report = makeReport();
  }
  const written = Object.entries(FILES)
    .map(([name, file]) => [name, output && path.join(output, file)])
    .filter(([, file]) => file && isFile(file));
  // A later step must not publish a tarball that failed its check.
  const tarball = report.stages.some(({ name, status }) => name === "distcheck" && status === "passed")
    ? report.tarball
    : undefined;
  const outputs: Outputs = {
    name: report.dist.name ?? undefined,
    version: report.dist.version ?? undefined,
    tarball: tarball?.path,
    sha256: tarball?.sha256,
    "install-base": report.prereqs?.installBase,
    "cache-hit": String(report.prereqs?.cacheHit ?? false),
    "cache-key": report.prereqs?.cacheKey,
    coverage: report.coverage && String(report.coverage.percent),
    "release-url": report.release?.url,
    ...Object.fromEntries(written),
  };
  return { report, outputs, results, logs: output && path.join(output, "logs") };
}
