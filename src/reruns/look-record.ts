// Runs one test file again with a hook that records where it goes wrong, and reads that record.

import path from "node:path";
import type { Frame, Look } from "../diagnose/look.ts";
import { HANG_SIGNAL } from "../diagnose/look-endings.ts";
import { isUnfinished, type TestFile } from "../diagnose/test-file.ts";
import { readRow } from "../perl/helper.ts";
import { signalProcess } from "../system/kill.ts";
import { excerptOf } from "../system/lines.ts";
import { escapeRegExp } from "../system/text.ts";
import type { HarnessRun } from "../testing/run-tests.ts";
import { hookVariables, type SandboxChange } from "./change.ts";
import { type Rerun, rerun, type Suite } from "./rerun.ts";
import type { Sandbox } from "./sandbox.ts";

const recordIn = (root: string) => path.join(root, "look");
const rowsOf = (root: string) => excerptOf(recordIn(root), 4 * 1024 * 1024, 1024 * 1024).map(readRow);

/** A file that hung is sent a signal just before it is stopped, so that the hook records where it is. */
export function lookAt<T>(
  suite: Suite,
  test: TestFile,
  { changes, seconds, inPlace }: Omit<Rerun, "tests">,
  read: (look: Look, run: HarnessRun, sandbox: Sandbox) => T,
): Promise<T> {
  const hangs = isUnfinished(test);
  let timer: NodeJS.Timeout | undefined;
  function askWhere(root: string): void {
    const pid = Number(rowsOf(root)[0]?.[1]);
    if (pid) signalProcess(pid, `SIG${HANG_SIGNAL}`);
  }
  const hook: SandboxChange = {
    env(site) {
      if (hangs && !site.platform.windows) timer = setTimeout(askWhere, seconds * 1000, site.root);
      return {
        ...hookVariables("DistBuildLook", site),
        DIST_BUILD_LOOK: recordIn(site.root),
        // Watching for signals loads POSIX, so it is only for a test that crashed or hung.
        DIST_BUILD_LOOK_SIGNALS: hangs || (test.wait ?? 0) & 127 ? "1" : undefined,
        HARNESS_IS_VERBOSE: "1", // Frameworks then log what they catch.
      };
    },
  };
  const request = { tests: [test], changes: [...changes, hook], seconds: seconds + Number(hangs), inPlace };
  const readAll = (run: HarnessRun, sandbox: Sandbox) =>
    read(readLook(sandbox, run.files[0] ?? test, suite), run, sandbox);
  return rerun(suite, request, readAll).finally(() => clearTimeout(timer));
}

/** The look outlives the copy, so its paths are changed to those of the folder that was copied. */
function readLook({ root, dir }: Sandbox, test: TestFile, { built: { buildDir, sources } }: Suite): Look {
  const copy = new RegExp(dir.split(path.sep).map(escapeRegExp).join("[\\\\/]"), "g");
  const moved = (text: string) => text.replace(copy, () => buildDir.dir);
  const look: Look = { sources, folder: test.folder, thrown: [], failures: [], stderr: test.stderr().map(moved) };
  let stack: Frame[] = [];
  for (const [kind, first = "", second = "", ...rest] of rowsOf(root).map((row) => row.map(moved))) {
    if (kind === "frame") {
      const line = Number(second);
      const place = sources.locate(first, line, test.folder);
      stack.push({ file: first, line, sub: rest[0] ?? "", isOfException: rest[1] === "1", place });
      continue;
    }
    stack = [];
    if (kind === "die") {
      const [text = "", type = "", contents = ""] = rest;
      const caught = first ? first !== "0" : undefined;
      look.thrown.push({ caught, after: Number(second), text, type, contents, stack });
    } else if (kind === "fail") look.failures.push({ after: Number(first), name: second, subtests: rest, stack });
    else if (kind === "exit" || kind === "signal") look.stop ??= { kind, detail: first, stack };
  }
  return look;
}
