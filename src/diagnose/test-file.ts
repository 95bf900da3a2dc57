// The record of one test file's run.

/** One line of a test's output, as TAP::Parser read it. */
export interface Row {
  status: "pass" | "fail" | "skip" | "todo" | "skip-all" | "text";
  number: number;
  text: string;
}

export interface Counts {
  total: number;
  passed: number;
  failed: number;
  skipped: number;
  todo: number;
}

/** One test file's run. Its output stays on disk until it is asked for. */
export interface TestFile {
  /** Relative to the folder that was built. */
  name: string;
  /** Where its harness ran: "" unless in a sub-build. */
  folder: string;
  counts: Counts;
  seconds: number;
  /** Undefined while it runs. */
  wait?: number;
  planned?: number;
  bailOut?: string;
  tapErrors: string[];
  rows(): Iterable<Row>;
  stderr(): string[];
}

export const hasProblems = ({ counts, wait, tapErrors, bailOut }: TestFile): boolean =>
  counts.failed > 0 || Boolean(wait) || tapErrors.length > 0 || bailOut !== undefined;
