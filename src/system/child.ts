// Starts a child process that cannot outlive its time.

import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { killTree, MARKER, signalProcess } from "./kill.ts";
import { type Env, launchOf, type Platform } from "./platform.ts";

export interface Command {
  /** What the log calls it, where the words themselves would say little. */
  title?: string;
  file: string;
  args: string[];
  cwd?: string;
  env: Env;
}

/** What every child needs to know of the run. */
export interface SpawnContext {
  platform: Platform;
  /** Aborted when the run is cancelled. */
  signal: AbortSignal;
}

export interface Exit {
  ok: boolean;
  timedOut: boolean;
  /** "exited with 2", "was killed by SIGSEGV" or "could not start: …" */
  ending: string;
}

/** Starts a child, without a shell, in a process group that ends with it, at the time limit, or on cancellation. */
export function startChild(command: Command, stdio: StdioOptions, seconds: number, { platform, signal }: SpawnContext) {
  signal.throwIfAborted();
  const marker = randomUUID();
  const { file, args, verbatim } = launchOf(command.file, command.args, command.env, platform);
  const child: ChildProcess = spawn(file, args, {
    cwd: command.cwd,
    env: { ...command.env, [MARKER]: marker },
    stdio,
    detached: !platform.windows,
    windowsHide: true,
    windowsVerbatimArguments: verbatim,
  });
  const kill = () => child.pid && killTree(child.pid, marker, platform);
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    kill();
  }, seconds * 1000);
  signal.addEventListener("abort", kill);

  const exit = new Promise<Exit>((resolve) => {
    child.on("error", (error) => resolve({ ok: false, timedOut, ending: `could not start: ${error.message}` }));
    child.on("exit", (code, killer) => {
      if (child.pid && !platform.windows) signalProcess(-child.pid, "SIGKILL");
      resolve({
        ok: code === 0 && !timedOut,
        timedOut,
        ending: killer ? `was killed by ${killer}` : `exited with ${code}`,
      });
    });
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener("abort", kill);
    signal.throwIfAborted();
  });
  return { child, exit, kill };
}
