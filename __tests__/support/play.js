// Plays a workflow's jobs in order, each on a new runner of a world. Only artifacts and outputs pass between them.
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { plant } from "./perl.js";
import { digestOf, SECRETS } from "./publishers.js";
import { launch } from "./step.js";
import { calledBy, expressions, isDistBuild } from "./workflows.js";

const { data, Evaluator, Lexer, Parser } = expressions;

/** The value of an expression, by GitHub's own evaluator. */
function evaluate(text, contexts) {
  const status = (name, holds) => [name, { name, minArgs: 0, maxArgs: 0, call: () => new data.BooleanData(holds) }];
  const functions = new Map([status("success", !contexts.failed), status("cancelled", false)]);
  const tree = new Parser(new Lexer(text).lex().tokens, Object.keys(contexts), [...functions.values()]).parse();
  const result = new Evaluator(tree, JSON.parse(JSON.stringify(contexts), data.reviver), functions).evaluate();
  return JSON.parse(JSON.stringify(result, data.replacer));
}

function filled(value, contexts) {
  if (typeof value === "object")
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item, contexts)]));
  if (typeof value !== "string") return value;
  const whole = /^\$\{\{((?:(?!\}\}).)*)\}\}$/.exec(value)?.[1];
  if (whole) return evaluate(whole, contexts) ?? "";
  return value.replace(/\$\{\{(.*?)\}\}/g, (_, text) => evaluate(text, contexts) ?? "");
}

function holds(condition = "true", contexts) {
  const text = condition.replace(/^\$\{\{(.*)\}\}$/, "$1");
  return Boolean(evaluate(/cancelled\(/.test(text) ? text : `success() && (${text})`, contexts));
}

/** Stand-ins for the actions of others. Each takes the step's inputs, and throws where the real one would fail. */
const ACTIONS = {
  "actions/checkout": (_inputs, { world, files }) => world.checkout(files),
  "shogo82148/actions-setup-perl": (inputs, { job }) =>
    Object.assign(job, { perl: inputs["perl-version"], distribution: inputs.distribution }),
  "actions/upload-artifact": ({ name, path: folder }, { artifacts }) => {
    const read = (file) => [file, fs.readFileSync(path.join(folder, file))];
    artifacts[name] = Object.fromEntries(fs.readdirSync(folder).map(read));
  },
  "actions/download-artifact": ({ name, path: folder }, { artifacts }) => plant(folder, { ...artifacts[name] }),
  "actions/attest": ({ "subject-path": glob }, { job, attested }) => {
    if (job.permissions["id-token"] !== "write" || job.permissions.attestations !== "write")
      throw new Error("forbidden");
    const names = fs.readdirSync(path.dirname(glob)).filter((name) => name.endsWith(path.basename(glob).slice(1)));
    attested.push(...names.map((name) => digestOf(fs.readFileSync(path.join(path.dirname(glob), name)))));
  },
};

async function playStep(step, contexts, play) {
  const { world, job, ref, envOf } = play;
  const { with: inputs = {}, env, run, "working-directory": cwd = world.workspace } = filled(step, contexts);
  job.sent += JSON.stringify([inputs, env]);
  if (run) {
    const { code, log } = await launch("bash", ["-e", "-c", run], { cwd, env: { ...world.env, ...env } });
    if (code) throw new Error(log);
  } else if (isDistBuild(step)) {
    // An empty mirror or pause-url would mean the real one.
    const loopback = { mirror: inputs.mirror || world.cpan.url, "pause-url": inputs["pause-url"] || world.pause.url };
    const token = job.permissions.contents === "write" ? SECRETS["github-token"] : "ghs_readOnly";
    job.run = await world.step(
      { "github-token": token, ...inputs, ...loopback },
      { env: { GITHUB_REF: ref, ...envOf?.(job) } },
    );
    contexts.steps[step.id] = { outputs: job.run.outputs };
    if (job.run.code) throw new Error(job.run.log);
  } else ACTIONS[step.uses.split("@")[0]](inputs, play);
}

async function playJob({ steps, outputs = {} }, outer, play) {
  const { world, job } = play;
  world.checkout({ README: "" });
  fs.rmSync(world.workspace, { recursive: true });
  fs.mkdirSync(world.workspace);
  const contexts = { ...outer, matrix: job.matrix, steps: {}, runner: { temp: world.env.TMPDIR }, failed: false };
  for (const step of steps) {
    if (!holds(step.if, contexts)) continue;
    await playStep(step, contexts, play).catch((error) => {
      if (filled(step["continue-on-error"], contexts)) return;
      contexts.failed = true;
      job.error = error.message;
    });
  }
  Object.assign(job, { outputs: filled(outputs, contexts), result: contexts.failed ? "failure" : "success" });
  play.after?.(job, play);
}

async function playJobs(workflow, outer, given, play) {
  const needs = {};
  for (const [id, spec] of Object.entries(workflow.jobs)) {
    const needed = [spec.needs ?? []].flat();
    const failed = needed.some((name) => needs[name].result !== "success");
    const contexts = { ...outer, needs: Object.fromEntries(needed.map((name) => [name, needs[name]])), failed };
    const permissions = spec.permissions ?? workflow.permissions ?? given;
    needs[id] = { result: "skipped", outputs: {} };
    if (!holds(spec.if, contexts)) continue;
    if (spec.uses) {
      const called = parse(calledBy(spec.uses));
      const defaults = Object.entries(called.on.workflow_call.inputs).map(([name, input]) => [
        name,
        input.default ?? "",
      ]);
      const inputs = { ...Object.fromEntries(defaults), ...filled(spec.with ?? {}, contexts) };
      const secrets = spec.secrets === "inherit" ? outer.secrets : filled(spec.secrets ?? {}, contexts);
      await playJobs(called, { github: outer.github, inputs, secrets }, permissions, play);
      continue;
    }
    const rows = spec.strategy ? filled(spec.strategy.matrix, contexts).include.filter(play.pick) : [{}];
    const jobs = rows.map((matrix) => ({ id, matrix, permissions, sent: "" }));
    for (const job of jobs) await playJob(spec, contexts, { ...play, job });
    play.jobs.push(...jobs);
    needs[id] = jobs.find(({ result }) => result === "failure") ?? jobs.at(-1);
    needs[id] = { result: needs[id].result, outputs: needs[id].outputs };
  }
}

/**
 * Plays `text` for a push of `files` to `ref`. Every job has this machine's Perl, so `pick` chooses the few rows of a
 * matrix that are played. `envOf(job)` tells them apart, and `after(job, play)` may meddle between jobs.
 */
export async function playWorkflow(world, text, files, { ref = "refs/heads/main", secrets = {}, ...hooks } = {}) {
  const github = {
    ref,
    ref_type: ref.startsWith("refs/tags/") ? "tag" : "branch",
    event: { repository: { private: false } },
  };
  const play = {
    world,
    files,
    ref,
    jobs: [],
    artifacts: {},
    attested: [],
    pick: (_row, index) => index === 0,
    ...hooks,
  };
  await playJobs(parse(text), { github, secrets }, { contents: "read" }, play);
  return { ...play, results: play.jobs.map(({ id, result }) => `${id} ${result}`) };
}
