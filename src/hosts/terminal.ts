// The host in a terminal: progress, colour and the closing report.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Redact } from "../options/secrets.ts";
import type { Host } from "../pipeline/host.ts";
import { findingsText, formatSeconds, type Paint, unpainted, verdictText } from "../report/plain.ts";
import type { StageResult } from "../report/results.ts";
import type { Conclusion } from "../report/write.ts";
import { within } from "../system/files.ts";
import { printable, shorten } from "../system/text.ts";
import { downloader } from "./worker/client.ts";

const { env } = process;
const STYLES = { error: 31, warning: 33, notice: 36, passed: 32, strong: 1, faint: 2 };
const CLEAR_LINE = "\r\x1b[K";

export const painterFor = (stream: NodeJS.WriteStream): Paint =>
  stream.isTTY && !env.NO_COLOR && env.TERM !== "dumb"
    ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`
    : unpainted;

function userCache(): string {
  if (env.XDG_CACHE_HOME && path.isAbsolute(env.XDG_CACHE_HOME)) return env.XDG_CACHE_HOME;
  if (process.platform === "win32" && env.LOCALAPPDATA) return env.LOCALAPPDATA;
  return path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

export class TerminalHost implements Host {
  readonly workspace: string;
  readonly temp = os.tmpdir();
  readonly toolCache = env.RUNNER_TOOL_CACHE || path.join(userCache(), "dist-build", "tools");
  readonly interactive: boolean;
  readonly downloader = downloader;
  private readonly stream: NodeJS.WriteStream;
  private readonly paint: Paint;
  /** Shows one line of progress in place of the commands' output. */
  private readonly brief: boolean;
  private ticker?: NodeJS.Timeout;
  private latest = "";

  constructor(
    dir: string,
    private readonly switches: Set<string>,
    private readonly redact: Redact,
  ) {
    this.workspace = within(process.cwd(), dir) === undefined ? dir : process.cwd();
    this.stream = switches.has("json") ? process.stderr : process.stdout;
    this.interactive = Boolean(this.stream.isTTY);
    this.brief = this.interactive && !switches.has("verbose") && env.TERM !== "dumb";
    this.paint = painterFor(this.stream);
  }

  storage(keep: boolean): string {
    try {
      const folder = path.join(userCache(), "dist-build");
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
    if (this.brief && this.ticker) this.latest = text.trim().split("\n").at(-1) || this.latest;
    else this.print(text);
  }

  beginStage(name: string): void {
    if (!this.brief) {
      this.print(this.paint("strong", `== ${name}`));
      return;
    }
    const started = performance.now();
    this.latest = "";
    this.ticker = setInterval(() => {
      const line = `… ${name.padEnd(10)} ${formatSeconds((performance.now() - started) / 1000)}  ${this.latest.replace(/[^ -~]/g, " ")}`;
      this.stream.write(CLEAR_LINE + this.paint("faint", shorten(line, (this.stream.columns || 80) - 1)));
    }, 100);
  }

  endStage({ name, status, seconds }: StageResult): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
    const mark = status === "passed" ? this.paint("passed", "✓") : this.paint("error", "✗");
    this.print(`${this.brief ? CLEAR_LINE : ""}${mark} ${name.padEnd(10)} ${formatSeconds(seconds)}`);
  }

  conclude({ report, outputs, results, logs }: Conclusion): void {
    const findings = findingsText(report.findings, 25, this.paint);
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
      const facts = Object.entries(shown).flatMap(([name, value]) => (value ? `  ${name.padEnd(8)} ${value}` : []));
      this.print(
        [
          "",
          ...findings.map((text) => `${text}\n`),
          this.paint(report.ok ? "passed" : "error", verdictText(report)),
          ...facts,
        ].join("\n"),
      );
    }
    if (this.switches.has("json")) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  }

  /** In a workflow's `run:` step a runner reads this too, and must find no command in it. */
  private print(text: string): void {
    const safe = env.GITHUB_ACTIONS ? text.replace(/^([^\w\n:]*):(?=:)|##(?=\[)/gm, "$&\u200b") : text;
    this.stream.write(`${safe}\n`);
  }
}
