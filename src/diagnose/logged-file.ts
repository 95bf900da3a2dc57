// Makes the record of a failed test file from a harness's log.

import { failureBlocks, innermost } from "./assertions.ts";
import type { Row, TestFile } from "./test-file.ts";

/** `wait` is undefined for a file that did not end. `total` is 0 where the log does not say. */
export function loggedFile(name: string, wait: number | undefined, total: number, stderr: string[]): TestFile {
  const failed = innermost(failureBlocks(stderr)).filter(({ outer }) => outer).length;
  const rows = Array.from({ length: failed }, (_, index): Row => ({ status: "fail", number: index + 1, text: "" }));
  const said = stderr.join("\n");
  const [, planned, ran] = /planned (\d+) tests? but (?:only )?ran (\d+)(?! extra)/.exec(said) ?? [];
  const count = Number(ran ?? (total || /Looks like you failed \d+ tests? of (\d+)/.exec(said)?.[1])) || 0;
  return {
    name,
    folder: "",
    counts: { total: Math.max(count, failed), passed: Math.max(0, count - failed), failed, skipped: 0, todo: 0 },
    seconds: 0,
    wait,
    planned: planned ? Number(planned) : count || undefined,
    tapErrors: wait === 0 && !failed ? ["see the harness's summary"] : [],
    rows: () => rows,
    stderr: () => stderr,
  };
}
