// Starts the worker process, and reads its answers.

import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import type { Socket } from "node:net";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Download, RemoteCache } from "../../prereqs/settings.ts";
import type { SpawnContext } from "../../system/child.ts";
import { killTree, MARKER } from "../../system/kill.ts";
import { lastWords } from "../../system/text.ts";
import { ANSWER_MARK, type Answer, type WorkerTask } from "./protocol.ts";

/** The limit for a transfer that keeps moving. The worker gives up on a silent server much sooner. */
const TASK_SECONDS = 1800;
const IDLE_SECONDS = 15;

/** What the libraries say of a failure that they swallow. A reservation that another job holds is none. */
function complaintIn(output: string): string | undefined {
  const complaint = /^::(?:warning|error)::(.*)|^::debug::Failed to reserve cache: (.*)/m.exec(output);
  const text = complaint?.[1] ?? complaint?.[2];
  return text && !/already exists|\(409\)/.test(text)
    ? text.replace(/\?\S*sig=\S*/g, "").replaceAll("%0A", " ")
    : undefined;
}

/** A process that does one task at a time. Between tasks it holds nothing up, and it ends when this process does. */
class Worker {
  private static readonly idle = new Set<Worker>();
  private readonly marker = randomUUID();
  private readonly child: ChildProcess;
  private printed = { stdout: "", stderr: "" };
  private report?: (answer: Answer, isReady: boolean) => void;
  private timer?: NodeJS.Timeout;

  static take(context: SpawnContext): Worker {
    const [worker = new Worker(context)] = Worker.idle;
    Worker.idle.delete(worker);
    return worker;
  }

  /** Starts a worker that loads the cache client, and then waits for a task. */
  static prepare(context: SpawnContext): void {
    if (Worker.idle.size === 0) new Worker(context, ["--load-cache-client"]).rest(true);
  }

  private constructor({ platform }: SpawnContext, args: string[] = []) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(INPUT_|PAUSE_|GITHUB_TOKEN)/i.test(name));
    const script = fileURLToPath(new URL("worker.js", import.meta.url));
    this.child = spawn(process.execPath, [script, ...args], {
      cwd: path.dirname(script),
      env: { ...Object.fromEntries(inherited), [MARKER]: this.marker },
      detached: !platform.windows,
      windowsHide: true,
    });
    this.child.stdin?.on("error", () => {}); // Its end is reported below.
    this.child.stdout?.setEncoding("utf8").on("data", (text) => this.read(text));
    this.child.stderr?.setEncoding("utf8").on("data", (text) => {
      this.printed.stderr += text;
    });
    this.child.on("error", (error) => this.ended(`could not start: ${error.message}`));
    this.child.on("close", (code, killer) => this.ended(killer ? `was killed by ${killer}` : `exited with ${code}`));
  }

  async ask(task: WorkerTask, folder: string, { signal, platform }: SpawnContext): Promise<Answer> {
    const kill = () => {
      if (this.child.pid) killTree(this.child.pid, this.marker, platform);
      this.report?.({ trouble: `the transfer did not end in ${TASK_SECONDS} s` }, false);
    };
    this.printed = { stdout: "", stderr: "" };
    this.hold("ref", setTimeout(kill, TASK_SECONDS * 1000));
    signal.addEventListener("abort", kill);
    this.child.stdin?.write(`${JSON.stringify({ ...task, folder })}\n`);
    const answer = await new Promise<Answer>((resolve) => {
      this.report = (value, isReady) => {
        this.report = undefined;
        signal.removeEventListener("abort", kill);
        // Nothing follows a save, and the tests can use the memory.
        this.rest(isReady && task.task !== "save");
        resolve(value);
      };
    });
    signal.throwIfAborted();
    return answer;
  }

  private rest(staysReady: boolean): void {
    this.hold("unref", setTimeout(() => this.retire(), IDLE_SECONDS * 1000).unref());
    if (staysReady) Worker.idle.add(this);
    else this.retire();
  }

  private hold(how: "ref" | "unref", timer: NodeJS.Timeout): void {
    clearTimeout(this.timer);
    this.timer = timer;
    for (const handle of [this.child, ...(this.child.stdio as (Socket | null)[])]) handle?.[how]();
  }

  private read(text: string): void {
    this.printed.stdout += text;
    const lines = this.printed.stdout.split(/\r?\n/).slice(0, -1);
    const line = lines.findLast((row) => row.startsWith(ANSWER_MARK));
    if (!line) return;
    const answer: Answer = JSON.parse(line.slice(ANSWER_MARK.length));
    const trouble = complaintIn(this.printed.stdout);
    // With version 1 of the service, the toolkit calls an entry saved once it is reserved, even if the upload failed.
    const saved = answer.saved && !trouble?.startsWith("Failed to save");
    this.report?.(answer.matched || saved ? answer : { trouble, ...answer, saved }, !answer.isSilent);
  }

  private ended(how: string): void {
    Worker.idle.delete(this);
    this.report?.({ trouble: `the client ${how}. ${lastWords(this.printed.stderr.split("\n"), 1)}` }, false);
  }

  private retire(): void {
    Worker.idle.delete(this);
    this.child.stdin?.end();
  }
}

/**
 * Has a second process use the toolkit's cache and download clients. They print workflow commands, read their
 * folders from the environment, start a tar that we could not end, and are slow to load.
 */
async function askWorker(task: WorkerTask, context: SpawnContext, folder: string): Promise<Answer> {
  context.signal.throwIfAborted();
  return Worker.take(context).ask(task, folder, context);
}

/** The runner's cache. The path is part of an entry's identity, so it is the same relative one in every run. */
export function cacheService(context: SpawnContext): RemoteCache {
  let isSilent: boolean | undefined;
  /** A run waits for a silent service only once. */
  async function ask(task: WorkerTask, folder: string): Promise<Answer> {
    const answer = isSilent ? {} : await askWorker(task, context, path.dirname(folder));
    isSilent ||= answer.isSilent;
    return answer;
  }
  return {
    prepare: () => Worker.prepare(context),
    restore: (folder, keys) => ask({ task: "restore", path: path.basename(folder), keys }, folder),
    save: (folder, key) => ask({ task: "save", path: path.basename(folder), key }, folder),
  };
}

export const downloader =
  (context: SpawnContext): Download =>
  (url, file) =>
    askWorker({ task: "download", url, file }, context, path.dirname(file));
