// Which of the lines that the change added did the tests run?

import { type Finding, finding, groupBy } from "../../findings/finding.ts";
import { type DiffEdit, isInChange } from "./edits.ts";

interface MeasuredFile {
  file: string;
  statements: { line: number; hits: number }[];
}

/** The statements on the change's lines, and a notice for each run of such lines on which none ran. */
export function coverageOfChange(files: MeasuredFile[], edits: DiffEdit[]) {
  const editsByFile = groupBy(edits, ({ file }) => file);
  const statements: MeasuredFile["statements"] = [];
  const findings: Finding[] = [];
  for (const { file, statements: all } of files) {
    const own = editsByFile.get(file) ?? [];
    const runs: { first: number; last: number }[] = [];
    let isOpen = false;
    for (const [line, points] of [...groupBy(all, ({ line }) => line)].sort(([a], [b]) => a - b)) {
      const isAdded = isInChange(own, file, line);
      if (isAdded) statements.push(...points);
      const isMissed = isAdded && points.every(({ hits }) => hits === 0);
      if (isMissed) runs.push({ first: (isOpen && runs.pop()?.first) || line, last: line });
      isOpen = isMissed;
    }
    for (const { first, last } of runs) {
      const lines = first === last ? "this line" : `lines ${first} to ${last}`;
      findings.push(finding("not-covered", `No test ran ${lines} of the change.`, { file, line: first }));
    }
  }
  return { statements, findings };
}
