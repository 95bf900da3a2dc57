// Explains a failed test file, assertion by assertion.

import type { Code } from "../findings/codes.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { finding, isError } from "../findings/finding.ts";
import { LIMITS } from "../system/limits.ts";
import { escapeRegExp, lastWords, shorten } from "../system/text.ts";
import type { TestSubject } from "./abnormal-exit.ts";
import { abnormalExit } from "./abnormal-exit.ts";
import { blockText, type FailureBlock, failureBlocks, innermost, MOST_LINES_BEFORE } from "./assertions.ts";
import { placeOf } from "./error-place.ts";
import { fileCheckFindings } from "./file-checks.ts";
import { readInSource } from "./in-source.ts";
import { embeddedCErrors } from "./inline-c.ts";
import { missingCommand, withKnownCause } from "./known-causes.ts";
import type { Look } from "./look.ts";
import { AssertionMatcher } from "./look-assertions.ts";
import { endingSeen, loadSeen } from "./look-endings.ts";
import { isOwnLine, quoted } from "./own-output.ts";
import { fatalError, isCompileError, isPerlError, perlsOwnWords } from "./perl-errors.ts";
import { causeAmong, foldUnderLoggedError, loggedError, printedError, withCause } from "./printed-causes.ts";
import type { SourceMap } from "./source-map.ts";
import type { Row, TestFile } from "./test-file.ts";
import { isUnfinished } from "./test-file.ts";

