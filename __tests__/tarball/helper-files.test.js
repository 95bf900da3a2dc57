import { expect, test } from "vitest";
import { findGiven } from "../../src/tarball/find-given.ts";
import { helperFiles } from "../../src/tarball/helper-files.ts";
import { folderWith } from "../support/releasing.js";

const UNTRACKED = { "tools/make.js": "", "tools/node_modules/a/a.js": "", "node_modules/b/b.js": "" };

test.each([
  ["no_index => { directory => ['node_modules', 'tools'] }", ["tools/make.js"]],
  ["system 'node node_modules/b/b.js'", ["node_modules/b/b.js"]],
])("node_modules is copied only for a script that uses something in it: %s", (script, expected) => {
  const dir = folderWith({ ...UNTRACKED, "Makefile.PL": script });
  const builder = { script: { file: "Makefile.PL", product: "Makefile" } };
  expect(helperFiles({ dir, files: ["Makefile.PL"] }, { builder, buildDir: { dir }, name: "A" })).toEqual(expected);
});

test("a glob for a tarball does not look in node_modules", () => {
  const dir = folderWith({ "out/A-1.tar.gz": "", "web/node_modules/b/b.tar.gz": "" });
  expect(findGiven("**/*.tar.gz", dir, {})).toBe(`${dir}/out/A-1.tar.gz`);
});
