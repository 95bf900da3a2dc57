// Quotes what a test printed.

import { lastWords } from "../system/text.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";

const MOST_LINES = 6;
const LIBRARY_MESSAGE =
  /^\s*# (Looks like |Tests were run but|No tests run|Seeded srand|Did not follow plan|Subtest: )/;

/** A heading and the indented lines, or nothing when there are no lines. */
export function quoted(heading: string, words: string, { folder }: TestFile, sources: SourceMap): string[] {
  return words ? [heading, sources.plain(words, folder).replace(/^/gm, "  ")] : [];
}

/** The last lines of STDERR, or else of STDOUT. */
export function endOfOutput(test: TestFile, sources: SourceMap): string[] {
  const errors = test.stderr().filter((line) => !LIBRARY_MESSAGE.test(line));
  const recent: string[] = [];
  for (const { status, number, text } of errors.some((line) => line.trim()) ? [] : test.rows()) {
    if (LIBRARY_MESSAGE.test(text)) continue;
    recent.push(status === "text" ? text : `${status === "fail" ? "not " : ""}ok ${number} ${text}`.trim());
    if (recent.length > MOST_LINES / 2) recent.shift();
  }
  return quoted("Its output ends:", lastWords([...errors, ...recent], MOST_LINES), test, sources);
}

/** Whether a line of STDOUT is the test's own: neither a subtest's TAP nor a message of the test library. */
export const isOwnLine = (text: string): boolean =>
  !/^\s*($|(not )?ok\b|1\.\.\d|TAP version|\}$)/.test(text) && !LIBRARY_MESSAGE.test(text);
