import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { selectTests } from "../../src/testing/selection.ts";
import { plant } from "../support/perl.js";

test("folders and globs pass over node_modules at any depth, and keep t/local", () => {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "selection-"));
  onTestFinished(() => fs.rmSync(dir, { recursive: true }));
  plant(dir, { "t/local/a.t": "", "t/web/node_modules/b.t": "", "local/c.t": "", "blib/d.t": "" });
  for (const item of ["t", "t/**/*.t", "**/*.t"]) expect(selectTests([item], dir)).toEqual(["t/local/a.t"]);
});
