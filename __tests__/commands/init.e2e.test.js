import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { inFolder, makefile, tally } from "../support/perl.js";
import { story } from "../support/test.js";
import { problemsIn } from "../support/workflows.js";

story("init writes a valid workflow from the declared minimum Perl, once", async ({ checkout, cli, workspace }) => {
  checkout(inFolder("perl dist", tally({ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.024001'") })));
  expect((await cli(["init", "perl dist"])).code).toBe(0);
  const file = path.join(workspace, ".github/workflows/dist-build-perl-dist.yml");
  const workflow = fs.readFileSync(file, "utf8");
  expect(await problemsIn(workflow)).toEqual([]);
  expect(workflow.match(/(?<=perl: ")[\d.]+/g)).toEqual(["5.24", "5.26", "5.32", "5.38"]);
  expect(workflow).toMatch(/windows-latest[\s\S]*working-directory: "perl dist"\n +release: github, pause/);
  fs.writeFileSync(file, "mine");
  expect([(await cli(["init", "perl dist"])).code, fs.readFileSync(file, "utf8")]).toEqual([2, "mine"]);
});
