// Reads the repository's workflows, and gives each job once for each row of its matrix.

import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isNode, LineCounter, parseDocument, visit } from "yaml";
import { entriesOf } from "../../system/files.ts";
import { readSource } from "../../system/text.ts";
import { conditionOf, constant, fill, isMapping, type Lookup, termOf } from "./expressions.ts";
import { portsContext } from "./services.ts";

export const WORKFLOWS = ".github/workflows";

export type YamlObject = Record<string, unknown>;
export type Variables = Record<string, string>;

/** Something of the old workflows that the new one does not do, or that the user should check. */
export interface Leftover {
  /** FILE:LINE */
  place: string;
  what: string;
}

export interface OldStep {
  place: string;
  uses?: string;
  with: Variables;
  run?: string;
  shell?: string;
  folder: string;
  /** With those of its job and its workflow. */
  env: Variables;
  /** It has an `if` that only a run can decide. */
  isConditional: boolean;
  /** As in RUNNER_OS. */
  system: string;
}

export interface OldJob {
  file: string;
  id: string;
  /** With the values of its row, as GitHub names a job. */
  title: string;
  place: string;
  /** The workflow's events, each with its filters. */
  events: YamlObject;
  /** The job, with the values of its row filled in. */
  spec: YamlObject;
  steps: OldStep[];
}

export const mappingOf = (value: unknown): YamlObject => (isMapping(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (value === undefined || value === null ? [] : [value].flat());
export const textsOf = (value: unknown): Variables =>
  Object.fromEntries(Object.entries(mappingOf(value)).map(([name, item]) => [name, String(item ?? "")]));

/** GitHub's own limit. */
export const MOST_ROWS = 256;

/** The rows that GitHub makes of a matrix. An axis that a run computes gives one row, with the expression in it. */
export function rowsOf(matrix: unknown): YamlObject[] {
  const { include, exclude, ...axes } = mappingOf(matrix);
  const agrees = (row: YamlObject, part: YamlObject, keys = Object.keys(part)): boolean =>
    keys.every((key) =>
      isMapping(part[key]) ? agrees(mappingOf(row[key]), part[key]) : isDeepStrictEqual(row[key], part[key]),
    );
  let rows: YamlObject[] = Object.keys(axes).length ? [{}] : [];
  for (const [key, values] of Object.entries(axes))
    rows = rows.flatMap((row) => listOf(values).map((value) => ({ ...row, [key]: value }))).slice(0, 16 * MOST_ROWS);
  rows = rows.filter((row) => !listOf(exclude).some((part) => isMapping(part) && agrees(row, part)));
  const added: YamlObject[] = [];
  for (const part of listOf(include).filter(isMapping)) {
    const onAxes = Object.keys(part).filter((key) => key in axes);
    if (!rows.some((row) => agrees(row, part, onAxes))) added.push(part);
    rows = rows.map((row) => (agrees(row, part, onAxes) ? { ...row, ...part } : row));
  }
  return rows.length + added.length ? [...rows, ...added].slice(0, MOST_ROWS) : [{}];
}

export const systemOf = (label: string) =>
  /^macos/i.test(label) ? "macOS" : /^windows/i.test(label) ? "Windows" : "Linux";

function jobFor(
  row: YamlObject | undefined,
  job: YamlObject,
  workflow: YamlObject,
  placeOfStep: (index: number) => string,
) {
  const inRow: Lookup = (context, key) => (context === "matrix" && row ? termOf(row[key]) : undefined);
  if (conditionOf(job.if, inRow).isTrue === false) return [];
  const spec = mappingOf(fill({ ...job, steps: undefined }, inRow));
  const system = systemOf(String(spec["runs-on"]));
  const knowing =
    (env: Variables): Lookup =>
    (context, key) => {
      if (context === "env" && Object.hasOwn(env, key)) return termOf(env[key]);
      if (context === "runner" && key === "os") return constant(system);
      if (context === "job" && key === "services") return constant(portsContext(spec.services));
      return inRow(context, key);
    };
  const jobEnv = { ...textsOf(mappingOf(spec.container).env), ...textsOf(workflow.env), ...textsOf(spec.env) };
  const defaults = textsOf({
    ...mappingOf(mappingOf(workflow.defaults).run),
    ...mappingOf(mappingOf(spec.defaults).run),
  });
  const steps = listOf(job.steps).flatMap((written, index): OldStep[] => {
    const step = mappingOf(written);
    const env = { ...jobEnv, ...textsOf(fill(step.env, knowing(jobEnv))) };
    const { isTrue, text } = conditionOf(step.if, knowing(env));
    if (isTrue === false) return [];
    const filled = mappingOf(fill(step, knowing(env)));
    const { uses, run, shell, "working-directory": folder = "" } = { ...defaults, ...textsOf(filled) } as Variables;
    const isConditional = !isTrue && !/^(success\(\)|always\(\)|!cancelled\(\))$/.test(text);
    return [
      { place: placeOfStep(index), uses, with: textsOf(filled.with), run, shell, folder, env, isConditional, system },
    ];
  });
  return [{ spec, steps, values: Object.values(row ?? {}).filter((value) => !isMapping(value)) }];
}

function jobsIn(file: string, text: string): OldJob[] {
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, merge: true, logLevel: "silent" });
  if (document.errors[0]) throw document.errors[0];
  // The author of `perl: 5.30` means that Perl, and not 5.3.
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === "number" && node.source !== String(node.value)) node.value = node.source;
    },
  });
  function placeOf(...keys: (string | number)[]): string {
    const node = document.getIn(keys, true);
    if (!isNode(node)) return keys.length ? placeOf(...keys.slice(0, -1)) : file;
    return `${file}:${lines.linePos(node.range?.[0] ?? 0).line}`;
  }
  const workflow = mappingOf(document.toJS());
  const { on } = workflow;
  const events = isMapping(on) ? on : Object.fromEntries(listOf(on).map((name) => [String(name), null]));
  return Object.entries(mappingOf(workflow.jobs)).flatMap(([id, written]) => {
    const job = mappingOf(written);
    const matrix = fill(mappingOf(job.strategy).matrix, () => undefined);
    return (typeof matrix === "string" ? [undefined] : rowsOf(matrix))
      .flatMap((row) => jobFor(row, job, workflow, (index) => placeOf("jobs", id, "steps", index)))
      .map(({ values, ...made }) => ({
        file,
        id,
        title: values.length ? `${id} (${values.join(", ")})` : id,
        place: placeOf("jobs", id),
        events,
        ...made,
      }));
  });
}

/** Workflows that use dist-build already are left out. So are jobs that are switched off with `if: false`. */
export function readOldJobs(root: string): { jobs: OldJob[]; unread: Leftover[] } {
  const names = entriesOf(path.join(root, WORKFLOWS)).flatMap(({ name }) => (/\.ya?ml$/.test(name) ? name : []));
  const unread: Leftover[] = [];
  const jobs = names.sort().flatMap((name) => {
    const file = `${WORKFLOWS}/${name}`;
    try {
      const text = readSource(root, file);
      return /^[^#\n]*\buses:\s*["']?org\/dist-build[@/]/m.test(text) ? [] : jobsIn(file, text);
    } catch (error) {
      unread.push({ place: file, what: `This file cannot be read: ${(error as Error).message.split("\n")[0]}` });
      return [];
    }
  });
  return { jobs, unread };
}
