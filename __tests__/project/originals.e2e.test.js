import { expect } from "vitest";
import { makefile, tally } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { git } from "../support/world.js";

story("a tracked file that the build rewrites is put back", async ({ job, workspace }) => {
  const run = await job(
    tally({ README: "mine\n", "Makefile.PL": `${makefile()}open my $out, '>', 'README'; print $out 'made';\n` }),
    QUICK,
  );
  expect([run.code, git(workspace, "status", "--short", "-uno")]).toEqual([0, ""]);
});
