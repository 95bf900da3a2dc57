// The host in a terminal: progress, colour and the closing report.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Finding, fullMessage } from "../findings/finding.ts";
import type { Redact } from "../options/secrets.ts";
import type { Host } from "../pipeline/host.ts";
import { coverageText } from "../report/coverage-text.ts";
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
import { printable, readSource, shorten, wrapText } from "../system/text.ts";
import { type Progress, plainLines, redrawnLine } from "./progress.ts";
import { TestOutput } from "./test-output.ts";
import { userCache } from "./user-cache.ts";
import { downloader } from "./worker/client.ts";

const { env } = process;
const STYLES = { error: 31, warning: 33, notice: 36, passed: 32, strong: 1, faint: 2 };
const LONGEST_SOURCE_LINE = 160;

const keyOf = ({ code, line, message }: Finding) => `${code} ${line} ${message}`;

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
  /** Uses only stderr, and leaves nothing there unless the run fails. */
  quiet?: boolean;
  selection?: Host["selection"];
  useBuild?: Host["useBuild"];
  /** Gets the conclusion before it is shown. What it returns is the last line. */
  lastWords?(conclusion: Conclusion): string | undefined;
  /** Once this is aborted, nobody wants to see the rest of the run. */
  stopped?: AbortSignal;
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
  private testOutput?: TestOutput;
  readonly selection;
  readonly useBuild;
  readonly testsNamed;
  private stage = "";
  private readonly shownEarly = new Set<string>();

  constructor(
    private readonly dir: string,
    private readonly style: TerminalStyle,
    private readonly redact: Redact,
  ) {
    this.workspace = within(this.cwd, dir) === undefined ? dir : this.cwd;
    this.selection = style.selection;
    this.useBuild = style.useBuild;
    this.testsNamed = style.testsNamed;
    this.stream = style.json || style.quiet ? process.stderr : process.stdout;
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
    else if (!this.isSilent) this.print(text);
  }

  beginStage(name: string): void {
    const { testsNamed, verbose, json } = this.style;
    this.stage = name;
    if (!this.brief && !this.isSilent) this.print(this.paint("strong", `== ${name}`));
    if (this.brief && !(name === "test" && testsNamed)) this.progress = redrawnLine(name, this.stream, this.paint);
    else if (!this.isSilent) {
      const lines = plainLines(name, (text) => this.print(text));
      const output = name === "test" && !verbose && !json ? new TestOutput(lines.log) : undefined;
      this.testOutput ??= output;
      this.progress = output ? { log: (text) => output.log(text), stop: lines.stop } : lines;
    }
  }

  endStage({ name, status, seconds }: StageResult): void {
    if (name === "test") this.testOutput?.stop(status === "passed");
    this.progress?.stop();
    this.progress = undefined;
    const mark = status === "passed" ? this.paint("passed", "✓") : this.paint("error", "✗");
    if (!this.isSilent) this.print(`${mark} ${name.padEnd(10)} ${formatSeconds(seconds)}`);
  }

  showEarly(findings: Finding[]): void {
    if (this.isSilent) return;
    const clean = (text: string) => this.redact(printable(text));
    const items = findings.map((item) => ({
      ...item,
      file: item.file && path.relative(this.workspace, path.join(this.dir, item.file)),
      message: clean(fullMessage(item)),
      hint: item.hint && clean(item.hint),
    }));
    for (const item of items) this.shownEarly.add(keyOf(item));
    const isRedrawn = this.brief && !(this.stage === "test" && this.testsNamed);
    if (isRedrawn) this.progress?.stop();
    const texts = findingsText(items, 25, this.paint, (item) => this.quoted(item));
    this.print(`\n${texts.join("\n\n")}\n`);
    if (isRedrawn) this.progress = redrawnLine(this.stage, this.stream, this.paint);
  }

  conclude(conclusion: Conclusion): void {
    const { report, results } = conclusion;
    const lastWords = this.style.lastWords?.(conclusion);
    if (this.style.stopped?.aborted || (this.style.quiet && report.ok)) return;
    const unseen = report.findings.filter((item) => !this.shownEarly.has(keyOf(item)));
    const findings = findingsText(unseen, 25, this.paint, (item) => this.quoted(item));
    if (results.stages.length === 0) process.stderr.write(`${findings.join("\n")}\n`);
    else {
      const unquoted = this.testOutput?.unquoted(report.findings) ?? [];
      const lines = [
        "",
        ...(unquoted.length ? [this.paint("faint", "The failed tests also printed:"), ...unquoted, ""] : []),
        ...findings.map((text) => `${text}\n`),
        ...coverageText(results.coverage ?? [], (file) => path.relative(this.cwd, path.join(this.dir, file))),
        ...skippedText(report).map((line) => this.paint("faint", line)),
        this.paint(report.ok ? "passed" : "error", verdictText(report)),
        ...this.places(conclusion),
        ...(lastWords ? [this.redact(printable(lastWords))] : []),
      ];
      this.print(lines.join("\n"));
    }
    if (this.style.json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  }

  private get isSilent(): boolean {
    return Boolean(this.style.stopped?.aborted || (this.style.quiet && !this.style.verbose));
  }

  /** What the run has made, and where it is. A run of named tests shows only what was asked for. */
  private places({ report, outputs, logs }: Conclusion): string[] {
    const isRoutine = this.style.testsNamed && !outputs.tarball;
    const shown = {
      tarball: outputs.tarball,
      bundle: outputs.bundle,
      zip: outputs.zip,
      coverage: outputs.coverage && `${outputs.coverage}%`,
      change: report.change?.coverage && `the tests ran ${report.change.coverage.percent}% of its statements`,
      lcov: outputs.lcov,
      release: outputs["release-url"],
      ...(!isRoutine && { prefix: outputs["install-base"], report: outputs.report }),
      ...((!isRoutine || !report.ok) && { logs }),
    };
    return Object.entries(shown).flatMap(([name, value]) => (value ? `  ${name.padEnd(8)} ${value}` : []));
  }

  /** The finding with a path that opens from the current folder, and with its line of source. */
  private quoted(found: Finding): Quoted {
    // A terminal would break a hint in the middle of a word. A command must stay whole, to be copied.
    const hint = this.stream.isTTY ? found.hint?.replace(/^(?!To see it).+/gm, (line) => wrapText(line)) : found.hint;
    const item = { ...found, hint };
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
