// Plays a workflow's jobs in order, each on a new runner of a world. Only artifacts and outputs pass between them.
import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { parse } from "yaml";
import { walk } from "../../src/system/files.ts";
import { plant } from "./perl.js";
import { digestOf, SECRETS } from "./publishers.js";
import { launch, ROOT } from "./step.js";
import { calledBy, expressions, isDistBuild, ownActionOf } from "./workflows.js";

const { data, Evaluator, Lexer, Parser } = expressions;

/** The value of an expression, by GitHub's own evaluator. */
function evaluate(text, contexts) {
  const status = (name, holds) => [name, { name, minArgs: 0, maxArgs: 0, call: () => new data.BooleanData(holds) }];
  const functions = new Map([status("success", !contexts.failed), status("cancelled", false)]);
  const tree = new Parser(new Lexer(text).lex().tokens, Object.keys(contexts), [...functions.values()]).parse();
  const result = new Evaluator(tree, JSON.parse(JSON.stringify(contexts), data.reviver), functions).evaluate();
  return JSON.parse(JSON.stringify(result, data.replacer));
}

export function filled(value, contexts) {
  if (Array.isArray(value)) return value.map((item) => filled(item, contexts));
  if (typeof value === "object")
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item, contexts)]));
  if (typeof value !== "string") return value;
  const whole = /^\$\{\{((?:(?!\}\}).)*)\}\}$/.exec(value)?.[1];
  if (whole) return evaluate(whole, contexts) ?? "";
  return value.replace(/\$\{\{(.*?)\}\}/g, (_, text) => evaluate(text, contexts) ?? "");
}

