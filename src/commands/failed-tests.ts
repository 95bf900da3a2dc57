// Remembers which test files failed when they last ran in a checkout, for --failed and --watch.

import path from "node:path";
import { recordFolder } from "../build/record.ts";
import { hasProblems } from "../diagnose/test-file.ts";
import { recordsHome } from "../hosts/terminal.ts";
import { readStored, store } from "../system/stored.ts";
import { isFile } from "../system/text.ts";
import { type HarnessRun, hasPassed } from "../testing/run-tests.ts";

const LAYOUT = 1;

const fileFor = (dir: string) => path.join(recordFolder(recordsHome(), dir), "failed-tests.json");
const readAll = (dir: string) => readStored<string[]>(fileFor(dir), LAYOUT) ?? [];

/** A file that another branch has stays on the list, and comes back with that branch. */
export const failedTests = (dir: string): string[] => readAll(dir).filter((file) => isFile(path.join(dir, file)));

/** A file that this run did not reach keeps its last result. */
export function rememberResults(dir: string, run: HarnessRun): void {
  const before = readAll(dir);
  const failed = run.files.filter((test) => hasProblems(test) && !test.cutOff).map(({ name }) => name);
  const now = [...new Set([...before.filter((name) => !hasPassed(run, name)), ...failed])].sort();
  if (now.join("\n") !== before.join("\n")) store(fileFor(dir), LAYOUT, now);
}
