// Maps a line of a generated file to the line of its source.

import { diffArrays } from "diff";

/**
 * The line of `source` that became `line` of `built`, where a tool has added or changed lines. `exact` is false
 * when the tool wrote that line, and the answer is only the nearest one.
 */
export function sourceLine(source: string, built: string, line: number): { line: number; exact: boolean } {
  if (source === built || !built) return { line, exact: true };
  const [sourceRows = [], builtRows = []] = [source, built].map((text) => text.split("\n").map((row) => row.trim()));
  const clamp = (number: number) => Math.max(1, Math.min(number, sourceRows.length));
  let [inSource, inBuilt, replaced] = [0, 0, 0];
  for (const { added, removed, count } of diffArrays(sourceRows, builtRows, { timeout: 2000 }) ?? []) {
    if (!removed && line <= inBuilt + count) {
      const offset = line - inBuilt;
      return added
        ? { line: clamp(inSource - replaced + Math.min(offset, replaced)), exact: false }
        : { line: inSource + offset, exact: true };
    }
    if (!added) inSource += count;
    if (!removed) inBuilt += count;
    replaced = removed ? count : 0;
  }
  return { line: clamp(line), exact: false };
}

/** The line of an .xs file behind `line` of the C that xsubpp made from it: the XSUB's own, for glue code. */
export function xsLine(xs: string, c: string, line: number): number | undefined {
  const rows = c.split("\n").slice(0, line);
  const xsub = rows.findLast((row) => /^XS\w*\(XS_/.test(row)) ?? "";
  const declares = (row: string) => {
    const name = /^(?:[\w *]*[ *])?(\w+)\s*\(/.exec(row)?.[1];
    return name !== undefined && !row.startsWith(" ") && xsub.includes(`_${name})`);
  };
  const xsRows = xs.split("\n");
  const module = xsRows.findIndex((row) => /^MODULE\s*=/.test(row));
  return xsRows.findIndex((row, index) => index > module && declares(row)) + 1 || undefined;
}
