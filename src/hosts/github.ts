// The host on a GitHub runner: groups, annotations, outputs, the summary and the cache.

import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import * as core from "@actions/core";
import { type Finding, isError } from "../findings/finding.ts";
import { type Redact, redactor, secretsIn } from "../options/secrets.ts";
import { INPUT_ROWS, type RawInputs } from "../options/table.ts";
import { localLibVariables } from "../perl/environment.ts";
import type { Host } from "../pipeline/host.ts";
import { withoutForeignPrefixes } from "../prereqs/location.ts";
import type { RemoteCache } from "../prereqs/settings.ts";
import { findingsText, formatSeconds, skippedText, unpainted, verdictText } from "../report/plain.ts";
import type { StageResult } from "../report/results.ts";
import { summaryOf } from "../report/summary.ts";
import type { Conclusion } from "../report/write.ts";
import type { SpawnContext } from "../system/child.ts";
import { within } from "../system/files.ts";
import { normaliseEnv } from "../system/platform.ts";
import { printable } from "../system/text.ts";
import { annotationsFor } from "./annotations.ts";
import { laterSteps } from "./later-steps.ts";
import { cacheService, downloader } from "./worker/client.ts";

const { env } = process;
const ANNOTATE = { error: core.error, warning: core.warning, notice: core.notice };

/** A runner obeys `::` after any white space, and `##[` anywhere. */
const LOOKS_LIKE_COMMAND = /^[^\w\n:]*::|##\[/m;

export function annotate(findings: Finding[], inRepository = (file: string) => file): void {
  for (const { item, title, text } of annotationsFor(findings))
    ANNOTATE[item.level](text, { title, file: item.file && inRepository(item.file), startLine: item.line });
}

/** The address of a line in the commit that the run is for. */
export function linkTo(inRepository: string | undefined, line?: number): string | undefined {
  if (!inRepository || !env.GITHUB_REPOSITORY || !env.GITHUB_SHA) return undefined;
  const blob = `${env.GITHUB_SERVER_URL || "https://github.com"}/${env.GITHUB_REPOSITORY}/blob/${env.GITHUB_SHA}`;
  return `${blob}/${inRepository.split("/").map(encodeURIComponent).join("/")}${line ? `#L${line}` : ""}`;
}

export class GitHubHost implements Host {
  readonly inputs: RawInputs = Object.fromEntries(
    INPUT_ROWS.map(([name]) => [name, core.getInput(name, { trimWhitespace: !name.endsWith("env") })]),
  );
  readonly workspace = path.resolve(env.GITHUB_WORKSPACE || ".");
  readonly temp = env.RUNNER_TEMP || os.tmpdir();
  readonly toolCache = env.RUNNER_TOOL_CACHE || path.join(this.temp, "tools");
  readonly records = path.join(this.storage(), "checkouts");
  readonly interactive = false;
  readonly downloader = downloader;
  private readonly redact: Redact;

  constructor() {
    const secrets = secretsIn(this.inputs);
    for (const secret of secrets) core.setSecret(secret);
    this.redact = redactor(secrets);
    // actions-setup-perl's matcher would repeat our annotations, with paths in blib/.
    if (this.inputs.annotations?.toLowerCase() !== "false") core.info("::remove-matcher owner=perl::");
  }

  storage(): string {
    return path.join(this.temp, "dist-build");
  }

  nameOf(dir: string): string {
    return (within(this.workspace, dir) ?? dir) || ".";
  }

  remoteCache(context: SpawnContext): RemoteCache | undefined {
    // The first version of the cache service needs no token under act, which sets none.
    const hasService = env.ACTIONS_CACHE_URL || (env.ACTIONS_RESULTS_URL && env.ACTIONS_RUNTIME_TOKEN);
    return hasService ? cacheService(context) : undefined;
  }

  log(raw: string): void {
    const text = this.redact(printable(raw));
    const token = LOOKS_LIKE_COMMAND.test(text) && randomUUID();
    core.info(token ? `::stop-commands::${token}\n${text}\n::${token}::` : text);
  }

  beginStage(name: string): void {
    core.startGroup(name);
  }

  endStage({ name, status, seconds }: StageResult): void {
    core.endGroup();
    core.info(`${name} ${status} in ${formatSeconds(seconds)}`);
  }

  conclude(conclusion: Conclusion): void {
    const { report, outputs, results } = conclusion;
    const annotation = conclusion.annotations ?? this.inputs.annotations?.toLowerCase();
    const annotates = annotation !== "false";
    const wanted = report.findings.filter((item) => annotation !== "errors" || isError(item));
    if (annotates) annotate(wanted, (file) => conclusion.inRepository(file) ?? file);
    // An annotation's line in the log does not show its place.
    if (report.findings.length && annotates) core.startGroup("findings");
    for (const text of findingsText(report.findings, 50, unpainted)) this.log(text);
    if (report.findings.length && annotates) core.endGroup();
    for (const text of skippedText(report)) this.log(text);
    this.log(verdictText(report));

    for (const [name, value] of Object.entries(outputs)) if (value !== undefined) core.setOutput(name, value);
    if (results.setup) {
      const { prefix, siblings, perl, platform } = results.setup;
      const inherited = withoutForeignPrefixes(normaliseEnv(env, platform), perl, platform);
      const withSiblings = siblings ? { ...inherited, ...localLibVariables(siblings, inherited, platform) } : inherited;
      const { variables, folders } = laterSteps(prefix, perl, withSiblings, platform, this.storage());
      if (siblings) folders.unshift(path.join(siblings, "bin"));
      for (const [name, value] of Object.entries(variables)) core.exportVariable(name, value);
      for (const folder of folders.reverse()) core.addPath(folder);
    }
    const link = (file: string, line?: number) => linkTo(conclusion.inRepository(file), line);
    if (env.GITHUB_STEP_SUMMARY)
      fs.appendFileSync(
        env.GITHUB_STEP_SUMMARY,
        summaryOf(conclusion, { workspace: this.workspace, redact: this.redact, linkTo: link }),
      );
  }
}
