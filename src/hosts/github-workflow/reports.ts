// Reads the reports that the jobs left, and puts each in its row.

import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../findings/finding.ts";
import { earlierReport, REPORT_FILES } from "../../project/output-files.ts";
import type { Report } from "../../report/json.ts";
import type { JobReport, RowReports } from "../../report/matrix-results.ts";
import { entriesOf } from "../../system/files.ts";
import { isFile } from "../../system/text.ts";
import type { TestJob } from "./rows.ts";

/** GitHub's `needs` context. */
export type Needs = Record<string, { result: string; outputs?: Record<string, string | undefined> }>;

function jobIn(folder: string): JobReport {
  const lcov = path.join(folder, REPORT_FILES.lcov);
  return {
    report: earlierReport(folder) as Report | undefined,
    lcov: isFile(lcov) ? fs.readFileSync(lcov, "utf8") : undefined,
  };
}

/** The rows that dist.yml planned, so that one with no report is known too. */
function plannedRows(folder: string, prefix: string, needs: Needs): RowReports[] {
  const later: string[] = JSON.parse(needs.plan?.outputs?.["later-shards"] || "[]");
  const tests: TestJob[] = JSON.parse(needs.build?.outputs?.matrix || "{}").include ?? [];
  const job = (id: string) => jobIn(path.join(folder, `${prefix}-${id}`));
  const builds = ["1", ...later].map((shard) => job(`build-${shard}`));
  // download-artifact makes no folder for the only artifact of a pattern.
  const only = jobIn(folder);
  if (only.report) builds[(only.report.shard?.index ?? 1) - 1] = only;
  const rows = [...groupBy(tests, ({ row }) => row)].map(([name, jobs]) => ({
    name,
    mayFail: jobs[0]["allow-failure"],
    jobs: jobs.map(({ id }) => job(id)),
  }));
  return [{ name: "Build", mayFail: false, jobs: builds }, ...rows];
}

/** In a workflow of the user's own, a row has its folder's name. The folders of its shards differ in their last number. */
function foundRows(folder: string): RowReports[] {
  const found = [".", ...entriesOf(folder).map(({ name }) => name)].sort().flatMap((name) => {
    const job = jobIn(path.join(folder, name));
    const row = job.report?.shard ? name.replace(/[\W_]*\d+$/, "") : name;
    return job.report ? { job, row: row.replace(/^\.?$/, "Tests"), shard: job.report.shard } : [];
  });
  return [...groupBy(found, ({ row }) => row)].map(([name, parts]) => ({
    name,
    mayFail: false,
    jobs: Array.from(
      { length: parts[0].shard?.total ?? 1 },
      (_, at) => parts.find(({ shard }) => (shard?.index ?? 1) === at + 1)?.job ?? {},
    ),
  }));
}

export function readReports(folder: string, needs: Needs): RowReports[] {
  const prefix = needs.plan?.outputs?.reports;
  return prefix ? plannedRows(folder, prefix, needs) : foundRows(folder);
}

export const failedJobs = (needs: Needs): string[] =>
  Object.entries(needs).flatMap(([id, { result }]) => (result === "failure" || result === "cancelled" ? id : []));
