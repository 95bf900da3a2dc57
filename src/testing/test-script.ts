// Reads the results of a root test.pl, which runs with no harness.

import type { Row, TestFile } from "../diagnose/test-file.ts";
import { linesOf } from "../system/lines.ts";
import type { Outcome } from "../system/runner.ts";
import { countRows } from "./records.ts";

/** How make echoes the command that runs test.pl. */
const COMMAND = /perl.* "?-Iblib[\\/]arch"? +test\.pl\s*$/i;

function* outputOf(logFile: string): Generator<string> {
  let started = false;
  for (const line of linesOf(logFile)) {
    if (started && !/^\w*make(\.exe)?(\[\d+\])?: /.test(line)) yield line;
    started ||= COMMAND.test(line);
  }
}

function* rowsOf(logFile: string): Generator<Row> {
  let number = 0;
  for (const line of outputOf(logFile)) {
    const [, not, text] = /^(not )?ok\b *\d* *(?:- *)?(.*)$/.exec(line) ?? [];
    const reason = /^1\.\.0\b(?: *# *SKIP\S* *(.*))?/i.exec(line);
    if (reason) yield { status: "skip-all", number: 0, text: reason[1] ?? "" };
    else if (text === undefined) yield { status: "text", number: 0, text: line };
    else if (/(?<!\\)# *TODO/i.test(text)) yield { status: "todo", number: ++number, text };
    else yield { status: not ? "fail" : /(?<!\\)# *SKIP/i.test(text) ? "skip" : "pass", number: ++number, text };
  }
}

/** MakeMaker runs a root test.pl last and with no harness, so its TAP is read from the log. */
export function testScriptRun(outcome: Outcome): TestFile | undefined {
  let planned: number | undefined;
  let ran = false;
  for (const line of linesOf(outcome.logFile)) {
    if (ran && /^1\.\.\d/.test(line)) planned ??= Number.parseInt(line.slice(3), 10);
    ran ||= COMMAND.test(line);
  }
  if (!ran) return undefined;
  const lines = outcome.lines();
  const counts = countRows(rowsOf(outcome.logFile));
  const status = outcome.ok ? 0 : Number(/Error (?:code )?(\d+)/.exec(lines.slice(-5).join("\n"))?.[1] ?? 255);
  return {
    name: "test.pl",
    folder: "",
    counts,
    seconds: 0,
    wait: outcome.timedOut ? undefined : status << 8,
    planned: planned ?? counts.total, // It need not speak TAP at all.
    tapErrors: planned === undefined || planned === counts.total ? [] : ["Bad plan"],
    rows: () => rowsOf(outcome.logFile),
    stderr: () => complaintsIn(lines),
  };
}

/** Both streams are in the log, and buffered output comes last, after the message of a `die`. */
function complaintsIn(lines: string[]): string[] {
  const own = lines
    .slice(lines.findLastIndex((line) => COMMAND.test(line)) + 1)
    .filter((line) => !/^((not )?ok\b|1\.\.\d|\w*make.{0,8}: )/.test(line));
  const last = own.findLastIndex((line) => /^\s*#| line \d+/.test(line));
  return last < 0 ? own : own.slice(0, last + 1);
}
