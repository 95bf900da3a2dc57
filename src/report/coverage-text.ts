// Coverage as plain text: each file's share, and its lines that no test ran.

import { listSome, wrapText } from "../system/text.ts";
import { type FileCoverage, percentOf } from "../testing/coverage.ts";

const MOST_RANGES = 200;

/** Ranges such as "7" and "12-15". A line without a statement does not break one. */
export function uncoveredRanges({ statements }: Pick<FileCoverage, "statements">): string[] {
  const missed = new Set(statements.flatMap(({ line, hits }) => (hits ? [] : line)));
  const lines = [...new Set(statements.map(({ line }) => line))].sort((a, b) => a - b);
  const ranges: [number, number][] = [];
  for (const [index, line] of lines.entries()) {
    const open = missed.has(lines[index - 1] ?? 0) && ranges.at(-1);
    if (missed.has(line) && open) open[1] = line;
    else if (missed.has(line)) ranges.push([line, line]);
  }
  return ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}

export function coverageText(files: FileCoverage[], pathOf: (file: string) => string): string[] {
  const width = Math.min(40, Math.max(...files.map(({ file }) => pathOf(file).length)));
  const row = (file: string, share: string, lines: string) =>
    `${file.padEnd(width)} ${share.padStart(6)}  ${wrapText(lines, " ".repeat(width + 9)).trimStart()}`.trimEnd();
  const rows = files.map((item) =>
    row(pathOf(item.file), `${percentOf(item.statements)}%`, listSome(uncoveredRanges(item), MOST_RANGES)),
  );
  return rows.length ? [row("File", "Ran", "Lines that no test ran"), ...rows, ""] : [];
}
