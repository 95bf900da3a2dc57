// Reads the records that our harness keeps of each test file.

import fs from "node:fs";
import path from "node:path";
import type { Counts, Row, SkippedFile, TestFile, TestSetup } from "../diagnose/test-file.ts";
import { hasFailed, isUnfinished } from "../diagnose/test-file.ts";
import { readRow } from "../perl/helper.ts";
import { realPath, within } from "../system/files.ts";
import { excerptOf, linesOf } from "../system/lines.ts";
import { isFile, readSource } from "../system/text.ts";

export const noCounts = (): Counts => ({ total: 0, passed: 0, failed: 0, skipped: 0, todo: 0 });

const COUNTED_AS = { pass: "passed", fail: "failed", skip: "skipped", todo: "todo" } as const;

export function countRows(rows: Iterable<Row>): Counts {
  const counts = noCounts();
  for (const { status } of rows) {
    if (status === "text" || status === "skip-all") continue;
    counts.total++;
    counts[COUNTED_AS[status]]++;
  }
  return counts;
}

export function skippedFilesAmong(files: TestFile[]): SkippedFile[] {
  return files.flatMap((file) => {
    if (file.counts.skipped < file.counts.total || hasFailed(file)) return [];
    for (const { status, text } of file.rows())
      if (status === "skip-all" || status === "skip") return { name: file.name, reason: text };
    return [];
  });
}

function* rowsOf(file: string): Generator<Row> {
  if (!isFile(file)) return;
  for (const line of linesOf(file)) {
    const [status, number, text, seconds] = readRow(line);
    if (text === undefined) continue; // Cut short when the harness was killed.
    yield {
      status: status as Row["status"],
      number: Number(number),
      text: status === "text" ? text : text.replace(/^-\s*/, ""),
      seconds: Number(seconds) || 0,
    };
  }
}

function readSetup(file: string): TestSetup {
  const setup: TestSetup = { libs: [], switches: [], env: {} };
  for (const line of readSource(file).split("\n")) {
    const [kind, first = "", second = ""] = readRow(line);
    if (kind === "env") setup.env[first] = second;
    else if (kind) setup[kind === "lib" ? "libs" : "switches"].push(first);
  }
  return setup;
}

const lastWritten = (file: string) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** A file's id is its harness's process id and a number: `4711-3`. */
const harnessOf = (id: string) => id.split("-")[0];

/** Reads what DistBuild/Harness.pm wrote to `records` while it tested in `dir`. */
export function readRecords(records: string, dir: string): TestFile[] {
  const events = path.join(records, "events");
  const root = realPath(dir) ?? dir;
  const files = new Map<string, TestFile>();
  const bailed = new Set<string | undefined>();
  for (const line of isFile(events) ? linesOf(events) : []) {
    const [kind, id = "", ...fields] = readRow(line);
    const test = files.get(id);
    if (kind === "start") {
      const [cwd = dir, name = "", time] = fields;
      const started = Number(time) * 1000;
      const absolute = path.resolve(realPath(cwd) ?? cwd, name);
      const rows = () => rowsOf(path.join(records, `${id}.out`));
      files.set(id, {
        name: within(root, absolute) ?? within(dir, absolute) ?? name,
        folder: within(root, realPath(cwd) ?? cwd) ?? "",
        counts: countRows(rows()),
        seconds: 0,
        started,
        lastHeard: () =>
          (Math.max(started, ...["out", "err"].map((kind) => lastWritten(path.join(records, `${id}.${kind}`)))) -
            started) /
          1000,
        setup: () => readSetup(path.join(records, `${harnessOf(id)}.setup`)),
        tapErrors: [],
        rows,
        stderr: () => excerptOf(path.join(records, `${id}.err`)),
      });
    } else if (test && kind === "bail") {
      test.bailOut = fields[0];
      bailed.add(harnessOf(id));
    } else if (test) {
      const [wait, planned, seconds, ...tapErrors] = fields;
      Object.assign(test, {
        wait: Number(wait),
        planned: planned ? Number(planned) : undefined,
        seconds: Number(seconds),
        tapErrors,
      });
    }
  }
  for (const [id, test] of files) if (bailed.has(harnessOf(id)) && isUnfinished(test)) test.cutOff = true;
  return [...files.values()];
}
