// The record of one test file's run.

/** One line of a test's output, as TAP::Parser read it. */
export interface Row {
  status: "pass" | "fail" | "skip" | "todo" | "skip-all" | "text";
  number: number;
  text: string;
  /** For an assertion, the time since the one before it. */
  seconds?: number;
}

/** A test file that skipped itself, or every one of its assertions. */
export interface SkippedFile {
  name: string;
  reason: string;
}

export interface Counts {
  total: number;
  passed: number;
  failed: number;
  skipped: number;
  todo: number;
}

/** How the builder's harness started a test. */
export interface TestSetup {
  libs: string[];
  switches: string[];
  env: Record<string, string>;
}

/** One test file's run. Its output stays on disk until it is asked for. */
export interface TestFile {
  /** Relative to the folder that was built. */
  name: string;
  /** Where its harness ran: "" unless in a sub-build. */
  folder: string;
  counts: Counts;
  seconds: number;
  /** When it started, in milliseconds since 1970. Unknown where the harness kept no records. */
  started?: number;
  /** How many seconds after its start it last printed. */
  lastHeard?(): number;
  setup?(): TestSetup;
  /** Undefined while it runs. */
  wait?: number;
  planned?: number;
  bailOut?: string;
  /** It was still running when another file bailed out, so it neither passed nor failed. */
  cutOff?: boolean;
  tapErrors: string[];
  rows(): Iterable<Row>;
  stderr(): string[];
}

export const hasProblems = ({ counts, wait, tapErrors, bailOut }: TestFile): boolean =>
  counts.failed > 0 || Boolean(wait) || tapErrors.length > 0 || bailOut !== undefined;

/** It was stopped before its end. */
export const isUnfinished = ({ wait, bailOut }: TestFile): boolean => wait === undefined && bailOut === undefined;

export const hasFailed = (test: TestFile): boolean => hasProblems(test) || (isUnfinished(test) && !test.cutOff);
