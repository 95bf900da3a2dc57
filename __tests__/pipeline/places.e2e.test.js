import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { dotT, inFolder, makefile, tally } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";

const FAILING = inFolder("main/perl", tally({ "t/bad.t": dotT("fail;") }));
const INPUTS = { ...QUICK, "working-directory": "main/perl" };

story("under checkout's path, annotations and links start at the repository", async ({ checkout, step, workspace }) => {
  checkout(FAILING);
  fs.rmSync(path.join(workspace, ".git"), { recursive: true });
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
  ])
    git(path.join(workspace, "main"), ...args);
  const run = await step(INPUTS);
  expect([run.annotations.map(({ file }) => file), run.found]).toEqual([
    ["perl/t/bad.t"],
    ["error test-failed main/perl/t/bad.t:2"],
  ]);
  expect(run.summary).toContain("/kit/tally/blob/c0ffee/perl/t/bad.t#L2");
});

story("a repository within the workspace's own keeps its folder in the path", async ({ checkout, step, workspace }) => {
  checkout(FAILING);
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
  ])
    git(path.join(workspace, "main"), ...args);
  expect((await step(INPUTS)).annotations.map(({ file }) => file)).toEqual(["main/perl/t/bad.t"]);
});

story("a fault in a META.json that the repository lacks is shown on the script that wrote it", async ({ job }) => {
  const spoil = String.raw`sub MY::postamble { "distdir : spoil\nspoil : distmeta\n\techo '{ broken' > Text-Tally-0.31/META.json\n" }`;
  const run = await job(tally({ "Makefile.PL": `${spoil}\n${makefile()}` }), { distcheck: "manifest", test: false });
  expect([run.found, run.said("unreadable-file")]).toEqual([
    ["error unreadable-file Makefile.PL"],
    expect.stringMatching(/^META\.json is not valid/),
  ]);
});
