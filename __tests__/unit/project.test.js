// What the repository itself must hold to.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scanPerl } from "../../src/perl/source/loads.ts";
import { walk } from "../../src/system/files.ts";
import { ROOT } from "../support/step.js";
import { ACTION, actionProblems, problemsIn } from "../support/workflows.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const below = (folder) => walk(path.join(ROOT, folder)).map((file) => `${folder}/${file}`);
const perl = (...args) => execFileSync("perl", args, { cwd: ROOT, encoding: "utf8" });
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

test("every link between the pages leads to a file", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:|#)([^)#]+)/g)].map(([, link]) => path.join(ROOT, path.dirname(page), link)),
  );
  expect(links.length).toBeGreaterThan(8);
  expect(links.filter((file) => !fs.existsSync(file))).toEqual([]);
});

test.each(below("src/perl/helpers"))("%s needs only Perl 5.8.1 and its core", (file) => {
  expect(
    Number(
      perl("-MPerl::MinimumVersion", "-e", "print Perl::MinimumVersion->new(shift)->minimum_version->numify", file),
    ),
  ).toBeLessThanOrEqual(5.008001);
  // These run only where dist-build has installed them, or under the harness that they extend.
  const supplied = /^(DistBuild::|App::Prove$|Devel::Cover::|TAP::Parser::)/;
  const modules = scanPerl(read(file)).loads.flatMap(({ kind, name, optional }) =>
    kind === "module" && !optional && !supplied.test(name) ? name : [],
  );
  expect(modules).toContain("strict");
  expect(
    perl(
      "-MModule::CoreList",
      "-e",
      "print join ' ', grep !exists $Module::CoreList::version{5.008001}{$_}, @ARGV",
      ...modules,
    ),
  ).toBe("");
});

test("the bundle carries its libraries' licences", () => {
  expect(
    read("dist/licenses.txt").match(/^(@actions\/cache|@actions\/core|semver|tar|undici) \d/gm).length,
  ).toBeGreaterThanOrEqual(5);
});
