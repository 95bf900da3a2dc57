// Quotes a test's own output, where that is the only evidence.

import { lastWords } from "../system/text.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";

const MOST_LINES = 6;
const LIBRARY_TALK = /^\s*# (Looks like |Tests were run but|No tests run|Seeded srand|Did not follow plan|Subtest: )/;

/** A heading and the last lines of STDERR, or else of STDOUT. Nothing when the test was silent. */
export function endOfOutput(test: TestFile, sources: SourceMap): string[] {
  let words = lastWords(
    test.stderr().filter((line) => !LIBRARY_TALK.test(line)),
    MOST_LINES,
  );
  if (!words) {
    const recent: string[] = [];
    for (const { status, number, text } of test.rows()) {
      if (LIBRARY_TALK.test(text)) continue;
      recent.push(status === "text" ? text : `${status === "fail" ? "not " : ""}ok ${number} ${text}`.trim());
      if (recent.length > MOST_LINES / 2) recent.shift();
    }
    words = lastWords(recent);
  }
  return words ? ["Its output ends:", sources.plain(words, test.folder).replace(/^/gm, "  ")] : [];
}
