// Has Perl compile the built files, in a copy and within a time limit, since that runs their BEGIN blocks.

import fs from "node:fs";
import path from "node:path";
import { HELPERS, type PerlAccess, readRow } from "../../perl/helper.ts";
import { capture } from "../../system/capture.ts";
import { copyFile, walk } from "../../system/files.ts";
import { splitList } from "../../system/platform.ts";
import { isFile, readSource } from "../../system/text.ts";

const SECONDS_A_FILE = 10;
const SECONDS_IN_ALL = 60;

export class Compiler {
  /** Holds a copy of blib/, and is the working folder. */
  readonly dir: string;
  /** For all the files together. */
  readonly seconds: number;
  private readonly started = performance.now();

  constructor(
    private readonly access: PerlAccess,
    blib: string,
    scratch: string,
    timeout = Infinity,
  ) {
    this.seconds = Math.min(SECONDS_IN_ALL, timeout);
    this.dir = fs.mkdtempSync(path.join(scratch, "compile-"));
    for (const file of walk(blib, (name) => /^(man\d|\w+doc|\w*html)$/.test(name)))
      if (isFile(path.join(blib, file))) copyFile(path.join(blib, file), path.join(this.dir, "blib", file));
    fs.mkdirSync(path.join(this.dir, "home"));
  }

  get secondsLeft(): number {
    return this.seconds - (performance.now() - this.started) / 1000;
  }

  /** Why each of `modules`, such as "Demo/Sum.pm", fails to load. They share a process, and so their prerequisites. */
  async load(modules: string[]): Promise<Map<string, string>> {
    const errors = new Map<string, string>();
    for (let left = modules; left.length > 0 && this.secondsLeft > 0; ) {
      const args = [`-I${HELPERS}`, path.join(HELPERS, "compile.pl"), String(SECONDS_A_FILE)];
      const { stdout } = await this.perl(args, this.secondsLeft, `${left.join("\n")}\n`);
      const answers = stdout.split(/\r?\n/).filter((row) => row.startsWith("row\t"));
      for (const [, module = "", error] of answers.map(readRow)) if (error) errors.set(module, error);
      left = left.slice(answers.length + 1); // The next one ended the process, or hung.
    }
    return errors;
  }

  /** What `perl -c` says of a file in the copy. Undefined when it passes, or gives no verdict in time. */
  async check(file: string): Promise<string | undefined> {
    if (this.secondsLeft <= 0 || !isFile(path.join(this.dir, file))) return undefined;
    const { env, platform } = this.access;
    // Perl needs the taint switch on its command line too, and then ignores PERL5LIB.
    const taint = /^#!.*perl.*\s-\w*?([Tt])/.exec(readSource(this.dir, file).slice(0, 200))?.[1];
    const switches = taint ? [`-${taint}`, ...splitList(env.PERL5LIB, platform).map((folder) => `-I${folder}`)] : [];
    const seconds = Math.min(SECONDS_A_FILE, this.secondsLeft);
    const { ok, timedOut, stderr } = await this.perl([...switches, "-c", file], seconds);
    return ok || timedOut ? undefined : stderr;
  }

  private perl(args: string[], seconds: number, input?: string) {
    const { access, dir } = this;
    const home = path.join(dir, "home");
    const env = { ...access.env, HOME: home, USERPROFILE: home, TMPDIR: home };
    const folders = ["arch", "lib"].map((folder) => `-I${path.join(dir, "blib", folder)}`);
    const command = { file: access.perl.path, args: [...folders, ...args], cwd: dir, env };
    return capture(command, access, { seconds, input });
  }
}
