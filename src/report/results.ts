import { CODES } from "../diagnose/codes.ts";
import { type Finding, isError } from "../diagnose/finding.ts";
import type { Job } from "../job.ts";
import type { Tarball } from "../package/tarball.ts";
import type { Project } from "../project/project.ts";
import type { FileCoverage } from "../testing/coverage.ts";
import type { TestRun } from "../testing/run.ts";

export const STAGES = ["configure", "prereqs", "build", "test", "distcheck", "install", "release"] as const;
export type StageName = (typeof STAGES)[number];

export interface StageResult {
  name: StageName;
  status: "passed" | "failed" | "skipped";
  seconds: number;
}

export interface Released {
  tag: string;
  dryRun: boolean;
  /** The page of the GitHub release. */
  url?: string;
  pause?: "uploaded" | "already-there";
}

/** What a run has found so far. It is reported however the run ends. */
export interface Results {
  stages: StageResult[];
  findings: Finding[];
  job?: Job;
  project?: Project;
  /** The key under which the prefix was saved. */
  saved?: string;
  tests?: TestRun;
  coverage?: FileCoverage[];
  tarball?: Tarball;
  released?: Released;
}

export const isPassing = ({ findings, job }: Results): boolean =>
  !findings.some(({ level }) => level === "error" || (level === "warning" && job?.options.failOn === "warning"));

export function exitCodeOf(results: Results): number {
  if (isPassing(results)) return 0;
  const errors = results.findings.filter(isError);
  if (errors.some(({ code }) => code === "cancelled")) return 130;
  return errors.some(({ code }) => CODES[code].setup) ? 2 : 1;
}
