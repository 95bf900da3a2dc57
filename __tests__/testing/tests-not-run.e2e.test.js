import { expect } from "vitest";
import { dotT, tally } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";

story("tests that never run are named, and fixtures are not", async ({ job }) => {
  const unrun = Object.fromEntries(
    ["t/unit/a.t", "lib/Text/t/b.t", "t/data/c.t", "t/cases/d.t"].map((file) => [file, dotT("pass;")]),
  );
  const run = await job(tally({ ...unrun, "t/runs.t": dotT("ok -d 't/cases';") }), QUICK);
  expect([run.code, run.found]).toEqual([0, ["warning tests-not-run lib/Text/t/b.t"]]);
  expect(run.said("tests-not-run")).toMatch(/^2 test files[\s\S]*TESTS => 'lib\/Text\/t\/\*.t t\/\*.t t\/unit\/\*.t'/);
});
