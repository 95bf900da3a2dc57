import { expect, test } from "vitest";
import { cpmArguments } from "../../../src/prereqs/installers/cpm.ts";

test("cpm 0.x keeps its own retries, and only version 1 is told to install all", () => {
  const request = { home: "home", platform: {}, seconds: 1 };
  const flags = (version) => cpmArguments(request, version).filter((word) => /retry|final/.test(word));
  expect([flags("0.998003"), flags("v1.1.5")]).toEqual([[], ["--final-install=all"]]);
});
