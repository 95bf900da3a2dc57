// The worker process: does tasks with the toolkit's cache and download clients, until its input ends.

import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { ANSWER_MARK, type Answer, type Task } from "./protocol.ts";

/** A save runs beside the build and the tests, and is this process's last task. Windows would starve it. */
function yieldToTheBuild(): void {
  const lower = os.constants.priority.PRIORITY_BELOW_NORMAL;
  try {
    if (process.platform !== "win32" && os.getPriority() < lower) os.setPriority(lower);
  } catch {} // A sandbox may refuse, which only costs time.
}

async function perform(task: Task & { folder: string }): Promise<Answer> {
  process.chdir(task.folder);
  // The toolkit hands these to tar unquoted, so they are relative: right from the folder and from its siblings alike.
  Object.assign(process.env, { GITHUB_WORKSPACE: `../${path.basename(task.folder)}`, RUNNER_TEMP: ".." });
  if (task.task === "download") {
    const { downloadTool } = await import("@actions/tool-cache");
    // The toolkit's own pause between tries is 10 to 20 s; the caller has shorter ones.
    Object.assign(globalThis, { TEST_DOWNLOAD_TOOL_RETRY_MIN_SECONDS: 0, TEST_DOWNLOAD_TOOL_RETRY_MAX_SECONDS: 0 });
    const { username, password } = new URL(task.url);
    const login = username && `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64")}`;
    await downloadTool(task.url, task.file, login || undefined);
    return {};
  }
  const cache = await import("@actions/cache");
  if (task.task === "save") {
    yieldToTheBuild();
    return { saved: (await cache.saveCache([task.path], task.key)) !== -1 };
  }
  const [primary = "", ...fallbacks] = task.keys;
  return {
    matched: await cache.restoreCache([task.path], primary, fallbacks, { lookupOnly: task.task === "look-up" }),
  };
}

const home = process.cwd();
// The clients keep their connections open.
const tasks = createInterface({ input: process.stdin }).on("close", () => process.exit(0));
for await (const line of tasks) {
  const answer = await perform(JSON.parse(line)).catch(
    (error): Answer => ({ trouble: error.message || error.code, status: error.httpStatusCode }),
  );
  process.chdir(home); // Windows cannot remove a folder that a process is in.
  process.stdout.write(`\n${ANSWER_MARK}${JSON.stringify(answer)}\n`);
}
