import { expect, test } from "vitest";
import { lastRelease } from "../../src/checks/version-decrease.ts";

test.each([
  ["1.100 2026-03-01|1.99 2026-01-01", "1.100", "1.99"],
  ["1.100|1.99|1.98", "1.100", "1.99"],
  ["1.03 2026-03-01|1.02 2026-01-01", "1.02", "1.03"],
  ["1.03 Not released yet|1.02 2026-01-01|1.01 2025-01-01", "1.02", "1.01"],
  ["1.03|1.02 2026-01-01|1.01 2025-01-01", "1.02", "1.01"],
  ["1.03|1.02|1.01", "1.02", "1.01"],
  ["1.02 2026-03-01|1.02_01 2026-02-01|1.03-TRIAL 2026-01-15|1.01 2026-01-01", "1.02", "1.01"],
  ["0.9 2024-01-01|1.0 2025-01-01|1.1 2026-01-01", "1.1", "1.0"],
  ["0.9|1.0|1.1", "1.1", "1.0"],
  ["1.02 2026-03-01|2026.01.01 in 2026", "1.02", undefined],
])("of %s, the release before %s is %s", (rows, version, expected) => {
  const headings = rows.split("|").map((row) => ({ row, version: /^[\d._]+/.exec(row)[0] }));
  expect(lastRelease(headings, version)?.version).toBe(expected);
});
