import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { CODES } from "../src/findings/codes.ts";
import { walk } from "../src/system/files.ts";
import { ROOT } from "./support/step.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const below = (folder) => walk(path.join(ROOT, folder)).map((file) => `${folder}/${file}`);
const PAGES = ["README.md", ...below("docs")];

test("every link between the pages leads to a file", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:|#)([^)#]+)/g)].map(([, link]) => path.join(ROOT, path.dirname(page), link)),
  );
  expect(links.length).toBeGreaterThan(8);
  expect(links.filter((file) => !fs.existsSync(file))).toEqual([]);
});

test("the bundle carries its libraries' licences", () => {
  expect(
    read("dist/licenses.txt").match(/^(@actions\/cache|@actions\/core|semver|tar|undici) \d/gm).length,
  ).toBeGreaterThanOrEqual(5);
});

test("each finding code says what to do, and some test names it", () => {
  const tests = below("__tests__").map(read).join("\n");
  const codes = Object.entries(CODES);
  expect(codes.filter(([, { hint, advice }]) => !hint === !advice).map(([code]) => code)).toEqual([]);
  expect(codes.map(([code]) => code).filter((code) => !new RegExp(`[^\\w-]${code}[^\\w-]`).test(tests))).toEqual([]);
});

test("no two types share a name", () => {
  const names = below("src").flatMap((file) =>
    [...read(file).matchAll(/^(?:export )?(?:interface|type|class) (\w+)/gm)].map(([, name]) => name),
  );
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("each folder of tests has the name of a folder of src/", () => {
  const folders = new Set(below("__tests__").flatMap((file) => (file.endsWith(".test.js") ? path.dirname(file) : [])));
  expect([...folders].filter((folder) => !fs.existsSync(path.join(ROOT, folder.replace("__tests__", "src"))))).toEqual(
    [],
  );
});
