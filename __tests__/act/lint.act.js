// Our workflows, those that `init` writes and those in the manual, as actionlint and zizmor read them.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { workflowFromInit } from "../commands/init/written.js";
import { folderWith } from "../support/releasing.js";
import { launch, ROOT } from "../support/step.js";
import { examplesIn, read } from "./act.js";

const namesIn = (folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => `${folder}/${name}`);
const REUSABLE = read(".github/workflows/dist.yml");
const FROM_INIT = await Promise.all(
  [false, true].flatMap((isSpelledOut) =>
    [true, false].map((hasTarball) => workflowFromInit({ folder: "perl", hasTarball, isSpelledOut })),
  ),
);
const IN_MANUAL = ["README.md", ...namesIn("docs").filter((name) => name.endsWith(".md"))]
  .flatMap(examplesIn)
  .flatMap((example) => (example.jobs ? stringify(example) : []));

/** Jobs with no secrets name actions by tag. Whether the release job has an environment is the user's choice. */
const BY_CHOICE = ["unpinned-uses", "secrets-outside-env"];

/** Runs `command` in a folder that has these workflows. */
function check([command, ...args], workflows) {
  const files = Object.fromEntries(workflows.map((text, index) => [`${index}.yml`, text]));
  return launch(command, [...args, ...Object.keys(files)], { cwd: folderWith(files) });
}

test("actionlint accepts every workflow", async () => {
  const ours = await launch("actionlint", namesIn(".github/workflows"), { cwd: ROOT });
  const others = await check(["actionlint"], [...FROM_INIT, ...IN_MANUAL]);
  expect([ours.log, ours.code, others.log, others.code]).toEqual(["", 0, "", 0]);
});

test("zizmor finds no fault in the workflows that users run", async () => {
  const { stdout, stderr } = await check(
    ["zizmor", "--offline", "--strict-collection", "--format=json"],
    [REUSABLE, ...FROM_INIT],
  );
  expect(stdout, stderr).not.toBe("");
  expect(
    JSON.parse(stdout)
      .filter(({ ident }) => !BY_CHOICE.includes(ident))
      .map(({ ident, locations }) => `${ident}: ${locations[0].concrete.feature}`),
  ).toEqual([]);
});

test.each([[["actionlint"]], [["zizmor", "--offline", "--strict-collection", "--no-exit-codes"]]])(
  "%s refuses a form of `uses` that it does not know",
  async (command) => {
    expect((await check(command, [REUSABLE])).code).toBe(0);
    expect((await check(command, [REUSABLE.replace(/org\/dist-build@\S+/, "dist-build")])).code).not.toBe(0);
  },
);
