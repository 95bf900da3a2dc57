import { expect, test } from "vitest";
import { findGiven } from "../../src/tarball/find-given.ts";
import { helperFiles } from "../../src/tarball/helper-files.ts";
import { folderWith } from "../support/releasing.js";

const UNTRACKED = { "tools/make.js": "", "tools/node_modules/a/a.js": "", "node_modules/b/b.js": "" };

test("a folder that the configure script names is copied without its node_modules", () => {
  const script = "no_index => { directory => ['node_modules', 'tools'] }";
  const dir = folderWith({ ...UNTRACKED, "Makefile.PL": script });
  const builder = { script: { file: "Makefile.PL", product: "Makefile" } };
  expect(helperFiles({ dir, files: ["Makefile.PL"] }, { builder, buildDir: { dir }, name: "A" })).toEqual([
    "tools/make.js",
  ]);
});

test("a glob for a tarball does not look in node_modules", () => {
  const dir = folderWith({ "out/A-1.tar.gz": "", "web/node_modules/b/b.tar.gz": "" });
  expect(findGiven("**/*.tar.gz", dir, {})).toBe(`${dir}/out/A-1.tar.gz`);
});
