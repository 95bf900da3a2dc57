// Adds up the reports of a matrix: the shards of each row, and the rows that have the same failure.

import { distinct, type Finding, finding, groupBy, isError, placeText } from "../findings/finding.ts";
import { listSome } from "../system/text.ts";
import { judgeCoverage, toLcov, totalPercent } from "../testing/coverage.ts";
import type { Report } from "./json.ts";
import { addCoverage } from "./matrix-coverage.ts";

/** A job that failed before dist-build ran has neither. */
export interface JobReport {
  report?: Report;
  lcov?: string;
}

export interface RowReports {
  name: string;
  mayFail: boolean;
  /** One for each shard, in order. */
  jobs: JobReport[];
}

export interface RowResult {
  name: string;
  status: "passed" | "failed" | "allowed";
  perl?: string;
  tests: { files: number; total: number; failed: number; skippedFiles: number };
  /** Of the slowest shard. */
  seconds: number;
  /** What failed it. */
  faults: Finding[];
  coverage?: { percent: number; lcov: string };
}

/** One failure, and every row that has it. */
export interface SharedFault {
  item: Finding;
  rows: RowResult[];
}

export interface MatrixResult {
  ok: boolean;
  subject: string;
  rows: RowResult[];
  faults: SharedFault[];
  coverage?: RowResult["coverage"];
  /** What is to be annotated. Each job has annotated its own findings already. */
  findings: Finding[];
}

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const firstLine = ({ message }: Finding) => message.split("\n", 1)[0];

/** Messages hold paths and versions, so on a line of the source the place alone tells that two failures are one. */
const keyOf = (item: Finding) => `${item.code} ${placeText(item)} ${item.line ? "" : firstLine(item)}`;

function faultsOf({ report }: JobReport, index: number, { length }: JobReport[]): Finding[] {
  const job = length > 1 ? `Shard ${index + 1} of ${length}` : "The job";
  if (!report) return [finding("job-failed", `${job} left no report. Its log shows the step that failed.`)];
  if (report.ok) return [];
  const errors = report.findings.filter(isError);
  return errors.length ? errors : report.findings.filter(({ level }) => level === "warning");
}

/** Shards have coverage only if each of them passed. `verdict` is what no shard could judge alone. */
function coverageOf(jobs: JobReport[]): { coverage?: RowResult["coverage"]; verdict: Finding[] } {
  const { report, lcov } = jobs[0] ?? {};
  if (!report?.shard)
    return { coverage: report?.coverage && lcov ? { percent: report.coverage.percent, lcov } : undefined, verdict: [] };
  const { threshold } = report.shard;
  const ranTests = report.stages.some(({ name, status }) => name === "test" && status === "passed");
  if (threshold === undefined || !ranTests || !jobs.every((job) => job.report?.ok)) return { verdict: [] };
  const files = addCoverage(jobs.map((job) => job.report?.shard?.coverage ?? []));
  const coverage = files.length ? { percent: totalPercent(files), lcov: toLcov(files, (file) => file) } : undefined;
  return { coverage, verdict: judgeCoverage(files, threshold) };
}

function addUpRow({ name, mayFail, jobs }: RowReports): { row: RowResult; verdict: Finding[] } {
  const reports = jobs.flatMap(({ report }) => report ?? []);
  const total = (of: (report: Report) => number) => sum(reports.map(of));
  const { coverage, verdict } = coverageOf(jobs);
  const faults = distinct([...jobs.flatMap(faultsOf), ...verdict.filter(isError)], keyOf);
  const passed = faults.length === 0 && reports.every(({ ok }) => ok);
  const row: RowResult = {
    name,
    status: passed ? "passed" : mayFail ? "allowed" : "failed",
    perl: reports.find(({ perl }) => perl)?.perl?.version,
    tests: {
      files: total(({ tests }) => tests.files),
      total: total(({ tests }) => tests.total),
      failed: total(({ tests }) => tests.failed),
      skippedFiles: total(({ skippedFiles = [] }) => skippedFiles.length),
    },
    seconds: Math.max(0, ...reports.map(({ stages }) => sum(stages.map(({ seconds }) => seconds)))),
    faults,
    coverage,
  };
  return { row, verdict };
}

export const mustPass = ({ rows }: SharedFault): boolean => rows.some(({ status }) => status === "failed");

function namingRows(fault: SharedFault): Finding {
  const { item, rows } = fault;
  const message = `${listSome(rows.map(({ name }) => name))}: ${item.file ? `${placeText(item)}: ` : ""}${firstLine(item)}`;
  return finding("job-failed", message, { level: mustPass(fault) ? "error" : "notice" });
}

/** `failedJobs` are those that GitHub says have failed. One may have done so after its report was written. */
export function addUp(reports: RowReports[], failedJobs: string[]): MatrixResult {
  const added = reports.map(addUpRow);
  const rows = added.map(({ row }) => row);
  const verdicts = added.flatMap(({ verdict }) => verdict);
  const everyFault = rows.flatMap((row) => row.faults.map((item) => ({ item, row })));
  const faults = [...groupBy(everyFault, ({ item }) => keyOf(item)).values()]
    .map((same) => ({ item: same[0].item, rows: same.map(({ row }) => row) }))
    .sort((a, b) => Number(mustPass(b)) - Number(mustPass(a)));
  const findings = [...verdicts, ...faults.filter(({ item }) => !verdicts.includes(item)).map(namingRows)];
  const hasFailedRow = rows.some(({ status }) => status === "failed");
  if (!hasFailedRow && (failedJobs.length || rows.length === 0)) {
    const item = finding(
      "job-failed",
      failedJobs.length
        ? `These jobs failed, and no report says why: ${failedJobs.join(", ")}. Read their logs.`
        : "No job left a report.",
    );
    faults.unshift({ item, rows: [] });
    findings.push(item);
  }
  const dist = reports.flatMap(({ jobs }) => jobs).find(({ report }) => report?.dist.name)?.report?.dist;
  return {
    ok: !hasFailedRow && !findings.some(isError),
    subject: dist ? `${dist.name} ${dist.version ?? ""}`.trim() : "dist-build",
    rows,
    faults,
    coverage: rows.find(({ coverage }) => coverage)?.coverage,
    findings,
  };
}
