import { expect, test } from "vitest";
import { pinnedFor } from "../../../src/prereqs/installers/pinned.ts";

test("the pinned cpm is the newest that the Perl runs, within the range", () => {
  expect([pinnedFor("5.36.0"), pinnedFor("5.22.4"), pinnedFor("5.36.0", "<1")].map(([{ tag }]) => tag)).toEqual([
    "v1.1.5",
    "0.998003",
    "0.998003",
  ]);
  expect(() => pinnedFor("5.10.1", "1")).toThrow("matches no pinned cpm");
});
