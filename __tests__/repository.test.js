import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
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
