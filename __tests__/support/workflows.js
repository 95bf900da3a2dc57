// Checks workflows with GitHub's own parser, and for what that parser lets through.
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { parse } from "yaml";
import { ROOT } from "./step.js";

// GitHub's own parser imports files as only a bundler can.
const contents = `
  export * from "@actions/workflow-parser";
  export * from "@actions/workflow-parser/actions/action-parser";
  export * as expressions from "@actions/expressions";`;
const [bundled] = buildSync({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;
const { convertWorkflowTemplate, expressions, NoOperationTraceWriter, parseAction, parseWorkflow } = await import(
  `data:text/javascript;base64,${Buffer.from(bundled.contents).toString("base64")}`
);

export { expressions };

const messagesOf = ({ errors }) => errors.getErrors().map(({ message }) => message);

export const ACTION = fs.readFileSync(path.join(ROOT, "action.yml"), "utf8");
export const actionProblems = (content) =>
  messagesOf(parseAction({ name: "action.yml", content }, new NoOperationTraceWriter()).context);

export const isDistBuild = ({ uses = "" }) => /^(\.\/$|org\/dist-build@)/.test(uses);

/** The folder of one of the workflow's own small actions. Matches `org/dist-build/summary@v1`. */
export const ownActionOf = ({ uses = "" }) => /^org\/dist-build\/([^@]+)@/.exec(uses)?.[1];

/** The text of the workflow of this repository that a job calls. */
export const calledBy = (uses) =>
  fs.readFileSync(path.join(ROOT, /^(?:\.|org\/dist-build)\/(\.github\/[^@]+)/.exec(uses)[1]), "utf8");

const LEVELS = ["none", "read", "write"];

/** GitHub refuses the whole run where a called job, even a skipped one, asks for more than it was given. */
function callProblems({ uses, with: inputs = {}, secrets = {} }, given = { contents: "read" }) {
  const { on, jobs, permissions } = parse(calledBy(uses));
  const undeclared = (kind, values) =>
    Object.keys(values).flatMap((name) =>
      on.workflow_call?.[kind]?.[name] ? [] : `${uses} has no ${name} among its ${kind}`,
    );
  const excess = Object.entries(jobs).flatMap(([id, job]) =>
    Object.entries(job.permissions ?? permissions ?? {})
      .filter(([scope, level]) => LEVELS.indexOf(level) > LEVELS.indexOf(given[scope] ?? "none"))
      .map(([scope, level]) => `the job ${id} asks for ${scope}: ${level}`),
  );
  return [...undeclared("inputs", inputs), ...undeclared("secrets", secrets === "inherit" ? {} : secrets), ...excess];
}

function stepProblems(step, job) {
  const folder = isDistBuild(step) ? "." : ownActionOf(step);
  if (!folder) return [];
  const { inputs, outputs = {} } = parse(fs.readFileSync(path.join(ROOT, folder, "action.yml"), "utf8"));
  const read = JSON.stringify(job).match(new RegExp(`(?<=steps\\.${step.id}\\.outputs\\.)[\\w-]+`, "g")) ?? [];
  return [
    ...Object.keys(step.with ?? {}).flatMap((name) => (name in inputs ? [] : `no input ${name}`)),
    ...read.flatMap((name) => (name in outputs ? [] : `no output ${name}`)),
  ];
}

/** What GitHub would refuse in a workflow, and any input or output of dist-build that it names and that does not exist. */
export async function problemsIn(text) {
  const { context, value } = parseWorkflow({ name: "workflow.yml", content: text }, new NoOperationTraceWriter());
  if (value && messagesOf(context).length === 0) await convertWorkflowTemplate(context, value);
  const workflow = parse(text);
  const jobs = Object.values(workflow.jobs);
  return [
    ...messagesOf(context),
    ...jobs.flatMap((job) => (job.steps ?? []).flatMap((step) => stepProblems(step, job))),
    ...jobs.flatMap((job) => (job.uses ? callProblems(job, job.permissions ?? workflow.permissions) : [])),
  ];
}
