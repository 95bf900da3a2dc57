import { expect, test } from "vitest";
import { isTrial, stemFor, versionTags } from "../../src/project/trial.ts";

test.each([
  ["A-1.02", false],
  ["A-1.02_01", true],
  ["A-v1.2.3_4", true],
  ["A-1.02-TRIAL", true],
  ["A-1.02-TRIAL12", true],
  ["A-1.02-trial", false],
  ["A-TRIAL-1.02", false],
  ["A_B-20260202_1", false],
])("PAUSE takes %s for a trial: %s", (stem, expected) => expect(isTrial(stem)).toBe(expected));

test("a tag gives its name, version and trial, and the furthest along comes first", () => {
  expect(versionTags(["nightly", "v1.02-TRIAL", "A-B-1.02-TRIAL2", "1.02", "v1.02-rc1"])).toEqual([
    { tag: "1.02", version: "1.02" },
    { tag: "A-B-1.02-TRIAL2", name: "A-B", version: "1.02", trial: "-TRIAL2" },
    { tag: "v1.02-TRIAL", version: "v1.02", trial: "-TRIAL" },
  ]);
});

test.each([
  ["1.02", undefined, undefined, "A-1.02"],
  ["1.02", "stable", "-TRIAL", "A-1.02"],
  ["1.02", "testing", undefined, "A-1.02-TRIAL"],
  ["1.02", "unstable", "-TRIAL3", "A-1.02-TRIAL3"],
  ["1.02_01", "testing", "-TRIAL", "A-1.02_01"],
  ["1.02-TRIAL", "testing", "-TRIAL", "A-1.02-TRIAL"],
  ["7_01", "testing", undefined, "A-7_01-TRIAL"],
])("version %s, status %s and a tag with %s make %s", (version, status, trial, stem) => {
  expect(stemFor("A", version, status, { trial })).toBe(stem);
});
