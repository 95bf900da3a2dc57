// The worker process: one task with the toolkit's cache or download client.

import { text } from "node:stream/consumers";
import { ANSWER_MARK, type Answer, type Task } from "./client.ts";

async function perform(task: Task): Promise<Answer> {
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
  if (task.task === "save") return { saved: (await cache.saveCache([task.path], task.key)) !== -1 };
  const [primary = "", ...fallbacks] = task.keys;
  return { matched: await cache.restoreCache([task.path], primary, fallbacks) };
}

const answer = await perform(JSON.parse(await text(process.stdin))).catch((error): Answer => {
  const status = error.httpStatusCode;
  return {
    trouble: error.message || error.code,
    lasting: status >= 400 && status < 500 && status !== 408 && status !== 429,
  };
});
// The clients keep their connections open.
process.stdout.write(`\n${ANSWER_MARK}${JSON.stringify(answer)}\n`, () => process.exit(0));
