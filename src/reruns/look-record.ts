// Loads the hook of a second look into a test, and reads what it recorded.

import path from "node:path";
import type { Frame, Look } from "../diagnose/look.ts";
import type { TestFile } from "../diagnose/test-file.ts";
import { readRow } from "../perl/helper.ts";
import { excerptOf } from "../system/lines.ts";
import type { Change, Trial, Tried } from "./trial.ts";
import { loadHook } from "./trial.ts";

const recordOf = ({ root }: Trial) => path.join(root, "look");

/** `awaitsSignal` is for a test that crashed or hung. It has the hook load POSIX. */
export const withHook = (awaitsSignal: boolean): Change => ({
  apply(trial) {
    loadHook(trial, "DistBuildLook");
    trial.env.DIST_BUILD_LOOK = recordOf(trial);
    trial.env.DIST_BUILD_LOOK_SIGNALS = awaitsSignal ? "1" : undefined;
    trial.env.HARNESS_IS_VERBOSE = "1"; // Frameworks then log what they catch.
  },
});

const rowsOf = (trial: Trial) => excerptOf(recordOf(trial), 4 * 1024 * 1024, 1024 * 1024).map(readRow);

/** The process of the test that runs with the hook. */
export const pidOf = (trial: Trial): number | undefined => Number(rowsOf(trial)[0]?.[1]) || undefined;

export function readLook({ trial, sources }: Tried, test: TestFile): Look {
  const look: Look = { sources, folder: test.folder, thrown: [], failures: [], stderr: test.stderr() };
  let stack: Frame[] = [];
  for (const [kind, first = "", second = "", ...rest] of rowsOf(trial)) {
    if (kind === "frame") {
      const line = Number(second);
      const place = sources.locate(first, line, test.folder);
      stack.push({ file: first, line, sub: rest[0] ?? "", isOfException: rest[1] === "1", place });
      continue;
    }
    stack = [];
    if (kind === "die") {
      const [text = "", type = "", contents = ""] = rest;
      look.thrown.push({
        caught: first ? first !== "0" : undefined,
        after: Number(second),
        text,
        type,
        contents,
        stack,
      });
    } else if (kind === "fail") look.failures.push({ after: Number(first), name: second, subtests: rest, stack });
    else if (kind === "exit" || kind === "signal") look.stop ??= { kind, detail: first, stack };
  }
  return look;
}
