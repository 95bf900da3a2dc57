import fs from "node:fs";
import { expect, test } from "vitest";
import { findingsOf } from "../../src/findings/thrown.ts";
import { folderWith } from "../support/releasing.js";

test("an operation that the system refuses is not taken for a bug", async () => {
  const error = await fs.promises.readFile("/dev/null/file").catch((thrown) => thrown);
  expect(findingsOf(error)).toMatchObject([{ code: "system-error", message: expect.stringContaining("ENOTDIR") }]);
});

test("a bug leaves its stack in a file, and not in the message", () => {
  const folder = folderWith();
  const details = `${folder}/internal-error.txt`;
  expect(findingsOf(new TypeError("odd"), folder)).toMatchObject([
    { code: "internal-error", message: `odd\nDetails are in ${details}` },
  ]);
  expect(fs.readFileSync(details, "utf8")).toContain("thrown.test.js");
});
