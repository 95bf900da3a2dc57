import os from "node:os";
import { LIMITS } from "../limits.ts";
import type { Row, TestFile } from "../testing/records.ts";
import { count, escapeRegExp } from "../text.ts";
import { blockText, type FailureBlock, failureBlocks, innermost } from "./assertions.ts";
import { placeOf } from "./commands.ts";
import { type Finding, finding, type Place } from "./finding.ts";
import { missingCommand, withHint } from "./hints.ts";
import { fatalError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";

export interface Diagnosis {
  /** By the number of the failed assertion. */
  assertions: Map<number, Finding[]>;
  /** What went wrong beyond them: a die, a signal, the plan, the exit status. */
  others: Finding[];
}

interface Subject {
  test: TestFile;
  sources: SourceMap;
  /** The test file in the repository, if it is there. */
  home: Place;
}

/** Explains a test file that has problems. */
export function diagnoseTest(test: TestFile, sources: SourceMap): Diagnosis {
  const subject = { test, sources, home: sources.locate(test.name) ?? {} };
  const stderr = test.stderr();
  const { assertions, unfinished } = failedAssertions(subject, stderr);
  const failed = [...assertions.values()].flat();

  const loose = stderr.filter((line) => !/^\s*#/.test(line));
  const notFound = loose.find((line) => missingCommand(line));
  const [first] = failed;
  if (first && notFound)
    Object.assign(first, withHint({ ...first, message: `${first.message}\n${notFound}` }, sources, notFound));
  // After a module has failed to load, whatever the test does next follows from that.
  const loadFailed = failed.some(({ code }) => code !== "test-failed" && code !== "command-not-found");
  const ending = loadFailed ? undefined : endingOf(subject, loose);
  return { assertions, others: [...unfinished, ...(ending ? [ending] : [])] };
}

export function blockFinding(block: FailureBlock, sources: SourceMap, home: Place, cwd?: string): Finding {
  const loadError = block.lines.findIndex(
    (line, index) => /^\s*Error: /.test(line) && /Tried to (use|require)/.test(block.lines[index - 1] ?? ""),
  );
  const error =
    loadError < 0
      ? undefined
      : fatalError(block.lines.slice(loadError).map((line) => line.replace(/^\s*Error: +/, "")));
  const own = block.mentions.map(({ file, line }) => sources.locate(file, line, cwd)).find(Boolean) ?? home;
  if (!error) return finding("test-failed", blockText(block), own);
  return withHint(finding("perl-error", error.message, placeOf(error, sources, home.file, cwd) ?? own), sources);
}

function failedAssertions({ test, sources, home }: Subject, stderr: string[]) {
  const failures: { row: Row; comments: string[] }[] = [];
  let comments: string[] | undefined;
  for (const row of test.rows()) {
    if (row.status === "fail" && failures.length < LIMITS.failuresPerTestFile) {
      comments = [];
      failures.push({ row, comments });
    } else if (row.status !== "text") comments = undefined;
    else if (comments && comments.length < 60 && /^(#| {2}\S)/.test(row.text)) comments.push(row.text);
  }

  const groups = innermost(failureBlocks(stderr));
  const describe = (block: FailureBlock) => blockFinding(block, sources, home, test.folder);
  const assertions = new Map<number, Finding[]>();
  let next = 0;
  for (const { row, comments } of failures) {
    // Blocks come in the assertions' order, but a child process may have printed some of its own.
    const names = (block?: FailureBlock) => block?.lines.join("\n").includes(row.text.split(/\\?#/)[0]?.trim() ?? "");
    const ahead = groups.slice(next, next + 20).findIndex(({ outer }) => names(outer));
    const group = ahead >= 0 || groups.length === test.counts.failed ? groups[next + Math.max(ahead, 0)] : undefined;
    if (group) next += Math.max(ahead, 0) + 1;
    const blocks = group?.causes ?? failureBlocks(comments).slice(0, 1);
    assertions.set(
      row.number,
      blocks.length ? blocks.slice(0, LIMITS.failuresPerTestFile).map(describe) : [bareFailure(row, comments)],
    );
  }
  const last = groups.at(-1);
  return { assertions, unfinished: last && !last.outer ? last.causes.slice(0, 10).map(describe) : [] };

  function bareFailure({ number, text }: Row, comments: string[]): Finding {
    const pattern = new RegExp(text ? escapeRegExp(text) : `not ok ${number}\\b`);
    const place = home.file ? sources.findText(pattern, [home.file]) : undefined;
    return finding("test-failed", [`not ok ${number}${text && ` - ${text}`}`, ...comments].join("\n"), place ?? home);
  }
}

function signalName(number: number): string {
  return Object.entries(os.constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

function endingOf({ test, sources, home }: Subject, stderr: string[]): Finding | undefined {
  const { name, counts, planned, wait = 0, bailOut } = test;
  const lineOf = (pattern: RegExp) => (home.file ? sources.findText(pattern, [home.file]) : undefined) ?? home;
  const progress = `after ${count(counts.total, "assertion")}`;
  if (bailOut !== undefined) {
    const place = bailOut && home.file ? sources.findText(new RegExp(escapeRegExp(bailOut)), [home.file]) : undefined;
    return finding(
      "test-bailout",
      `${name} stopped all testing: ${bailOut || "no reason given"}`,
      place ?? lineOf(/BAIL_OUT|bail_out|Bail out!/),
    );
  }
  if (wait & 127) {
    const message = [
      `${name} was killed by ${signalName(wait & 127)} ${progress}.`,
      ...stderr.filter(Boolean).slice(-5),
    ].join("\n");
    return withHint(finding("test-signal", message, home), sources);
  }

  const status = wait >> 8;
  const planHeld = planned === counts.total;
  const blamed = fatalError(stderr);
  // Test::Builder exits with the number of failures, with 254 for a missing plan, and with 255 for a wrong one.
  const explained = status === 0 || (planHeld && status === Math.min(counts.failed, 254));
  const reachedEnd =
    test.stderr().some((line) => /^# Looks like you planned/.test(line)) && (planned ?? 0) < counts.total;
  if (blamed && !explained && !reachedEnd && status !== 254) {
    const place = placeOf(blamed, sources, home.file, test.folder);
    const message = place ? blamed.message : `${name} died ${progress}: ${blamed.message}`;
    return withHint(finding("test-died", message, place ?? home), sources);
  }
  if (!planHeld) {
    const plan =
      planned === undefined
        ? `printed no plan, and ended with status ${status} ${progress}`
        : `planned ${count(planned, "test")} but ran ${counts.total}`;
    return finding(
      "test-plan",
      `${name} ${plan}.`,
      planned === undefined
        ? home
        : lineOf(/\btests\s*(=>|,)|\bplan\b(?!\s*\(?\s*skip_all)|done_testing\s*\(?\s*[\d$]|\b1\.\.\d+\\n/),
    );
  }
  if (!explained)
    return finding(
      "test-exit",
      `${name} exited with status ${status}, though it ran to its plan.`,
      lineOf(new RegExp(`\\bexit\\s*\\(?\\s*${status}\\b`)),
    );
  return test.tapErrors.length
    ? finding("test-plan", `${name} printed bad TAP: ${test.tapErrors.join("; ")}`, {
        ...home,
        hint: "Number the assertions in order, with one plan before or after them all.",
      })
    : undefined;
}
