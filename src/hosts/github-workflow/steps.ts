// The small actions that dist.yml is made of. Each reads its inputs, calls the file that does its work, and sets outputs.

import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import * as core from "@actions/core";
import { type Finding, failure } from "../../findings/finding.ts";
import { findingsOf } from "../../findings/thrown.ts";
import { readSettings } from "../../options/settings-file.ts";
import { directoryOf, readOptions } from "../../pipeline/request.ts";
import { REPORT_FILES } from "../../project/output-files.ts";
import { addUp } from "../../report/matrix-results.ts";
import { matrixSummary, matrixText } from "../../report/matrix-summary.ts";
import { BadInput } from "../../system/errors.ts";
import { nearestWord } from "../../system/spelling.ts";
import { annotate, GitHubHost, linkTo } from "../github.ts";
import { checkArchives, checksumsIn } from "./archives.ts";
import { installCommands, packageManagerOf } from "./packages.ts";
import { PLANNED, planJobs } from "./plan.ts";
import { failedJobs, type Needs, readReports } from "./reports.ts";
import { ROW_KEYS, readRows, shardCount, testJobs } from "./rows.ts";
import { serviceSlots } from "./services.ts";
import { isMapping, parseInput } from "./yaml-input.ts";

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

function packages(host: GitHubHost): StepOutputs {
  const manager = packageManagerOf(process.platform);
  for (const [file = "", ...args] of installCommands(manager, input(manager), process.getuid?.() === 0)) {
    const command = [file, ...args].join(" ");
    host.log(`$ ${command}`);
    const { status, error } = spawnSync(file, args, { stdio: ["ignore", "inherit", "inherit"] });
    // With 3010, Chocolatey says that it succeeded and that Windows wants a restart.
    if (status !== 0 && status !== 3010)
      throw failure("packages-failed", `${command} failed: ${error?.message ?? `its exit status is ${status}`}.`);
  }
  return {};
}

async function handOn(): Promise<StepOutputs> {
  const rows = await readRows(
    yamlText("matrix").trim() ? yamlText("matrix") : input("default-matrix"),
    yamlText("extra-rows"),
  );
  return {
    matrix: { include: testJobs(rows, shardCount(input("shards"))) },
    checksums: checksumsIn(input("folder")),
  };
}

const checkFiles = (): StepOutputs => ({
  files: checkArchives(input("folder"), JSON.parse(input("checksums"))).join("\n"),
});

async function summary(host: GitHubHost): Promise<StepOutputs> {
  const needs = (await parseInput("needs", input("needs"))) ?? {};
  if (!input("reports") || !isMapping(needs))
    throw new BadInput("The summary takes a folder as reports, and the result of toJSON(needs) as needs.");
  const rows = readReports(path.resolve(host.workspace, input("reports")), needs as Needs);
  const result = addUp(rows, failedJobs(needs as Needs));
  for (const line of matrixText(result)) host.log(line);
  annotate(result.findings);
  if (process.env.GITHUB_STEP_SUMMARY)
    fs.appendFileSync(process.env.GITHUB_STEP_SUMMARY, matrixSummary(result, linkTo));
  if (!result.ok) process.exitCode = 1;
  if (!result.coverage) return {};
  const lcov = path.join(fs.mkdtempSync(path.join(host.temp, "coverage-")), REPORT_FILES.lcov);
  fs.writeFileSync(lcov, result.coverage.lcov);
  return { coverage: String(result.coverage.percent), lcov };
}

const STEPS = { plan, packages, "hand-on": handOn, "check-files": checkFiles, summary };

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
