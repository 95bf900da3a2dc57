// Maps a line of a generated file to the line of its source.

import { diffArrays } from "diff";

/** Maps the lines of `built` to those of `source`. A line that a tool added or changed maps to the nearest one. */
export function lineMap(source: string, built: string): (line: number) => number {
  if (source === built || !built) return (line) => line;
  const [sourceRows = [], builtRows = []] = [source, built].map((text) => text.split("\n").map((row) => row.trim()));
  const lines: number[] = [];
  let [inSource, replaced] = [0, 0];
  for (const { added, removed, count } of diffArrays(sourceRows, builtRows, { timeout: 2000 }) ?? []) {
    for (let offset = 1; !removed && offset <= count; offset++)
      lines.push(added ? inSource - replaced + Math.min(offset, replaced) : inSource + offset);
    if (!added) inSource += count;
    replaced = removed ? count : 0;
  }
  return (line) => Math.max(1, Math.min(lines[line - 1] ?? line, sourceRows.length));
}

/** Maps a line of the C code that xsubpp generated to the .xs line that declares its XSUB. */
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
