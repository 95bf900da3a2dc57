// The host in a terminal: progress, colour and the closing report.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Finding } from "../findings/finding.ts";
import type { Redact } from "../options/secrets.ts";
import type { Host } from "../pipeline/host.ts";
import {
  findingsText,
  formatSeconds,
  type Paint,
  type Quoted,
  skippedText,
  unpainted,
  verdictText,
} from "../report/plain.ts";
import type { StageResult } from "../report/results.ts";
import type { Conclusion } from "../report/write.ts";
import { within } from "../system/files.ts";
import { printable, readSource, shorten } from "../system/text.ts";
import { type Progress, plainLines, redrawnLine } from "./progress.ts";
import { userCache } from "./user-cache.ts";
import { downloader } from "./worker/client.ts";

const { env } = process;
const STYLES = { error: 31, warning: 33, notice: 36, passed: 32, strong: 1, faint: 2 };
const LONGEST_SOURCE_LINE = 160;

export const painterFor = (stream: NodeJS.WriteStream): Paint =>
  stream.isTTY && !env.NO_COLOR && env.TERM !== "dumb"
    ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`
    : unpainted;

export const recordsHome = (): string => userCache("checkouts");

export interface TerminalStyle {
  json: boolean;
  verbose: boolean;
  /** The command line names the tests to run, so what they print is what the user came for. */
  testsNamed: boolean;
}

export class TerminalHost implements Host {
  readonly workspace: string;
  readonly temp = os.tmpdir();
  readonly toolCache = env.RUNNER_TOOL_CACHE || userCache("tools");
  readonly records = recordsHome();
  /** An editor may run us through a pipe as well. */
  readonly interactive = true;
  readonly downloader = downloader;
  private readonly cwd = process.cwd();
  private readonly stream: NodeJS.WriteStream;
  private readonly paint: Paint;
  /** Shows one line of progress in place of the commands' output. */
  private readonly brief: boolean;
  private progress?: Progress;

  constructor(
    dir: string,
    private readonly style: TerminalStyle,
    private readonly redact: Redact,
  ) {
    this.workspace = within(this.cwd, dir) === undefined ? dir : this.cwd;
    this.stream = style.json ? process.stderr : process.stdout;
    this.brief = Boolean(this.stream.isTTY) && !style.verbose && env.TERM !== "dumb";
    this.paint = painterFor(this.stream);
  }

  storage(keep: boolean): string {
    try {
      const folder = userCache();
      if (keep) fs.mkdirSync(folder, { recursive: true });
      if (keep) fs.accessSync(folder, fs.constants.W_OK);
      if (keep) return folder;
    } catch (error) {
      this.log(`Prerequisites will not be kept for the next run: ${(error as Error).message}`);
    }
    return fs.mkdtempSync(path.join(this.temp, "dist-build-prefix-"));
  }

  nameOf(dir: string): string {
    return dir;
  }

  log(raw: string): void {
    const text = this.redact(printable(raw));
    if (this.progress) this.progress.log(text);
    else this.print(text);
  }

  beginStage(name: string): void {
    if (!this.brief) this.print(this.paint("strong", `== ${name}`));
    this.progress =
      this.brief && !(name === "test" && this.style.testsNamed)
        ? redrawnLine(name, this.stream, this.paint)
        : plainLines(name, (text) => this.print(text));
  }

  endStage({ name, status, seconds }: StageResult): void {
    this.progress?.stop();
    this.progress = undefined;
    const mark = status === "passed" ? this.paint("passed", "✓") : this.paint("error", "✗");
    this.print(`${mark} ${name.padEnd(10)} ${formatSeconds(seconds)}`);
  }

  conclude({ report, outputs, results, logs }: Conclusion): void {
    const quoted = (item: Finding) => this.quoted(item);
    const findings = findingsText(report.findings, 25, this.paint, quoted);
    if (results.stages.length === 0) process.stderr.write(`${findings.join("\n")}\n`);
    else {
      const shown = {
        tarball: outputs.tarball,
        coverage: outputs.coverage && `${outputs.coverage}%`,
        release: outputs["release-url"],
        prefix: outputs["install-base"],
        report: outputs.report,
        logs,
      };
      const isRoutine = this.style.testsNamed && report.ok && !outputs.tarball && !outputs.coverage;
      const facts = Object.entries(isRoutine ? {} : shown).flatMap(([name, value]) =>
        value ? `  ${name.padEnd(8)} ${value}` : [],
      );
      this.print(
        [
          "",
          ...findings.map((text) => `${text}\n`),
          ...skippedText(report).map((line) => this.paint("faint", line)),
          this.paint(report.ok ? "passed" : "error", verdictText(report)),
          ...facts,
        ].join("\n"),
      );
    }
    if (this.style.json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  }

  /** The finding with a path that opens from the current folder, and with its line of source. */
  private quoted(item: Finding): Quoted {
    if (!item.file) return item;
    const full = path.resolve(this.workspace, item.file);
    const isNear = within(this.workspace, this.cwd) !== undefined;
    const file = isNear && !path.isAbsolute(item.file) ? path.relative(this.cwd, full) : full;
    try {
      const line = item.line ? readSource(full).split("\n", item.line)[item.line - 1] : undefined;
      const source =
        line && shorten(this.redact(printable(line)).replaceAll("\t", "    ").trimEnd(), LONGEST_SOURCE_LINE);
      return { ...item, file, source };
    } catch {
      return { ...item, file }; // It cannot be read.
    }
  }

  /** In a workflow's `run:` step a runner reads this too, and must find no command in it. */
  private print(text: string): void {
    const safe = env.GITHUB_ACTIONS ? text.replace(/^([^\w\n:]*):(?=:)|##(?=\[)/gm, "$&\u200b") : text;
    this.stream.write(`${safe}\n`);
  }
}
