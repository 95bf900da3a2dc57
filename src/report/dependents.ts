// What the report and the summary say of the dependents.

import type { DependentResult, DependentStatus } from "../reruns/dependents/verdict.ts";
import { folded, MARKS, table } from "./html.ts";

export type { DependentResult };

const WORDS: Record<DependentStatus, string> = {
  passed: `${MARKS.passed} passed`,
  broken: `${MARKS.error} broken by this change`,
  "already-broken": `${MARKS.notice} broken before`,
  "not-tested": `${MARKS.warning} not tested`,
};

/** `text` makes any words safe to show. */
export function dependentsBlock(dependents: DependentResult[], text: (value: string) => string): string {
  const passed = dependents.filter(({ status }) => status === "passed").length;
  const cells = ({ module, release = "", status, tests, reason = "" }: DependentResult) => [
    `<code>${text(module)}</code>`,
    text(release),
    WORDS[status],
    tests ?? "",
    text(reason),
  ];
  const rows = table(["Module", "Release", "Result", "Tests", "Why"], dependents, cells);
  return folded(passed ? `Dependents: ${passed} of ${dependents.length} passed` : "Dependents", rows, true);
}
