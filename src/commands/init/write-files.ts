// Writes a workflow for each distribution, and a settings file where a flag needs one. It overwrites nothing.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../../findings/finding.ts";
import { readSettings } from "../../options/settings-file.ts";
import type { RawInputs } from "../../options/table.ts";
import { readMachine } from "../../pipeline/request.ts";
import { repositoriesAround } from "../../project/git.ts";
import { realPath, sha256, within } from "../../system/files.ts";
import { type Adopted, distributionsAt } from "./distributions.ts";
import { placeFlags } from "./given-flags.ts";
import { jobLeftovers, needsOf } from "./job-needs.ts";
import { type Leftover, readOldJobs } from "./old-workflows.ts";
import { planWorkflow, settingsText, workflowName } from "./plan.ts";
import { declaredInputs } from "./spelled-out.ts";
import { defaultBranches } from "./triggers.ts";

export interface InitOptions {
  /** The distribution's root, or a folder with several below it. */
  dir: string;
  inputs: RawInputs;
  isSpelledOut: boolean;
  isDryRun: boolean;
}

const exists = (file: string) => Boolean(fs.lstatSync(file, { throwIfNoEntry: false }));
const indented = (lines: string[]) => lines.map((line) => `  ${line}\n`).join("");

/** Two folders, such as `a/b` and `a-b`, may give one name. */
function nameAmong(all: Adopted[], adopted: Adopted): string {
  const name = workflowName(adopted);
  const isFirst = all.find((other) => workflowName(other).toLowerCase() === name.toLowerCase()) === adopted;
  return isFirst ? name : `${name}-${sha256(adopted.folder).slice(0, 6)}`;
}

/** A link in the repository must not send the file elsewhere. */
function requireInside(root: string, file: string): void {
  let folder = path.dirname(file);
  while (!exists(folder)) folder = path.dirname(folder);
  const real = realPath(folder);
  if (!real || within(realPath(root) ?? root, real) === undefined)
    throw failure("bad-input", `${folder} is a link that leads out of the repository, so nothing was written.`);
}

function leftoversText(leftovers: Leftover[]): string {
  const lines = [...new Set(leftovers.map(({ place, what }) => `${place}  ${what}`))];
  if (!lines.length) return "";
  const advice =
    "Keep these in an old workflow, or add them to the new one. Commands that prepare the machine go under `setup`.";
  return `\nNot carried over:\n${indented(lines)}${advice}\n`;
}

/** Resolves to what to tell the user. `reusable` is the text of the reusable workflow. */
export async function writeFiles(
  { dir, inputs, isSpelledOut, isDryRun }: InitOptions,
  reusable: string,
): Promise<string> {
  const [root = dir] = repositoriesAround(dir);
  const all = distributionsAt(root, within(root, dir) ?? "");
  const flags = placeFlags(inputs, dir, Object.keys(declaredInputs(reusable)));
  const { env, platform } = readMachine(inputs);
  const request = { ...flags, reusable, isSpelledOut, defaultBranches: await defaultBranches(root, env, platform) };
  const { jobs, unread } = readOldJobs(root);
  const plans = [];
  for (const adopted of all) {
    const needs = jobs.flatMap((job) => needsOf(job, adopted, root));
    const inFile = await readSettings(adopted.dir, () => undefined);
    plans.push({ needs, ...planWorkflow(adopted, nameAmong(all, adopted), needs, inFile, request) });
  }
  const fresh = plans.filter(({ file }) => isDryRun || !exists(path.join(root, file)));
  const kept = plans.flatMap((plan) =>
    fresh.includes(plan) ? [] : `${path.join(root, plan.file)} already exists, and was not changed.\n`,
  );
  if (!fresh.length)
    throw failure("bad-input", kept.join("").trim(), {
      hint: "Rename or delete it, and run init again. --dry-run shows what init would write.",
    });
  for (const { file } of isDryRun ? [] : fresh) requireInside(root, path.join(root, file));

  function write(name: string, text: string): string {
    const file = path.join(root, name);
    if (isDryRun) return `Would write ${file}:\n\n${text}\n`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { flag: "wx" });
    return `Wrote ${file}\n`;
  }
  const settings = Object.keys(flags.settings).length ? settingsText(flags.settings) : "";
  const written = fresh.map(({ file, text, notes, settingsFile }) => {
    const toAdd = () =>
      `${settingsFile} exists, and was not changed. Add this to it:\n${indented(settings.trimEnd().split("\n"))}`;
    const ofWorkflow = write(file, text) + indented(notes);
    return ofWorkflow + (settings && (exists(path.join(root, settingsFile)) ? toAdd() : write(settingsFile, settings)));
  });

  const carried = plans.flatMap(({ needs }) => needs);
  const others = jobs.filter((job) => !carried.some((needs) => needs.job === job));
  return [
    ...written,
    ...kept,
    leftoversText([
      ...unread,
      ...fresh.flatMap(({ needs }) => needs.flatMap(({ left }) => left)),
      ...others.flatMap((job) => jobLeftovers(job, root)),
    ]),
    carried.length || fresh.some(({ usesPause }) => usesPause) ? "\n" : "",
    carried.length ? "The old workflows are unchanged. Delete their test jobs when the new workflow passes.\n" : "",
    fresh.some(({ usesPause }) => usesPause) ? "Before you push a tag, add the repository secret PAUSE_TOKEN.\n" : "",
  ].join("");
}
