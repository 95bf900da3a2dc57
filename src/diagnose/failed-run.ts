// Explains a failed run of tests, file by file, with one finding for each cause.

import type { Finding } from "../findings/finding.ts";
import { finding, groupBy, isError, placeText } from "../findings/finding.ts";
import { LIMITS } from "../system/limits.ts";
import type { Outcome } from "../system/runner.ts";
import { count } from "../system/text.ts";
import { failureBlocks, innermost } from "./assertions.ts";
import { diagnoseCommand, timeoutFinding } from "./failed-command.ts";
import type { Diagnosis } from "./failed-test.ts";
import { blockFindings, diagnoseTest } from "./failed-test.ts";
import type { Look } from "./look.ts";
import { hangFinding } from "./look-endings.ts";
import type { SourceMap } from "./source-map.ts";
import type { TestFile } from "./test-file.ts";
import { hasProblems, isUnfinished } from "./test-file.ts";

/** One command that ran tests and failed. It has no outcome if the run was cancelled. */
export interface FailedCommand {
  outcome?: Outcome;
  files: TestFile[];
}

export interface Explanation {
  diagnoses: Map<TestFile, Diagnosis>;
  /** Why it failed; empty when it passed. */
  findings: Finding[];
}

type Seen = Finding & { seenBy?: string };

/** `looks` has what a second run showed of some of the files. */
export function explainFailures(
  attempts: FailedCommand[],
  sources: SourceMap,
  looks?: Map<TestFile, Look>,
): Explanation {
  const diagnoses = new Map<TestFile, Diagnosis>();
  const findings = attempts.flatMap(({ outcome, files }): Seen[] => {
    const found: Seen[] = [];
    const running = outcome?.timedOut ? files.filter(isUnfinished) : [];
    for (const test of running) found.push(hangFinding(test, outcome?.limit ?? 0, sources, looks?.get(test)));
    if (outcome?.timedOut && running.length === 0) found.push(timeoutFinding(outcome));
    for (const test of files.filter(hasProblems)) {
      const diagnosis = diagnoseTest(test, sources, looks?.get(test));
      // Past the limit, each file still gets one finding.
      const shown = diagnosis.causes.slice(0, Math.max(1, LIMITS.failuresPerRun - found.length));
      if (found.length < LIMITS.failuresPerRun) diagnoses.set(test, diagnosis);
      const more =
        test.counts.failed - Math.max(0, diagnosis.assertions.size - (diagnosis.causes.length - shown.length));
      const message = `${count(more, "more assertion")} failed in ${test.name}.`;
      const hasMore = more > 0 && !diagnosis.explainsAll && found.length < LIMITS.failuresPerRun;
      const rest = hasMore ? [finding("test-failed", message, sources.locate(test.name))] : [];
      found.push(...[...shown, ...rest].map((item) => ({ ...item, seenBy: test.name })));
    }
    return found.length || !outcome ? found : fromLog(outcome, sources);
  });
  return { diagnoses, findings: mergeCauses(findings) };
}

function fromLog(outcome: Outcome, sources: SourceMap): Finding[] {
  const blocks = innermost(failureBlocks(outcome.lines())).flatMap(({ causes }) => causes);
  if (blocks.length === 0) return diagnoseCommand(outcome, sources, "test-failed");
  return blocks.slice(0, LIMITS.failuresPerRun).flatMap((block) => blockFindings(block, sources, {}));
}

/** A key that is equal for the findings of one cause in any test file. Undefined if the cause is in the test file. */
function causeOf({ seenBy, ...item }: Seen): string | undefined {
  const [words] = item.message.split(/\n| at \S+ line \d+/, 1);
  if (item.cause) return `after ${placeText(item.cause)}`;
  const isThrow = item.line && /^(test-(died|exit|signal)|perl-(error|warning))$/.test(item.code);
  if (item.code === "module-not-found" && item.module) return item.module;
  // Each file may be blamed for its own `use` of a module whose import croaks.
  if (item.file === seenBy) return item.code === "test-died" && item.line ? `died ${words}` : undefined;
  // use_ok and a plain `use` meet one compile error under two codes. One line may throw with many wordings.
  return seenBy && `${placeText(item)} ${isThrow ? "" : words}`;
}

/** Merges the findings that have one cause into one finding, which names the test files. */
function mergeCauses(findings: Seen[]): Finding[] {
  const warned = new Set(findings.filter(({ code }) => code === "perl-warning").map(placeText));
  const merged = [...groupBy(findings, (seen) => causeOf(seen) ?? seen).values()].map((group): Finding => {
    const { seenBy: _, ...item } = group.find(isError) ?? group[0];
    const tests = new Set(group.flatMap(({ seenBy }) => (seenBy && seenBy !== item.file ? seenBy : [])));
    const more = group.filter(({ cause }) => cause).length - 1;
    const isWarning = more > 0 && warned.has(placeText(item.cause ?? {}));
    const ending =
      more > 0
        ? `\n${count(more, "more assertion")} failed after the same ${isWarning ? "warning" : "exception"}.`
        : "";
    return { ...item, message: item.message + ending, seenIn: tests.size ? [...tests] : item.seenIn };
  });
  return merged.sort(
    (a, b) => Number(isError(b)) - Number(isError(a)) || (b.seenIn?.length ?? 0) - (a.seenIn?.length ?? 0),
  );
}
