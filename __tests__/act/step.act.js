// The README's step, under act.
import { expect } from "vitest";
import { dotT, tally, tallyNeeding } from "../support/perl.js";
import { story } from "../support/test.js";
import { act, examplesIn } from "./act.js";

const [checkout, distBuild] = examplesIn("README.md")[0];
const workflowOf = (...steps) => ({ on: "push", jobs: { dist: { "runs-on": "ubuntu-latest", steps } } });

story("the README's step passes a healthy distribution", async (world) => {
  const run = await act(world, workflowOf(checkout, distBuild), tally());
  expect([run.code, run.jobs, run.annotations], run.log).toEqual([0, ["dist success"], []]);
  expect(run.outputs("dist", "tarball")).toEqual([expect.stringMatching(/\/Text-Tally-0\.31\.tar\.gz$/)]);
});

story("the README's step fails the job for a failing test, and annotates its line", async (world) => {
  const later = { run: "echo the $((1 + 1))nd step ran" };
  const run = await act(world, workflowOf(checkout, distBuild, later), tally({ "t/bad.t": dotT("is 1, 2;") }));
  expect([run.code, run.jobs, run.annotations], run.log).toEqual([1, ["dist failure"], ["error t/bad.t:2"]]);
  expect(run.log).not.toContain("the 2nd step ran");
});

story(
  "a second run takes the prerequisites from act's cache, and a later step can run their scripts",
  async (world) => {
    const step = { ...distBuild, with: { mirror: world.cpan.url } };
    const workflow = workflowOf(checkout, step, { run: "wrench" });
    const files = tallyNeeding(["Kit::Frame", "Kit::Wrench"]);
    for (const [cacheHit, fetched] of [
      ["false", ["Kit-Base-1.5", "Kit-Frame-2.0", "Kit-Wrench-1.0"]],
      ["true", []],
    ]) {
      const run = await act(world, workflow, files);
      expect([run.code, run.annotations, run.outputs("dist", "cache-hit"), run.fetched], run.log).toEqual([
        0,
        [],
        [cacheHit],
        fetched,
      ]);
      expect(run.log).toContain("wrench 3.2.1");
    }
  },
);
