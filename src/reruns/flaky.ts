// The diagnosis of a flaky test: it failed, and then passed when it was run again with nothing changed.

import { diagnoseTest } from "../diagnose/failed-test.ts";
import type { Look } from "../diagnose/look.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import type { Level } from "../findings/codes.ts";
import type { Finding } from "../findings/finding.ts";

const MOST_FILES = 10;

/** All that a second run shows of a file that passed in it. */
export function lookOfPass({ folder }: TestFile, sources: SourceMap, passed: Look["passed"] = "again"): Look {
  return { sources, folder, thrown: [], failures: [], stderr: [], passed };
}

/** One finding for each file, worded as the second look words it. A file that a time limit stopped gets none. */
export const flakyFindings = (tests: TestFile[], sources: SourceMap, level: Level = "warning"): Finding[] =>
  tests.slice(0, MOST_FILES).flatMap((test) => {
    const item = diagnoseTest(test, sources, lookOfPass(test, sources)).causes.find(
      ({ code }) => code === "unsteady-test",
    );
    return item ? { ...item, level, message: `${test.name} failed once.\n${item.message}` } : [];
  });
