// The worker process: does tasks with the toolkit's cache and download clients, until its input ends.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { ANSWER_MARK, type Answer, type WorkerTask } from "./protocol.ts";
import { Silence, unlessSilent } from "./silence.ts";

/** How long a server may send nothing. A run can do without the cache, but not without a download. */
const SILENT_SECONDS = { cache: 10, download: 30 };

/** A save runs beside the build and the tests, and is this process's last task. Windows would starve it. */
function yieldToTheBuild(): void {
  const lower = os.constants.priority.PRIORITY_BELOW_NORMAL;
  try {
    if (process.platform !== "win32" && os.getPriority() < lower) os.setPriority(lower);
  } catch {} // A sandbox may refuse, which only costs time.
}

/** One try. tool-cache's `downloadTool` would add its own tries, with pauses of 10 to 20 s. */
async function download(url: string, file: string): Promise<Answer> {
  const { HttpClient } = await import("@actions/http-client");
  const { username, password } = new URL(url);
  const login = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64");
  const { message } = await new HttpClient("dist-build").get(url, username ? { authorization: `Basic ${login}` } : {});
  const status = message.statusCode;
  if (status !== 200) {
    message.destroy();
    return { trouble: `the server answered with ${status}`, status };
  }
  await pipeline(message, fs.createWriteStream(file));
  return {};
}

async function perform(task: WorkerTask & { folder: string }): Promise<Answer> {
  if (task.task === "download") return unlessSilent(SILENT_SECONDS.download, download(task.url, task.file));
  process.chdir(task.folder);
  // The toolkit hands these to tar unquoted, so they are relative: right from the folder and from its siblings alike.
  Object.assign(process.env, { GITHUB_WORKSPACE: `../${path.basename(task.folder)}`, RUNNER_TEMP: ".." });
  const cache = await import("@actions/cache");
  if (task.task === "save") {
    yieldToTheBuild();
    return { saved: (await unlessSilent(SILENT_SECONDS.cache, cache.saveCache([task.path], task.key))) !== -1 };
  }
  const [primary = "", ...fallbacks] = task.keys;
  return { matched: await unlessSilent(SILENT_SECONDS.cache, cache.restoreCache([task.path], primary, fallbacks)) };
}

if (process.argv.includes("--load-cache-client")) import("@actions/cache").catch(() => {}); // A task reports it.
const home = process.cwd();
// The clients keep their connections open.
const tasks = createInterface({ input: process.stdin }).on("close", () => process.exit(0));
for await (const line of tasks) {
  const answer = await perform(JSON.parse(line)).catch(
    (error): Answer => ({ trouble: error.message || error.code, isSilent: error instanceof Silence }),
  );
  process.chdir(home); // Windows cannot remove a folder that a process is in.
  process.stdout.write(`\n${ANSWER_MARK}${JSON.stringify(answer)}\n`);
}
