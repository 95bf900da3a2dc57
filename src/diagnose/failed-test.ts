// Explains a failed test file, assertion by assertion.

import type { Finding, Place } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { LIMITS } from "../system/limits.ts";
import { escapeRegExp } from "../system/text.ts";
import type { Subject } from "./abnormal-exit.ts";
import { abnormalExit } from "./abnormal-exit.ts";
import { blockText, type FailureBlock, failureBlocks, innermost } from "./assertions.ts";
import { placeOf, wordsOf } from "./failed-command.ts";
import { missingCommand, withKnownCause } from "./known-causes.ts";
import { fatalError } from "./perl-errors.ts";
import type { SourceMap } from "./source-map.ts";
import type { Row, TestFile } from "./test-file.ts";

export interface Diagnosis {
  /** By the number of the failed assertion. */
  assertions: Map<number, Finding[]>;
  /** What went wrong beyond them: a die, a signal, the plan, the exit status. */
  others: Finding[];
  /** What is worth reporting of all that: not what only follows from a module that did not load. */
  causes: Finding[];
  /** Such a module accounts for every later failure. */
  explainsAll: boolean;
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
    Object.assign(first, withKnownCause({ ...first, message: `${first.message}\n${notFound}` }, sources, notFound));
  // After a module has failed to load, whatever the test does next follows from that.
  const loadFailure = failed.findIndex(isLoadFailure);
  const ending = loadFailure >= 0 ? undefined : abnormalExit(subject, stderr, loose);
  const others = [...unfinished, ...(ending ? [ending] : [])];
  const ofChild = first && loadFailure < 0 && ending?.code !== "test-died" ? childError(loose, subject) : [];
  const causes = failed.filter((item, index) => loadFailure < 0 || index < loadFailure || isLoadFailure(item));
  const caught = causes.flatMap((item) => (isLoadFailure(item) ? [] : caughtIn(item, subject)));
  return { assertions, others, causes: [...ofChild, ...causes, ...others, ...caught], explainsAll: loadFailure >= 0 };
}

const isLoadFailure = ({ code }: Finding) => code !== "test-failed" && code !== "command-not-found";

const isTestCode = ({ file = "" }: Place) => /^x?t\/|\.t$|^test\.pl$/.test(file);

/** A script of ours that a failing test ran, and that died. Only a compile error is sure not to be a mere warning. */
function childError(loose: string[], { sources, test }: Subject): Finding[] {
  const error = fatalError(loose);
  const places = (error?.mentions ?? []).map(({ file, line }) => sources.locate(file, line, test.folder));
  const place = places.find(Boolean);
  if (!error || !place?.line || isTestCode(place)) return [];
  const isWarning = /^(Use of uninit|Argument .* isn't numeric|Wide character|Odd number|Useless use)/.test(
    error.message,
  );
  const isFatal =
    loose.slice(-3).some((line) => /compilation (aborted|errors)/.test(line)) ||
    (!isWarning && places.some((each) => /^(bin|scripts?)\//.test(each?.file ?? "")));
  const item = finding("perl-error", wordsOf(error, sources, test.folder), {
    ...place,
    level: isFatal ? "error" : "notice",
  });
  return [withKnownCause(item, sources)];
}

/** An assertion may have got an exception from our code. The line that threw it is worth a pointer of its own. */
function caughtIn({ message }: Finding, { sources, test }: Subject): Finding[] {
  const got = /^\s+(?:got: |died: )?'?(.+ line \d+.*)/m.exec(
    message.split(/^\s*(?:expected:|doesn't match)/m, 1)[0] ?? "",
  )?.[1];
  const error = got ? fatalError([got]) : undefined;
  const [blamed] = error?.mentions ?? [];
  const place = blamed && sources.locate(blamed.file, blamed.line, test.folder);
  if (!error || !place?.line || isTestCode(place)) return [];
  return [
    finding("perl-error", `A failed assertion got this: ${wordsOf(error, sources, test.folder)}`, {
      ...place,
      level: "notice",
    }),
  ];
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
  return withKnownCause(
    finding("perl-error", wordsOf(error, sources, cwd), placeOf(error, sources, home.file, cwd) ?? own),
    sources,
  );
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
