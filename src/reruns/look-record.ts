// Runs one test file again with a hook that records where it goes wrong, and reads that record.

import path from "node:path";
import type { Frame, Look } from "../diagnose/look.ts";
import { HANG_SIGNAL } from "../diagnose/look-endings.ts";
import { isUnfinished, type TestFile } from "../diagnose/test-file.ts";
import { readRow } from "../perl/helper.ts";
import { signalProcess } from "../system/kill.ts";
import { excerptOf } from "../system/lines.ts";
import { escapeRegExp, readSource } from "../system/text.ts";
import type { HarnessRun } from "../testing/run-tests.ts";
import { hookVariables, type SandboxChange } from "./change.ts";
import { type Rerun, rerun, type Suite } from "./rerun.ts";
import type { Sandbox } from "./sandbox.ts";

const recordIn = (root: string) => path.join(root, "look");
const rowsOf = (root: string) => excerptOf(recordIn(root), 4 * 1024 * 1024, 1024 * 1024).map(readRow);

/** Matches `(eval 3)[lib/Sum.pm:6]`, also where one such eval has compiled another. */
const NAMED_EVAL = /(\(eval \d+\))\[(?:\(eval \d+\)\[)*(.*?):(\d+)\](?::\d+\])*/g;

/** Each of these changes the test a little, so it is only watched where the first run shows a need. */
function extrasFor(test: TestFile): string[] {
  const hasStopped = isUnfinished(test) || (test.wait ?? 0) & 127;
  const namesEval = test.stderr().some((line) => /\(eval \d+\)/.test(line));
  return [...(hasStopped ? ["signals"] : []), ...(namesEval ? ["evals"] : [])];
}

/**
 * A file that hung is sent a signal just before it is stopped, so that the hook records where it is.
 * A run that is `traced` is much slower, and shows the last statement before a crash that left no record.
 */
export function lookAt<T>(
  suite: Suite,
  test: TestFile,
  { changes, seconds, inPlace, traced }: Omit<Rerun, "tests"> & { traced?: boolean },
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
        DIST_BUILD_LOOK_FOR: traced ? "statements" : extrasFor(test).join(" "),
        DIST_BUILD_LOOK_ROOT: traced ? site.dir : undefined,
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
  const plain = (text: string) => moved(text).replace(NAMED_EVAL, "$1");
  const look: Look = { sources, folder: test.folder, thrown: [], failures: [], stderr: test.stderr().map(plain) };
  const warnings: Look["warnings"] = [];
  const signal = (test.wait ?? 0) & 127;
  const traced = signal
    ? readSource(`${recordIn(root)}.last`)
        .split("\n", 1)
        .map(readRow)
    : [];
  const crash = traced[0]?.[0] === "frame" ? [["signal", String(signal)], ...traced] : [];
  let stack: Frame[] = [];
  for (const [kind, first = "", second = "", ...rest] of [...rowsOf(root), ...crash].map((row) => row.map(moved))) {
    if (kind === "frame") {
      const line = Number(second);
      const place = sources.locate(first, line, test.folder);
      const [, , maker, at] = [...first.matchAll(NAMED_EVAL)][0] ?? [];
      const generatedAt = maker ? sources.locate(maker, Number(at), test.folder) : undefined;
      stack.push({ file: plain(first), line, sub: rest[0] ?? "", isOfException: rest[1] === "1", place, generatedAt });
      continue;
    }
    stack = [];
    if (kind === "die") {
      const [text = "", type = "", contents = ""] = rest.map(plain);
      const caught = first ? first !== "0" : undefined;
      look.thrown.push({ caught, endedChild: first === "2", after: Number(second), text, type, contents, stack });
    } else if (kind === "warn") warnings.push({ after: Number(first), text: plain(second) });
    else if (kind === "fail") look.failures.push({ after: Number(first), name: second, subtests: rest, stack });
    else if (kind === "exit" || kind === "signal") look.stop ??= { kind, detail: first, stack };
  }
  return { ...look, warnings };
}
