import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { aimAt, operandKind } from "../../src/commands/target.ts";
import { parseFlags } from "../../src/options/flags.ts";
import { plant } from "../support/perl.js";

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-target-")));
afterAll(() => fs.rmSync(root, { recursive: true }));
const FILES = `Makefile.PL repo/.git/HEAD repo/docs/a.md repo/app/cpanfile repo/app/t/a.t repo/app/lib/A.pm
  repo/clean/Build.PL repo/sum/Makefile.PL repo/sum/lib/Demo/Sum.pm repo/sum/t/sum.t repo/sum/t/unit/add.t
  repo/sum/t/fixture/Makefile.PL repo/sum/t/fixture/x.t repo/sum/xt/cpanfile repo/sum/xt/deep/pod.t repo/sum/Old-1.0.tar.gz`;
plant(root, Object.fromEntries(FILES.split(/\s+/).map((file) => [file, ""])));

/** "folder: tests (distcheck)", or the sub-command. */
function aim(from, line) {
  const cwd = path.join(root, "repo", from);
  const { inputs, tests, command } = parseFlags(line.split(" ").filter(Boolean), {}, operandKind(cwd));
  const aimed = aimAt(inputs, tests, cwd);
  const dir = path.relative(path.join(root, "repo"), aimed["working-directory"]) || ".";
  return [command, dir, aimed.tests?.trim().replaceAll("\n", " "), aimed.distcheck].filter(Boolean).join(" | ");
}

test.each([
  ["sum", "", "sum"],
  ["sum/lib/Demo", "", "sum"],
  ["sum/xt/deep", "", "sum"],
  ["app/lib", "", "app"],
  ["docs", "", "docs"], // The search ends at the repository's root.
  ["", "sum", "sum"],
  ["sum", "lib", "sum/lib"],
  ["sum", "t/sum.t", "sum | t/sum.t | false"],
  ["sum", "t/sum.t:12", "sum | t/sum.t | false"],
  ["sum", "test t/sum.t", "test | sum | t/sum.t | false"],
  ["sum", "t/sum.t --distcheck", "sum | t/sum.t | true"],
  ["sum", "--tests t/sum.t", "sum | t/sum.t"],
  ["sum", "t/unit xt/deep", "sum | t/unit xt/deep | false"],
  ["sum", "t/fixture/x.t", "sum | t/fixture/x.t | false"],
  ["sum/t", "sum.t unit/*.t", "sum | t/sum.t t/unit/*.t | false"],
  ["sum/lib/Demo", "../../t/sum.t t/unit/add.t", "sum | t/sum.t t/unit/add.t | false"],
  ["", "sum/t/sum.t", "sum | t/sum.t | false"],
  ["", "sum t/sum.t", "sum | t/sum.t | false"],
  ["sum/t", "clean", "clean | sum"],
  ["", "clean", "clean"],
])("in %j, %j means %j", (from, line, meaning) => {
  expect(aim(from, line)).toBe(meaning);
});

test.each([
  ["sum", "t/smu.t", "There is no test file t/smu.t. Did you mean t/sum.t?"],
  ["sum", "help", "Did you mean dist-build --help?"],
  ["sum", "claen", "Did you mean dist-build clean?"],
  ["sum", "Old-1.0.tar.gz", "neither a folder nor a test file"],
  ["", "sum/t/sum.t app/t/a.t", "app/t/a.t is not in the distribution"],
])("in %j, %j is refused", (from, line, message) => {
  expect(() => aim(from, line)).toThrow(message);
});
