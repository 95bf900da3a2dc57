// The layers of docs/architecture.md are what Biome enforces.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { walk } from "../src/system/files.ts";
import { plant } from "./support/perl.js";
import { ROOT } from "./support/step.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const picture = /```layers\n([\s\S]*?)```/.exec(read("docs/architecture.md"))[1];
const ROWS = picture
  .trim()
  .split("\n")
  .map((row) => row.split("│")[0].match(/[\w-]+(?=\/)/g) ?? []);
const FOLDERS = ROWS.flat();

/** The rules that each of `files` breaks, in a project with our configuration. */
function brokenRules(files) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-layers-"));
  onTestFinished(() => fs.rmSync(dir, { recursive: true }));
  plant(dir, { ...files, "biome.json": read("biome.json") });
  const args = ["lint", "--vcs-enabled=false", "--reporter=github", "--max-diagnostics=none", "src"];
  const { stdout } = spawnSync(path.join(ROOT, "node_modules/.bin/biome"), args, { cwd: dir, encoding: "utf8" });
  return [...stdout.matchAll(/^::error title=\S*\/(\w+),file=(?:.*?\/)?(src\/[^,]*)/gm)]
    .map(([, rule, file]) => `${rule} ${file}`)
    .sort();
}

test("the picture has every folder of src/", () => {
  const folders = fs.readdirSync(path.join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(FOLDERS.toSorted()).toEqual(folders);
});

test("a type from the same row or a higher one is refused, and one from below is not", () => {
  const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));
  const pairs = FOLDERS.flatMap((from) => FOLDERS.filter((to) => to !== from).map((to) => [from, to]));
  const files = Object.fromEntries([
    ...FOLDERS.map((folder) => [`src/${folder}/type.ts`, "export type T = 1;"]),
    ...pairs.map(([from, to]) => [
      `src/${from}/${to}.ts`,
      `import type { T } from "../${to}/type.ts"; export type U = T;`,
    ]),
  ]);
  const upward = pairs.filter(([from, to]) => rowOf(to) <= rowOf(from));
  expect(brokenRules(files)).toEqual(upward.map(([from, to]) => `noRestrictedImports src/${from}/${to}.ts`).sort());
});

test("a cycle of types within a folder is refused", () => {
  const importing = (other) => `import type { T as U } from "./${other}.ts"; export type T = U[];`;
  expect(brokenRules({ "src/perl/a.ts": importing("b"), "src/perl/b.ts": importing("a") })).toEqual([
    "noImportCycles src/perl/a.ts",
    "noImportCycles src/perl/b.ts",
  ]);
});

test("each source file opens with its job", () => {
  const files = walk(path.join(ROOT, "src")).filter((file) => file.endsWith(".ts"));
  expect(files.filter((file) => !/^(#!.*\n)?\/\/ \S.*\n/.test(read(`src/${file}`)))).toEqual([]);
});
