// Compiles the modules and commands of an unpacked bundle, with only Perl's core and the bundle to load from.

import path from "node:path";
import type { BuildDir } from "../builders/builder.ts";
import { fatalError } from "../diagnose/perl-errors.ts";
import { type Finding, finding, type Place } from "../findings/finding.ts";
import { HELPERS, readRow } from "../perl/helper.ts";
import { capture } from "../system/capture.ts";
import { shorten } from "../system/text.ts";
import { HOOK_FOLDER, HOOK_SWITCH, isolated } from "./isolation.ts";
import { type MissingAdvice, missingIn } from "./missing-modules.ts";

const SECONDS_A_FILE = 60;

export class BundleCompiler {
  private readonly env;

  /** `tools.dir` is the unpacked bundle. */
  constructor(
    private readonly tools: BuildDir,
    private readonly signal: AbortSignal,
    private readonly advice: MissingAdvice,
  ) {
    this.env = isolated(tools);
  }

  /** Why each of `modules`, such as "Shop/Cart.pm", fails to load. They share one process, in this order. */
  async load(modules: string[]): Promise<Map<string, string>> {
    const errors = new Map<string, string>();
    const args = [`-I${HELPERS}`, path.join(HELPERS, "compile.pl"), String(SECONDS_A_FILE)];
    for (let left = modules; left.length > 0; ) {
      const { stdout, ending } = await this.perl(args, SECONDS_A_FILE * left.length, `${left.join("\n")}\n`);
      const answers = stdout.split(/\r?\n/).filter((row) => row.startsWith("row\t"));
      for (const [, module = "", error] of answers.map(readRow)) if (error) errors.set(module, error);
      const [last, ...rest] = left.slice(answers.length);
      if (last) errors.set(last, `Perl ${ending} while it loaded ${last}.`);
      left = rest;
    }
    return errors;
  }

  /** What `perl -c` finds in a file below the bundle's top. So a file that only dies when it runs has no fault. */
  async check(file: string, place = this.advice.locate(file)): Promise<Finding[]> {
    const { ok, stderr, ending } = await this.perl(["-c", path.join(this.tools.dir, file)], SECONDS_A_FILE);
    return ok ? [] : this.explain(file, stderr || `Perl ${ending}.`, place);
  }

  explain(what: string, output: string, fallback?: Place): Finding[] {
    const absent = missingIn(output, this.advice, fallback);
    if (absent.length) return absent.slice(0, 1);
    const error = fatalError(output.split("\n"));
    const place = error?.mentions.map(({ file, line }) => this.advice.locate(file, line)).find(Boolean) ?? fallback;
    const text = shorten((error?.message ?? output).replaceAll(`${this.tools.dir}${path.sep}`, ""), 600);
    return [finding("bundle-broken", `${what} does not compile in the bundle:\n${text}`, place)];
  }

  private async perl(args: string[], seconds: number, input?: string) {
    const { perl, dir, platform } = this.tools;
    const command = { file: perl.path, args: [`-I${HOOK_FOLDER}`, HOOK_SWITCH, ...args], cwd: dir, env: this.env };
    const result = await capture(command, { platform, signal: this.signal }, { seconds, input });
    this.signal.throwIfAborted();
    return result;
  }
}