function holds(condition = "true", contexts) {
  const text = condition.replace(/^\$\{\{(.*)\}\}$/s, "$1");
  return Boolean(evaluate(/cancelled\(/.test(text) ? text : `success() && (${text})`, contexts));
}

/** No job installs a real package. Each call is noted in the job's HOME. */
const MACHINE = {
  "bin/apt-get": '#!/bin/sh\necho "$*" >> "$HOME/apt-get"\n',
  "bin/sudo": '#!/bin/sh\nexec "$@"\n',
};

const linesOf = (text) => text.split("\n").filter(Boolean);
const isFolder = (file) => fs.statSync(file).isDirectory();

function uploadTo(service, file, token, { uploads }) {
  uploads.push({ service, token, lcov: fs.readFileSync(file, "utf8") });
}

/** Stand-ins for the actions of others. Each takes the step's inputs, and throws where the real one would fail. */
const ACTIONS = {
  "actions/checkout": (_inputs, { world, files, job }) => {
    world.checkout(files, MACHINE);
    job.hasCheckout = true;
  },
  "shogo82148/actions-setup-perl": (inputs, { job }) =>
    Object.assign(job, {
      perl: inputs["perl-version"],
      distribution: inputs.distribution,
      threads: inputs["multi-thread"],
    }),
  "actions/upload-artifact": ({ name, path: paths }, { artifacts }) => {
    const files = linesOf(paths).flatMap((at) => (isFolder(at) ? walk(at).map((file) => path.join(at, file)) : at));
    artifacts[name] = Object.fromEntries(files.map((file) => [path.basename(file), fs.readFileSync(file)]));
  },
  "actions/download-artifact": ({ name, pattern, path: folder }, { artifacts }) => {
    if (name && !artifacts[name]) throw new Error(`There is no artifact ${name}.`);
    const names = name ? [name] : Object.keys(artifacts).filter((other) => other.startsWith(pattern.slice(0, -1)));
    for (const each of names) plant(names.length > 1 ? path.join(folder, each) : folder, { ...artifacts[each] });
  },
  "actions/attest": ({ "subject-path": globs }, { job, attested }) => {
    if (job.permissions["id-token"] !== "write" || job.permissions.attestations !== "write")
      throw new Error("forbidden");
    for (const glob of linesOf(globs)) {
      const folder = path.dirname(glob);
      const names = fs.readdirSync(folder).filter((name) => picomatch.isMatch(name, path.basename(glob)));
      attested.push(...names.map((name) => digestOf(fs.readFileSync(path.join(folder, name)))));
    }
  },
  "codecov/codecov-action": ({ files, token }, play) => uploadTo("codecov", files, token, play),
  "coverallsapp/github-action": (inputs, play) => uploadTo("coveralls", inputs.file, inputs["github-token"], play),
};

/** Runs one of the workflow's own small actions, such as `summary`, from its action.yml. */
export function runOwnAction(world, folder, inputs, options) {
  const { main } = parse(fs.readFileSync(path.join(ROOT, folder, "action.yml"), "utf8")).runs;
  return world.step(inputs, { ...options, nodeArgs: [path.join(ROOT, folder, main)] });
}

async function playStep(step, contexts, play) {
  const { world, job, ref, envOf } = play;
  const { with: inputs = {}, env, run, "working-directory": cwd = world.workspace } = filled(step, contexts);
  job.sent += JSON.stringify([inputs, env]);
  if (run) {
    const { code, log } = await launch("bash", ["-e", "-c", run], { cwd, env: { ...world.env, ...env } });
    if (code) throw new Error(log);
    return;
  }
  const own = ownActionOf(step);
  if (!own && !isDistBuild(step)) return ACTIONS[step.uses.split("@")[0]](inputs, play);
  // An empty mirror or pause-url would mean the real one.
  const loopback = { mirror: inputs.mirror || world.cpan.url, "pause-url": inputs["pause-url"] || world.pause.url };
  const token = job.permissions.contents === "write" ? SECRETS["github-token"] : "ghs_readOnly";
  const options = { env: { GITHUB_REF: ref, ...envOf?.(job) } };
  const result = await (own
    ? runOwnAction(world, own, inputs, options)
    : world.step({ "github-token": token, ...inputs, ...loopback }, options));
  if (own) job.steps[path.basename(own)] = result;
  else Object.assign(job, { run: result, inputs });
  contexts.steps[step.id] = { outputs: result.outputs };
  if (result.code) throw new Error(result.log);
}

async function playJob(spec, outer, play) {
  const { world, job } = play;
  world.checkout({ README: "" }, MACHINE);
  fs.rmSync(world.workspace, { recursive: true });
  fs.mkdirSync(world.workspace);
  const contexts = { ...outer, matrix: job.matrix, steps: {}, runner: { temp: world.env.TMPDIR }, failed: false };
  contexts.env = filled(spec.env ?? {}, contexts);
  const services = Object.values(filled(spec.services ?? {}, contexts)).filter(({ image }) => image);
  Object.assign(job, { name: filled(spec.name, contexts), container: filled(spec.container, contexts), services });
  for (const step of spec.steps) {
    if (!holds(step.if, contexts)) continue;
    await playStep(step, contexts, play).catch((error) => {
      if (filled(step["continue-on-error"], contexts)) return;
      contexts.failed = true;
      job.error = error.message;
    });
  }
  const outputs = filled(spec.outputs ?? {}, contexts);
  if (outputs.matrix)
    outputs.matrix = JSON.stringify({ include: JSON.parse(outputs.matrix).include.filter(play.pick) });
  const mayFail = filled(spec["continue-on-error"], contexts);
  Object.assign(job, { outputs, mayFail, result: contexts.failed ? "failure" : "success" });
  play.after?.(job, play);
}

/** Our workflows have either rows or one list. */
const rowsOf = ({ include, ...lists }) =>
  include ?? Object.entries(lists).flatMap(([key, values]) => values.map((value) => ({ [key]: value })));

async function playJobs(workflow, outer, given, play) {
  const needs = {};
  /** A job that was skipped or failed stops all the jobs after it, not only those that name it. */
  const before = (id) => [workflow.jobs[id].needs ?? []].flat().flatMap((name) => [name, ...before(name)]);
  for (const [id, spec] of Object.entries(workflow.jobs)) {
    const needed = [spec.needs ?? []].flat();
    const failed = before(id).some((name) => needs[name].result !== "success");
    const contexts = { ...outer, needs: Object.fromEntries(needed.map((name) => [name, needs[name]])), failed };
    const permissions = spec.permissions ?? workflow.permissions ?? given;
    needs[id] = { result: "skipped", outputs: {} };
    if (!holds(spec.if, contexts)) continue;
    if (spec.uses) {
      const called = parse(calledBy(spec.uses));
      const values = filled(spec.with ?? {}, contexts);
      const inputs = Object.entries(called.on.workflow_call.inputs).map(([name, input]) => {
        const value = values[name] ?? input.default ?? "";
        return [name, input.type === "string" ? String(value) : value];
      });
      const secrets = spec.secrets === "inherit" ? outer.secrets : filled(spec.secrets ?? {}, contexts);
      await playJobs(called, { github: outer.github, inputs: Object.fromEntries(inputs), secrets }, permissions, play);
      continue;
    }
    const rows = spec.strategy ? rowsOf(filled(spec.strategy.matrix, contexts)) : [{}];
    const isStage = spec.steps.some(isDistBuild);
    const jobs = rows.map((matrix) => ({ id, matrix, permissions, isStage, steps: {}, sent: "" }));
    for (const job of jobs) await playJob(spec, contexts, { ...play, job });
    play.everyJob.push(...jobs);
    const hasFailed = jobs.some(({ result, mayFail }) => result === "failure" && !mayFail);
    needs[id] = { result: hasFailed ? "failure" : "success", outputs: jobs.at(-1).outputs };
  }
}

/**
 * Plays `text` for a push of `files` to `ref`. Every job has this machine's Perl, so `pick` chooses the few rows of a
 * matrix that are played. `envOf(job)` tells them apart, and `after(job, play)` may meddle between jobs.
 * `jobs` and `results` are of the jobs that run the action itself. `job(id)` finds any job.
 */
export async function playWorkflow(world, text, files, { ref = "refs/heads/main", secrets = {}, ...hooks } = {}) {
  const github = {
    ref,
    ref_type: ref.startsWith("refs/tags/") ? "tag" : "branch",
    token: "ghs_workflow",
    event: { repository: { private: false } },
  };
  const play = {
    world,
    files,
    ref,
    everyJob: [],
    artifacts: {},
    attested: [],
    uploads: [],
    pick: (_row, index) => index === 0,
    ...hooks,
  };
  await playJobs(parse(text), { github, secrets }, { contents: "read" }, play);
  const jobs = play.everyJob.filter(({ isStage }) => isStage);
  return {
    ...play,
    jobs,
    job: (name) => play.everyJob.find(({ id }) => id === name),
    results: jobs.map(({ id, result }) => `${id} ${result}`),
    errors: play.everyJob.flatMap(({ error }) => error ?? []).join("\n"),
  };
}
