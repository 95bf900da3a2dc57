import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { SETTING_ROWS } from "../src/options/settings-file.ts";
import { walk } from "../src/system/files.ts";
import { workflowFromInit } from "./commands/init/written.js";
import { filled } from "./support/play.js";
import { ROOT } from "./support/step.js";
import { ACTION, actionProblems, isDistBuild, ownActionOf, problemsIn } from "./support/workflows.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const below = (folder) => walk(path.join(ROOT, folder)).map((file) => `${folder}/${file}`);
const PAGES = ["README.md", ...below("docs")];

test("action.yml is valid, and the check can tell", () => {
  expect(actionProblems(ACTION)).toEqual([]);
  expect(actionProblems(ACTION.replace("runs:", "walks:"))).not.toEqual([]);
});

test("every workflow, ours or in the docs, is valid and uses inputs that exist", async () => {
  const asWorkflow = (yaml) =>
    /^jobs:/m.test(yaml) ? yaml : `on: push\njobs:\n  a:\n    runs-on: x\n    steps:\n${yaml.replace(/^/gm, "      ")}`;
  const samples = PAGES.flatMap((page) =>
    [...read(page).matchAll(/```yaml\n([\s\S]*?)```/g)].map(([, yaml]) => asWorkflow(yaml)),
  );
  expect(samples.length).toBeGreaterThan(3);
  for (const workflow of [...below(".github/workflows").map(read), ...samples])
    expect(await problemsIn(workflow), workflow).toEqual([]);
  expect(await problemsIn(asWorkflow("- uses: org/dist-build@v1\n  wiht: 1\n  with: { tset: 1 }"))).toHaveLength(2);
});

test("the check of workflows can tell a bad call, a bad need and a bad output", async () => {
  const job = (...rows) => problemsIn(`on: push\njobs:\n  a:\n${rows.map((row) => `    ${row}\n`).join("")}`);
  const call = "uses: org/dist-build/.github/workflows/dist.yml@v1";
  expect(await job(call)).toEqual([]);
  expect(await job(call, "with: { tset: 1 }", "secrets: { TOKEN: x }")).toHaveLength(2);
  expect(await job(call, "permissions: {}")).toEqual(
    ["plan", "build", "shard", "test", "coverage"].map((id) => `the job ${id} asks for contents: read`),
  );
  expect(await job(call, "needs: nothing")).not.toEqual([]);
  const steps = "steps: [{ id: b, uses: ./ }, { if: steps.b.outputs.tarbal, run: x }]";
  expect(await job("runs-on: x", steps)).toEqual(["no output tarbal"]);
});

test("the reusable workflow uses and documents each input, and each secret reaches only its jobs", () => {
  const { on, jobs } = parse(read(".github/workflows/dist.yml"));
  const used = new Set(JSON.stringify(jobs).match(/(?<=\binputs\.)[\w-]+/g));
  const declared = Object.keys(on.workflow_call.inputs);
  expect([...used].sort()).toEqual(declared.toSorted());
  expect(declared.filter((name) => !read("docs/workflow.md").includes(`\`${name}\``))).toEqual([]);
  const jobsWith = (secret) => Object.keys(jobs).filter((id) => JSON.stringify(jobs[id]).includes(`secrets.${secret}`));
  expect(Object.fromEntries(Object.keys(on.workflow_call.secrets).map((name) => [name, jobsWith(name)]))).toEqual({
    SECRET_ENV: ["build", "shard", "test"],
    CODECOV_TOKEN: ["coverage"],
    COVERALLS_TOKEN: ["coverage"],
    PAUSE_TOKEN: ["release"],
    PAUSE_USER: ["release"],
    PAUSE_PASSWORD: ["release"],
  });
});

const REUSABLE = read(".github/workflows/dist.yml");
const SPELLED_OUT = await workflowFromInit({ isSpelledOut: true });
const stepsOf = (workflow) => Object.values(parse(workflow).jobs).flatMap(({ steps = [] }) => steps);

test("the reusable workflow calls the action of its own release, the version in package.json", () => {
  const { version } = JSON.parse(read("package.json"));
  const ours = stepsOf(REUSABLE).filter((step) => isDistBuild(step) || ownActionOf(step));
  expect(ours.filter(isDistBuild)).toHaveLength(4);
  expect(new Set(ours.map(({ uses }) => uses.split("@")[1]))).toEqual(new Set([`v${version}`]));
  for (const folder of ours.flatMap((step) => ownActionOf(step) ?? []))
    expect(actionProblems(read(`${folder}/action.yml`))).toEqual([]);
});

test("no input of the workflow has a default that would overrule the settings file", () => {
  const { on, jobs } = parse(REUSABLE);
  const defaults = Object.entries(on.workflow_call.inputs).map(([name, input]) => [name, input.default ?? ""]);
  const contexts = { inputs: Object.fromEntries(defaults), matrix: {}, env: { BUILD_SHARD: "1" } };
  const passedOn = Object.values(jobs)
    .flatMap(({ steps }) => steps.filter((step) => isDistBuild(step) || ownActionOf(step)))
    .flatMap((step) => SETTING_ROWS.flatMap(([name]) => (/inputs\./.test(step.with[name]) ? step.with[name] : [])));
  expect(passedOn.length).toBeGreaterThan(40);
  expect(passedOn.filter((text) => filled(text, contexts) !== "")).toEqual([]);
});

test("no script of the workflow has an expression in it", () => {
  const scripts = stepsOf(REUSABLE).flatMap(({ run }) => run ?? []);
  expect(new Set(scripts)).toEqual(new Set(['eval "$SETUP"']));
});

test("a job that can publish names other people's actions by commit", () => {
  const [reusable, spelledOut, ours] = [REUSABLE, SPELLED_OUT, read(".github/workflows/release.yml")].map((workflow) =>
    parse(workflow).jobs.release.steps.flatMap((step) =>
      step.uses && !isDistBuild(step) && !ownActionOf(step) ? step.uses : [],
    ),
  );
  expect(spelledOut).toEqual(reusable);
  expect([...reusable, ...ours]).toEqual(Array(3).fill(expect.stringMatching(/@[0-9a-f]{40}$/)));
});

test("every workflow keeps annotated tags, and leaves the caching of modules to dist-build", () => {
  const steps = [...below(".github/workflows").map(read), SPELLED_OUT].flatMap(stepsOf);
  const using = (name) => steps.filter(({ uses }) => uses?.includes(name));
  // Before v6.0.2, actions/checkout replaces an annotated tag with a plain one.
  expect(new Set(using("checkout@v").map(({ uses }) => uses))).toEqual(new Set(["actions/checkout@v7"]));
  expect(new Set(using("setup-perl").map((step) => step.with["enable-modules-cache"]))).toEqual(new Set([false]));
});
