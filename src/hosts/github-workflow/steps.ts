// The small actions that dist.yml is made of. Each reads its inputs, calls the file that does its work, and sets outputs.

import { randomBytes } from "node:crypto";
import path from "node:path";
import * as core from "@actions/core";
import type { Finding } from "../../findings/finding.ts";
import { findingsOf } from "../../findings/thrown.ts";
import { readSettings } from "../../options/settings-file.ts";
import { directoryOf, readOptions } from "../../pipeline/request.ts";
import { nearestWord } from "../../system/spelling.ts";
import { annotate, GitHubHost } from "../github.ts";
import { PLANNED, planJobs } from "./plan.ts";
import { ROW_KEYS, readRows, shardCount, testJobs } from "./rows.ts";
import { serviceSlots } from "./services.ts";
import { parseInput } from "./yaml-input.ts";

/** An output that is not text is written as JSON. */
type StepOutputs = Record<string, unknown>;

const input = (name: string) => core.getInput(name);
/** The first line keeps its indentation, as the others do. */
const yamlText = (name: string) => core.getInput(name, { trimWhitespace: false });

async function plan(host: GitHubHost): Promise<StepOutputs> {
  const given = Object.fromEntries(PLANNED.map((name) => [name, input(name)]));
  const dir = directoryOf(host.inputs, host.workspace);
  await readOptions(given, dir, (text) => host.log(text));
  const shards = shardCount(input("shards"));
  const rows = await readRows(yamlText("matrix"), yamlText("extra-rows"));
  // A wrong row is refused now, and not after the build.
  testJobs(rows, shards);
  for (const key of new Set(rows.flatMap(Object.keys).filter((name) => !ROW_KEYS.includes(name)))) {
    const meant = nearestWord(key, ROW_KEYS);
    core.warning(`The key ${key} in a row of the matrix does nothing.${meant ? ` Did you mean ${meant}?` : ""}`);
  }
  const settings = await readSettings(dir, () => {});
  return {
    // One run may call the workflow several times, and they all share its artifacts.
    reports: `reports-${randomBytes(4).toString("hex")}`,
    services: serviceSlots(await parseInput("services", yamlText("services"))),
    "later-shards": Array.from({ length: shards - 1 }, (_, index) => String(index + 2)),
    ...planJobs({ given, settings, dir, perlVersion: input("perl-version"), coverageTo: input("coverage-to") }),
  };
}

const STEPS = { plan };

export async function runStep(name: keyof typeof STEPS): Promise<void> {
  const host = new GitHubHost();
  try {
    for (const [output, value] of Object.entries(await STEPS[name](host))) core.setOutput(output, value);
  } catch (error) {
    const folder = host.nameOf(directoryOf(host.inputs, host.workspace));
    const placed = (item: Finding) => ({ ...item, file: item.file && path.posix.join(folder, item.file) });
    annotate(findingsOf(error).map(placed));
    process.exitCode = 1;
  }
}
