// Adds up the coverage of shards, to what one run of all the tests would have measured.

import { groupBy } from "../findings/finding.ts";
import type { FileCoverage } from "../testing/coverage.ts";

/** A line may have several statements or branches. They are told apart by their order, which every shard has alike. */
function addPoints<Point extends { line: number; hits: number }>(shards: Point[][]): Point[] {
  const sums = new Map<string, Point>();
  for (const points of shards)
    for (const [line, onLine] of groupBy(points, (point) => point.line))
      for (const [index, point] of onLine.entries()) {
        const key = `${line} ${index}`;
        sums.set(key, { ...point, hits: point.hits + (sums.get(key)?.hits ?? 0) });
      }
  return [...sums.values()];
}

export function addCoverage(shards: FileCoverage[][]): FileCoverage[] {
  const files = [...groupBy(shards.flat(), ({ file }) => file).values()].map((parts): FileCoverage => {
    // The count of a file that a shard did not load is only an estimate.
    const measured = parts.filter(({ unloaded }) => !unloaded);
    const [first] = measured;
    if (!first) return parts[0];
    return {
      ...first,
      statements: addPoints(measured.map(({ statements }) => statements)),
      branches: addPoints(measured.map(({ branches }) => branches)),
      subs: addPoints(measured.map(({ subs }) => subs)),
    };
  });
  return files.sort((a, b) => (a.file < b.file ? -1 : 1));
}
