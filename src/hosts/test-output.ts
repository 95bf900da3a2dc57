// Passes on what the tests print, less what the findings will say. So each failure is shown once.

import type { Finding } from "../findings/finding.ts";

/** Output waits this long for its file's result. A slow test's progress is then shown. */
const WAIT_MS = 700;
const MOST_HELD = 2000;
const PASSED = /^\$ |\.{2,} (ok|skipped)\b/;
/** The harness starts the result of a failed file with its name and dots. */
const FAILED = /^(\S.* \.{2,}) ?$/;
const OF_THE_HARNESS =
  /^(Dubious, test|Failed \d+\/\d+ (sub)?test|No subtests run|All \d+ subtests passed|\t\(less \d+ skipped)/;
const OF_TEST_MORE =
  /^(Looks like |Tests were run but|Subtest: |Seeded srand|(at|in) .* line \d+\.?$|BEGIN failed--|Compilation failed)/;

const gist = (line: string) => line.replace(/^[\s#]+/, "").trimEnd();

export class TestOutput {
  private held: string[] = [];
  private ofFailedFiles: string[] = [];
  private isInSummary = false;
  private timer?: NodeJS.Timeout;

  constructor(private readonly print: (text: string) => void) {}

  log(text: string): void {
    for (const line of text.split("\n")) {
      const failed = FAILED.exec(line)?.[1];
      if (line.startsWith("$ ")) this.isInSummary = false;
      // The serial retry gives the verdict, and prints the same again.
      if (line.startsWith("Running the tests again")) this.ofFailedFiles = [];
      if (line === "Test Summary Report") this.isInSummary = true;
      if (this.isInSummary && !/^(Running|Reverting|Looking) /.test(line)) continue;
      if (failed) {
        this.ofFailedFiles.push(...this.held.splice(0));
        this.print(`${failed} FAILED`);
      } else if (!OF_THE_HARNESS.test(line)) this.held.push(line);
      if (PASSED.test(line) || this.held.length > MOST_HELD) this.flush();
    }
    clearTimeout(this.timer);
    const hasFailure = this.held.some((line) => /^\s*#\s+Failed test/.test(line));
    if (!hasFailure) this.timer = setTimeout(() => this.flush(), WAIT_MS).unref();
  }

  /** At the end of the stage. What a hanging or killed test printed is then still held. */
  stop(passed: boolean): void {
    clearTimeout(this.timer);
    if (passed) this.flush();
    this.ofFailedFiles.push(...this.held.splice(0));
  }

  /** What failed files printed that none of the findings quotes. */
  unquoted(findings: Finding[]): string[] {
    const quoted = findings.map(({ message }) => message).join("\n");
    const isQuoted = (text: string) => quoted.includes(text.replace(/,? at \S.* line \d+.*/, ""));
    return this.ofFailedFiles.filter((line) => !OF_TEST_MORE.test(gist(line)) && !isQuoted(gist(line)));
  }

  private flush(): void {
    if (this.held.some(Boolean)) this.print(this.held.join("\n"));
    this.held = [];
  }
}
