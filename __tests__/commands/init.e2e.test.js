import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";
import { inFolder, makefile, tally } from "../support/perl.js";
import { QUICK, story } from "../support/test.js";
import { isDistBuild, problemsIn } from "../support/workflows.js";

const DIST = inFolder("perl dist", tally({ "Makefile.PL": makefile("MIN_PERL_VERSION => '5.024001'") }));
const FILE = ".github/workflows/dist-build-perl-dist.yml";

story("init writes a few lines that call the workflow, once", async ({ checkout, cli, step, workspace }) => {
  checkout(DIST);
  const { code, stdout } = await cli(["init", "perl dist"]);
  const file = path.join(workspace, FILE);
  const workflow = fs.readFileSync(file, "utf8");
  expect([code, await problemsIn(workflow), workflow.split("\n").length < 35]).toEqual([0, [], true]);
  expect(parse(workflow).jobs.dist.with).toEqual({ "working-directory": "perl dist", release: "github, pause" });

  const { include } = JSON.parse(
    (await step({ ...QUICK, test: false, "working-directory": "perl dist" })).outputs.matrix,
  );
  expect([/from Perl ([\d.]+)/.exec(stdout)[1], include[0].perl, include.at(-1).os]).toEqual([
    "5.24",
    "5.24",
    "windows-latest",
  ]);
  fs.writeFileSync(file, "mine");
  expect([(await cli(["init", "perl dist"])).code, fs.readFileSync(file, "utf8")]).toEqual([2, "mine"]);
});

story("init --spelled-out writes the jobs of the reusable workflow", async ({ checkout, cli, workspace }) => {
  checkout(DIST);
  await cli(["init", "perl dist", "--spelled-out"]);
  const workflow = fs.readFileSync(path.join(workspace, FILE), "utf8");
  const { jobs } = parse(workflow);
  expect([await problemsIn(workflow), Object.keys(jobs)]).toEqual([
    [],
    ["plan", "build", "test", "summary", "release"],
  ]);
  expect(
    [jobs.build, jobs.test, jobs.release].map(({ steps }) => steps.find(isDistBuild).with["working-directory"]),
  ).toEqual(Array(3).fill("perl dist"));
});

story(
  "at the root of several distributions a run names them, and init reads them without running them",
  async (world) => {
    const trap = `open my $mark, '>', '${world.root}/ran';\n`;
    const one = (folder) => inFolder(folder, tally({ "Makefile.PL": trap + makefile() }));
    world.checkout({ ...one("perl/a"), ...one("perl/b") });
    const plain = await world.cli([]);
    expect([plain.code, plain.stdout + plain.stderr]).toEqual([2, expect.stringContaining("perl/a, perl/b")]);
    const workflows = path.join(world.workspace, ".github/workflows");
    expect([(await world.cli(["init", "--dry-run"])).code, fs.existsSync(workflows)]).toEqual([0, false]);
    expect((await world.cli(["init", "--no-cache"])).code).toBe(0);
    expect([fs.readdirSync(workflows), fs.existsSync(path.join(world.root, "ran"))]).toEqual([
      ["dist-build-perl-a.yml", "dist-build-perl-b.yml"],
      false,
    ]);
    expect(
      parse(fs.readFileSync(path.join(workflows, "dist-build-perl-a.yml"), "utf8")).jobs.dist.with.cache,
    ).toContain("false");
  },
);
