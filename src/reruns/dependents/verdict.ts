// Tells from a dependent's runs what caused its failure, and words the finding.

import { type Finding, finding, type Place, placeText } from "../../findings/finding.ts";
import { shorten } from "../../system/text.ts";
import type { DependentRun } from "./run-dependent.ts";

export type DependentStatus = "passed" | "broken" | "already-broken" | "not-tested";

/** A row of the report. `release` is absent for a module that the mirror does not list. */
export interface DependentResult {
  module: string;
  release?: string;
  status: DependentStatus;
  /** How many of its assertions ran against this build. */
  tests?: number;
  /** The first line of why it did not pass. */
  reason?: string;
}

/** Its run against our last release, or why there could be none. */
export type Baseline = { release: string; attempt: DependentRun } | { lacking: string };

const STEPS = ["prereqs", "build", "test", undefined];
const MOST_QUOTED = 3;

const newlyFailing = (now: DependentRun, before: DependentRun) =>
  now.failed.filter((name) => before.passed.includes(name));

export function statusOf(now: DependentRun, baseline: Baseline | undefined): DependentStatus {
  if (!now.failedAt) return "passed";
  if (!baseline || "lacking" in baseline) return "not-tested";
  const before = baseline.attempt;
  if (STEPS.indexOf(before.failedAt) > STEPS.indexOf(now.failedAt) || newlyFailing(now, before).length > 0)
    return "broken";
  return now.failedAt === "test" ? "already-broken" : "not-tested";
}

/** The failures to quote: for one that had failures before, those that are new. */
export function causesOf(now: DependentRun, baseline: Baseline | undefined): Finding[] {
  const fresh = baseline && "attempt" in baseline ? newlyFailing(now, baseline.attempt) : [];
  const causes = now.findings.filter(({ file = "", seenIn = [] }) =>
    [file, ...seenIn].some((name) => fresh.includes(name)),
  );
  return causes.length ? causes : now.findings;
}

function quote(causes: Finding[]): string {
  const placed = (cause: Finding) =>
    !cause.file || cause.message.startsWith(cause.file) ? cause.message : `${placeText(cause)}: ${cause.message}`;
  const quoted = causes.slice(0, MOST_QUOTED).map((cause) => shorten(placed(cause), 1000));
  const rest = causes.length - quoted.length;
  return [...quoted, ...(rest > 0 ? [`… and ${rest} more`] : [])].join("\n");
}

const FAILS_TO = { prereqs: "could not be installed", build: "does not build", test: "fails its tests" };

/** `name` is the module with its release. `place` is the line of ours that the failure names. */
export function findingFor(name: string, now: DependentRun, baseline: Baseline | undefined, place?: Place): Finding[] {
  if (!now.failedAt) return [];
  const status = statusOf(now, baseline);
  const causes = causesOf(now, baseline);
  const fails = `${name} ${FAILS_TO[now.failedAt]}`;
  const say = (words: string) => `${words}\n${quote(causes)}`.trim();
  if (baseline && "lacking" in baseline && now.failedAt === "test")
    return [finding("dependent-not-tested", say(`${fails} with this build, and ${baseline.lacking}.`))];
  if (status === "not-tested" || !baseline || "lacking" in baseline)
    return [finding("dependent-not-tested", say(`${name} could not be installed, so it is not tested.`))];
  const withThis = `${fails} with this build`;
  if (status === "already-broken")
    return [finding("dependent-already-broken", say(`${withThis}, and fails with ${baseline.release} too.`))];
  const before = baseline.attempt.failedAt ? "in a way that it does not" : "and passes";
  return [finding("dependent-broken", say(`${withThis}, ${before} with ${baseline.release}.`), place)];
}
