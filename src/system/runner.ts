// Runs and logs a stage's commands.

import fs from "node:fs";
import path from "node:path";
import { quote } from "shlex";
import { type Command, type Exit, type SpawnContext, startChild } from "./child.ts";
import { LimitExceeded } from "./errors.ts";
import { formatBytes, LIMITS } from "./limits.ts";
import { excerptOf } from "./lines.ts";
import { LogView } from "./log-view.ts";

export interface Outcome extends Exit {
  /** The command as a user would type it. */
  title: string;
  logFile: string;
  /** The stage's time limit, in seconds. */
  limit: number;
  /** What it printed on both streams, in order; of a long output, the start and the end. */
  lines(): string[];
}

export interface RunnerSettings extends SpawnContext {
  name: string;
  /** Shared by all the commands of this runner. */
  seconds: number;
  logFolder: string;
  log(text: string): void;
}

let logsMade = 0;

/**
 * Runs the commands of one stage. Both streams go to one file, not to pipes: their order holds, a daemon that
 * inherits them holds nothing up, and no amount of output passes through our memory.
 */
export class Runner {
  private spent = 0;

  constructor(readonly settings: RunnerSettings) {}

  log(text: string): void {
    this.settings.log(text);
  }

  /** A runner with its own time limit, for work that must not use up this one's. */
  aside(changes: Partial<RunnerSettings>): Runner {
    return new Runner({ ...this.settings, ...changes });
  }

  async run(command: Command): Promise<Outcome> {
    const { name, seconds, logFolder, log, platform } = this.settings;
    const title = command.title ?? [path.basename(command.file), ...command.args.map(quote)].join(" ");
    const logFile = path.join(logFolder, `${String(++logsMade).padStart(2, "0")}-${name}.log`);
    log(`$ ${title}`);
    const view = new LogView(logFile, log);
    const started = performance.now();
    const descriptor = fs.openSync(logFile, platform.windows ? "w" : "a");
    let watcher: NodeJS.Timeout | undefined;
    try {
      const { exit, kill } = startChild(
        command,
        ["ignore", descriptor, descriptor],
        seconds - this.spent,
        this.settings,
      );
      watcher = setInterval(() => (view.size > LIMITS.outputBytes ? kill() : view.update()), 100);
      const result = await exit;
      if (view.size > LIMITS.outputBytes) {
        fs.truncateSync(logFile, 1024 * 1024);
        throw new LimitExceeded(`${title} was stopped after printing ${formatBytes(LIMITS.outputBytes)}.`);
      }
      return { ...result, title, logFile, limit: seconds, lines: () => excerptOf(logFile) };
    } finally {
      clearInterval(watcher);
      fs.closeSync(descriptor);
      view.finish();
      this.spent += (performance.now() - started) / 1000;
    }
  }
}
