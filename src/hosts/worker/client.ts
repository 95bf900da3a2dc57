// Starts the worker process, and reads its answer.

import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Download } from "../../prereqs/settings.ts";
import { capture } from "../../system/capture.ts";
import type { SpawnContext } from "../../system/child.ts";
import { lastWords } from "../../system/text.ts";

export type Task =
  | { task: "restore"; path: string; keys: string[] }
  | { task: "save"; path: string; key: string }
  | { task: "download"; url: string; file: string };

export interface Answer {
  matched?: string;
  saved?: boolean;
  trouble?: string;
  /** Trying again will not help. */
  lasting?: boolean;
}

export const ANSWER_MARK = "dist-build answer: ";

/** What the libraries say of a failure that they swallow. A reservation that another job holds is none. */
function complaintIn(output: string): string | undefined {
  const complaint = /^::(?:warning|error)::(.*)|^::debug::Failed to reserve cache: (.*)/m.exec(output);
  const text = complaint?.[1] ?? complaint?.[2];
  return text && !/already exists|\(409\)/.test(text)
    ? text.replace(/\?\S*sig=\S*/g, "").replaceAll("%0A", " ")
    : undefined;
}

/**
 * Has a second process use the toolkit's cache and download clients. They print workflow commands, read their
 * folders from the environment, start a tar that we could not end, and are slow to load.
 */
export async function askWorker(task: Task, context: SpawnContext, folder: string): Promise<Answer> {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(INPUT_|PAUSE_|GITHUB_TOKEN)/i.test(name));
  // The toolkit hands these to tar unquoted, so they are relative: right from `folder` and from its siblings alike.
  const env = { ...Object.fromEntries(inherited), GITHUB_WORKSPACE: `../${path.basename(folder)}`, RUNNER_TEMP: ".." };
  const script = fileURLToPath(new URL("worker.js", import.meta.url));
  const command = { file: process.execPath, args: [script], cwd: folder, env };
  const { stdout, stderr, timedOut, ending } = await capture(command, context, {
    input: JSON.stringify(task),
    seconds: 300,
  });
  const line = stdout.split(/\r?\n/).findLast((row) => row.startsWith(ANSWER_MARK));
  if (!line)
    return { trouble: timedOut ? "no answer in 300 s" : `the client ${ending}. ${lastWords(stderr.split("\n"), 1)}` };
  const answer: Answer = JSON.parse(line.slice(ANSWER_MARK.length));
  return answer.matched || answer.saved ? answer : { trouble: complaintIn(stdout), ...answer };
}

export const downloader =
  (context: SpawnContext): Download =>
  (url, file) =>
    askWorker({ task: "download", url, file }, context, path.dirname(file));