/** A row of a failed assertion that has what the test wanted, and not what it got. */
const EXPECTATION = /^\W*(expect\w*:|doesn't match|\$expected)/;

export interface Diagnosis {
  /** By the number of the failed assertion. */
  assertions: Map<number, Finding[]>;
  /** What went wrong beyond them: a die, a signal, the plan, the exit status. */
  others: Finding[];
  /** The findings to report. Failures that only follow from a module that did not load are left out. */
  causes: Finding[];
  /** A module did not load, which explains every later failure. */
  explainsAll: boolean;
  /** Running it again could tell no more. */
  isCertain: boolean;
}

/** Explains a test file that has problems. `look` is what a second run of it showed. */
export function diagnoseTest(test: TestFile, sources: SourceMap, look?: Look): Diagnosis {
  const subject = { test, sources, home: sources.locate(test.name) ?? {} };
  const stderr = test.stderr();
  const loose = stderr.filter((line) => !/^\s*#/.test(line));
  const { assertions, unfinished, loadFailures, judged } = failedAssertions(subject, stderr, look);
  const failed = [...assertions.values()].flat();
  const uncommented = stderr.map((line) => line.replace(/^# /, ""));
  const inC = embeddedCErrors(uncommented, sources, subject.home.file);
  if (inC.length) return { assertions, others: inC, causes: inC, explainsAll: true, isCertain: true };

  // After a module has failed to load, whatever the test does next follows from that.
  const loadFailure = failed.findIndex((item) => loadFailures.has(item));
  const told = loadFailure >= 0 || isUnfinished(test) ? undefined : abnormalExit(subject, stderr);
  const endings = told && look ? endingSeen(told, test, look) : told ? [told] : [];
  const [ending] = endings;
  const others = [...unfinished, ...endings];
  const isUnexplained =
    failed.length > 0 &&
    loadFailure < 0 &&
    ending?.code !== "test-died" &&
    !failed.some((item) => item.code.startsWith("perl-") && isError(item));
  const printed = isUnexplained ? (printedError(loose, subject) ?? loggedError(look, subject)) : undefined;
  const direct = failed.filter((item, index) => loadFailure < 0 || index < loadFailure || loadFailures.has(item));
  const found = foldUnderLoggedError([...(printed ? [printed] : []), ...direct, ...others], stderr);
  const causes = found.flatMap((item) => readInSource(item, sources));

  const isSure = (item: Finding) =>
    judged.has(item) ||
    (item.line !== undefined && (isCompileError(item.message) || !/^(test-|perl-(error|warning))/.test(item.code)));
  return {
    assertions,
    others,
    causes: look?.passed ? causes.map((item) => withRerunResult(item, look)) : causes,
    explainsAll: loadFailure >= 0,
    isCertain: found.every(isSure),
  };
}

function withRerunResult(item: Finding, { passed, hashSeed }: Look): Finding {
  if (item.level !== "error") return item;
  const as = (code: Code, news: string) => ({
    ...finding(code, `${item.message}\n${news}`, { ...item, hint: undefined }),
    cause: item.cause,
  });
  if (passed === "without coverage")
    return { ...item, message: `${item.message}\nIt passed when run again by itself, without Devel::Cover.` };
  if (passed === "without root") return as("fails-as-root", "It fails only as root, and passed as an ordinary user.");
  if (passed === "again")
    return as("unsteady-test", "It passed when run again by itself, so it is flaky, or another test affects it.");
  const seen = `It depends on hash order: it passes each time with one hash seed, and fails each time with ${hashSeed}.`;
  return as("depends-on-hash-order", seen);
}

/** The error of a module that `use_ok` or `require_ok` could not load. */
function loadFailureIn({ lines, mentions }: FailureBlock, sources: SourceMap, home: Place, cwd?: string) {
  const start = lines.findIndex(
    (line, index) => /^\s*Error: /.test(line) && /Tried to (use|require)/.test(lines[index - 1] ?? ""),
  );
  const error = start < 0 ? undefined : fatalError(lines.slice(start).map((line) => line.replace(/^\s*Error: +/, "")));
  if (!error) return undefined;
  const place =
    placeOf(error, sources, home.file, cwd) ?? placeOf({ ...error, mentions }, sources, home.file, cwd) ?? home;
  return withKnownCause(finding("perl-error", sources.plain(error.withContext, cwd), place), sources);
}

function assertionIn(block: FailureBlock, sources: SourceMap, home: Place, cwd?: string): Finding {
  const own = block.mentions.map(({ file, line }) => sources.locate(file, line, cwd)).find(Boolean) ?? home;
  return finding("test-failed", sources.plain(blockText(block), cwd), own);
}

export function blockFindings(block: FailureBlock, sources: SourceMap, home: Place): Finding[] {
  return [loadFailureIn(block, sources, home) ?? assertionIn(block, sources, home)];
}

/** A failed assertion, with the comments that follow it on STDOUT and the test's own lines just before it. */
interface FailedRow {
  row: Row;
  comments: string[];
  before: string[];
}

function failedRows(test: TestFile): FailedRow[] {
  const failures: FailedRow[] = [];
  let comments: string[] | undefined;
  let before: string[] = [];
  for (const row of test.rows()) {
    if (row.status !== "text") {
      comments = row.status === "fail" && failures.length < LIMITS.failuresPerTestFile ? [] : undefined;
      if (comments) failures.push({ row, comments, before });
      before = [];
    } else if (comments && comments.length < 60 && /^(#| {2}\S)/.test(row.text)) comments.push(row.text);
    else if (/^ +ok\b/.test(row.text)) before = [];
    else if (isOwnLine(row.text)) before = [...before.slice(1 - MOST_LINES_BEFORE), row.text];
  }
  return failures;
}

function failedAssertions({ test, sources, home }: TestSubject, stderr: string[], look?: Look) {
  const matcher = look && new AssertionMatcher(look);
  const [loadFailures, judged] = [new Set<Finding>(), new Set<Finding>()];
  /** `said` is the assertion's own text, and `printed` the test's last lines before it. */
  function explain(item: Finding, said: string[], comments: string[], printed: string[], heading: string) {
    const { findings = [item], warned = [] } = matcher?.explain(item, comments.join("\n"), printed.join("\n")) ?? {};
    // Only the second look knows whether a printed warning came just before this assertion, or long before it.
    const countsWarnings = /\bno\b.*\bwarnings\b/i.test(said[0] ?? "");
    const errors = printed.filter((line) => countsWarnings || isPerlError(perlsOwnWords(line) ?? ""));
    const quotes = said.filter((line) => !EXPECTATION.test(line));
    const isExplained = findings.some((each) => each.code !== "test-failed" && isError(each));
    const cause = isExplained ? undefined : causeAmong([...quotes, ...errors, ...warned], { test, sources });
    const [seen = item, ...besides] = findings;
    const [first = item, ...others] = cause ? [...withCause(seen, cause), ...besides] : findings;
    const unseen = printed.filter((line) => !first.message.includes(sources.plain(line, test.folder)));
    const words = lastWords(unseen, MOST_LINES_BEFORE).replace(/^.{300,}/gm, (line) => shorten(line, 300));
    const told = { ...first, message: [first.message, ...quoted(heading, words, test, sources)].join("\n") };
    const notFound = printed.find(missingCommand);
    return [notFound ? withKnownCause(told, sources, notFound) : told, ...others];
  }
  function describe(block: FailureBlock, comments: string[] = [], before: string[] = []): Finding[] {
    const unloaded = loadFailureIn(block, sources, home, test.folder);
    if (unloaded) {
      const seen = look ? loadSeen(unloaded, look) : unloaded;
      loadFailures.add(seen);
      return [seen];
    }
    const inFile = fileCheckFindings(block, sources, test.folder);
    for (const item of inFile) judged.add(item);
    if (inFile.length) return inFile;
    const item = assertionIn(block, sources, home, test.folder);
    return explain(item, block.lines, comments, [...before, ...block.before], "Before it, the test printed:");
  }
  /** With no test library, nothing tells which lines of STDERR came before the failure. The first failure gets them. */
  function bareFailure({ row: { number, text }, comments, before }: FailedRow): Finding[] {
    const pattern = new RegExp(text ? escapeRegExp(text) : `not ok ${number}\\b`);
    const place = home.file ? sources.findText(pattern, [home.file]) : undefined;
    const message = sources.plain([`not ok ${number}${text && ` - ${text}`}`, ...comments].join("\n"), test.folder);
    const errors = assertions.size + groups.length === 0 ? stderr.slice(-MOST_LINES_BEFORE) : [];
    const item = finding("test-failed", message, place ?? home);
    return explain(item, comments, comments, [...before, ...errors], "The test printed:");
  }

  const groups = innermost(failureBlocks(stderr));
  const assertions = new Map<number, Finding[]>();
  let next = 0;
  for (const failure of failedRows(test)) {
    const { row, comments, before } = failure;
    // Blocks come in the assertions' order, but a child process may have printed some of its own.
    const names = (block?: FailureBlock) => block?.lines.join("\n").includes(row.text.split(/\\?#/)[0]?.trim() ?? "");
    const ahead = groups.slice(next, next + 20).findIndex(({ outer }) => names(outer));
    const group = ahead >= 0 || groups.length === test.counts.failed ? groups[next + Math.max(ahead, 0)] : undefined;
    if (group) next += Math.max(ahead, 0) + 1;
    const blocks = (group?.causes ?? failureBlocks(comments).slice(0, 1)).slice(0, LIMITS.failuresPerTestFile);
    const described = blocks.flatMap((block, index) => describe(block, comments, index ? [] : before));
    assertions.set(row.number, blocks.length ? described : bareFailure(failure));
  }
  const last = groups.at(-1);
  const unfinished = last && !last.outer ? last.causes.slice(0, 10).flatMap((block) => describe(block)) : [];
  return { assertions, unfinished, loadFailures, judged };
}
