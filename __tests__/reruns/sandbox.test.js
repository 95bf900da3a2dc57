import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { firstTestStart, freshCopy } from "../../src/reruns/fresh-copy.ts";

test("with no records, what was built just before the test command is copied, and what a test left is not", async () => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-test-"));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const dir = path.join(root, "Kit");
  fs.mkdirSync(dir);
  fs.writeFileSync(path.join(dir, "built"), "");
  const started = fs.statSync(path.join(dir, "built")).ctimeMs + 2;
  await sleep(30);
  fs.writeFileSync(path.join(dir, "litter"), "");

  const since = firstTestStart({ started, files: [{ name: "t/a.t" }] });
  expect(fs.readdirSync(freshCopy({ dir, since, files: [] }, path.join(root, "copy")))).toEqual(["built"]);
});

test("with records, the earliest file's start counts", () => {
  expect(firstTestStart({ started: 1000, files: [{ started: 1300 }, { started: 1200 }] })).toBe(1200);
});
