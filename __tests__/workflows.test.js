import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { walk } from "../src/system/files.ts";
import { ROOT } from "./support/step.js";
import { ACTION, actionProblems, problemsIn } from "./support/workflows.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const below = (folder) => walk(path.join(ROOT, folder)).map((file) => `${folder}/${file}`);
const PAGES = ["README.md", ...below("docs")];

test("action.yml is valid, and the check can tell", () => {
  expect(actionProblems(ACTION)).toEqual([]);
  expect(actionProblems(ACTION.replace("runs:", "walks:"))).not.toEqual([]);
});

test("every workflow, ours or in the docs, is valid and uses inputs that exist", () => {
  const asWorkflow = (yaml) =>
    /^jobs:/m.test(yaml) ? yaml : `on: push\njobs:\n  a:\n    runs-on: x\n    steps:\n${yaml.replace(/^/gm, "      ")}`;
  const samples = PAGES.flatMap((page) =>
    [...read(page).matchAll(/```yaml\n([\s\S]*?)```/g)].map(([, yaml]) => asWorkflow(yaml)),
  );
  expect(samples.length).toBeGreaterThan(3);
  for (const workflow of [...below(".github/workflows").map(read), ...samples])
    expect(problemsIn(workflow), workflow).toEqual([]);
  expect(problemsIn(asWorkflow("- uses: org/dist-build@v1\n  wiht: 1\n  with: { tset: 1 }"))).toHaveLength(2);
});
