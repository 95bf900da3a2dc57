// Reads the failed test files from what Test::Harness 2 printed, by each file's own verdict.
// Its closing table is not enough: there is none after a bail-out, at a time limit, or when no file printed any TAP.

import { loggedFile } from "./logged-file.ts";
import type { TestFile } from "./test-file.ts";

/** Matches `t/sum....`, which opens a file's output. */
const HEADING = /^(?<stem>[^\s#]\S*?)\.{4,}(?<rest>.*)$/;
/** Matches a row of the closing table: `t/sum.t  1  256  3  1  2`, or `t/sum.t  3  1  2` after an exit status of 0. */
const ROW = /^(?<name>\S+\.t) +(?:\d+ +(?<wait>\d+) +(?=\S+ +\S+ +\S))?(?<total>\d+|\?\?) +(?:\d+|\?\?)/;
const WAIT = /^\tTest returned status \d+ \(wstat (\d+)/;
const BAIL_OUT = /^FAILED--Further testing stopped(?:: (.*)|\.)$/;
/** How a file's failure begins. Matches `dubious`, `FAILED tests 2-3` and `FAILED before any test output arrived`. */
const VERDICT = /dubious$|^FAILED( tests? \d| before any|--Further)|^Don't know which tests failed/;
const PASSED = /^(ok( +<?\d+ m?s)?|skipped)$/;

interface Section {
  name: string;
  lines: string[];
}

type Table = Map<string, { wait: number; total: number }>;

function tableIn(lines: string[]): Table {
  const start = lines.findLastIndex((line) => line.startsWith("Failed Test "));
  const table: Table = new Map();
  for (const line of start < 0 ? [] : lines.slice(start)) {
    const { name, wait = 0, total } = ROW.exec(line)?.groups ?? {};
    if (name) table.set(name, { wait: Number(wait), total: Number(total) || 0 });
  }
  return table;
}

/** A test may print dots too, so a heading must have a folder in it, or be in the table. */
function sectionsOf(lines: string[], table: Table): Section[] {
  const sections: Section[] = [];
  for (const line of lines) {
    const { stem = "", rest = "" } = HEADING.exec(line)?.groups ?? {};
    const name = `${stem.replace(/\.t$/, "")}.t`;
    if (/[/\\]/.test(stem) || table.has(name)) sections.push({ name, lines: [rest] });
    else sections.at(-1)?.lines.push(line);
  }
  return sections;
}

/** A test's own line may end in `dubious` too, but no status follows it. */
const verdictAt = (lines: string[]): number =>
  lines.findIndex(
    (line, index) => VERDICT.test(line) && (!line.endsWith("dubious") || WAIT.test(lines[index + 1] ?? "")),
  );

function failureIn({ name, lines }: Section, table: Table): TestFile | [] {
  const row = table.get(name);
  const own = verdictAt(lines);
  const end = own < 0 && row ? lines.findIndex((line) => VERDICT.test(line)) : own;
  if (end < 0 && !row) return [];
  const [verdict = "", next = ""] = end < 0 ? [] : lines.slice(end, end + 2);
  // `dubious` runs on from output that has no newline at its end.
  const runOn = /^(.+)dubious$/.exec(verdict)?.[1];
  const stderr = [...lines.slice(0, end < 0 ? undefined : end), ...(runOn ? [runOn] : [])];
  const bailOut = BAIL_OUT.exec(verdict);
  if (bailOut) return { ...loggedFile(name, undefined, 0, stderr), bailOut: bailOut[1] ?? "" };
  const wait = row?.wait ?? Number(WAIT.exec(next)?.[1] ?? 0);
  return loggedFile(name, wait, row?.total ?? 0, stderr);
}

/** With `wasStopped`, the file that was running is among them. */
export function failedUnderOldHarness(lines: string[], wasStopped: boolean): TestFile[] {
  const table = tableIn(lines);
  const sections = sectionsOf(lines, table);
  const last = sections.at(-1);
  // The middle of a long log is left out.
  const heard = new Set(sections.map(({ name }) => name));
  const unheard = [...table.keys()].flatMap((name) => (heard.has(name) ? [] : { name, lines: [] }));
  const failed = [...sections, ...unheard].flatMap((section) => failureIn(section, table));
  const isRunning = wasStopped && last && verdictAt(last.lines) < 0 && !last.lines.some((line) => PASSED.test(line));
  return isRunning ? [...failed, loggedFile(last.name, undefined, 0, last.lines)] : failed;
}
