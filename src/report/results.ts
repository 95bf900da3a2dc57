// What a run has found, as plain data.

import type { BuilderName } from "../builders/builder.ts";
import type { Bundle } from "../bundle/assemble.ts";
import { CODES } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";
import { isError } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { Perl } from "../perl/find.ts";
import type { Checkout } from "../project/checkout.ts";
import type { Identity } from "../project/identity.ts";
import type { DependentResult } from "../reruns/dependents/verdict.ts";
import type { PortabilityResult } from "../reruns/portability.ts";
import type { Platform } from "../system/platform.ts";
import type { Tarball } from "../tarball/write-tarball.ts";
import type { FileCoverage } from "../testing/coverage.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Patch } from "./patch.ts";

export const STAGES = [
  "configure",
  "prereqs",
  "build",
  "test",
  "distcheck",
  "dependents",
  "bundle",
  "install",
  "release",
] as const;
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

/** What the run works on, and with. */
export interface Setup {
  checkout: Checkout;
  builder: BuilderName;
  perl: Perl;
  platform: Platform;
  prefix: string;
  /** The prefix that holds the siblings. */
  siblings?: string;
}

export interface PrereqsResult {
  installBase: string;
  cacheKey?: string;
  cacheHit: boolean;
  /** The keys of the entries that were restored and saved. */
  restored?: string;
  saved?: string;
  /** The releases that this run installed, and all that the prefix has. */
  installed: string[];
  releases: string[];
}

/** What a run has found so far. It is reported however the run ends. */
export interface Results {
  stages: StageResult[];
  findings: Finding[];
  failOn?: Options["failOn"];
  setup?: Setup;
  identity?: Identity;
  prereqs?: PrereqsResult;
  tests?: TestRun;
  coverage?: FileCoverage[];
  /** Set once the findings are marked, if there is a change. `coverage` is that of the lines that it added. */
  change?: { base: string; coverage?: { statements: number; covered: number; percent: number } };
  /** `threshold` is for the coverage of all the shards together. It is undefined if coverage is off. */
  shard?: { index: number; total: number; threshold?: number };
  tarball?: Tarball;
  /** Set only once it has passed its checks. */
  bundle?: Bundle;
  portability?: PortabilityResult;
  dependents?: DependentResult[];
  released?: Released;
  patch?: Patch;
}

export const isPassing = ({ findings, failOn }: Results): boolean =>
  !findings.some(
    ({ level, changed }) =>
      level === "error" || (level === "warning" && (failOn === "warning" || (failOn === "new-warning" && changed))),
  );

export function exitCodeOf(results: Results): number {
  if (isPassing(results)) return 0;
  const errors = results.findings.filter(isError);
  if (errors.some(({ code }) => code === "cancelled")) return 130;
  return errors.some(({ code }) => CODES[code].setup) ? 2 : 1;
}
