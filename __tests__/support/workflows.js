import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { parse } from "yaml";
import { ROOT } from "./step.js";

// GitHub's own parser imports files as only a bundler can.
const contents =
  'export * from "@actions/workflow-parser"; export * from "@actions/workflow-parser/actions/action-parser";';
const [bundled] = buildSync({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;
const { NoOperationTraceWriter, parseAction, parseWorkflow } = await import(
  `data:text/javascript;base64,${Buffer.from(bundled.contents).toString("base64")}`
);

const errorsOf = (parser, name, content) =>
  parser({ name, content }, new NoOperationTraceWriter())
    .context.errors.getErrors()
    .map(({ message }) => message);

export const ACTION = fs.readFileSync(path.join(ROOT, "action.yml"), "utf8");
export const actionProblems = (content) => errorsOf(parseAction, "action.yml", content);

/** What GitHub would refuse in a workflow, and any input that it gives dist-build and that does not exist. */
export function problemsIn(workflow) {
  const steps = Object.values(parse(workflow).jobs).flatMap((job) => job.steps ?? []);
  const given = steps
    .filter(({ uses = "" }) => /^(\.\/$|org\/dist-build@)/.test(uses))
    .flatMap((step) => Object.keys(step.with ?? {}));
  return [
    ...errorsOf(parseWorkflow, "workflow.yml", workflow),
    ...given.filter((name) => !(name in parse(ACTION).inputs)).map((name) => `no input ${name}`),
  ];
}
