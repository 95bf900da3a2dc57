// Runs a short command for its output.

import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { type Command, type Exit, type SpawnContext, startChild } from "./child.ts";
import { decode } from "./text.ts";

const MOST_BYTES = 32 * 1024 * 1024;

function collect(stream: Readable | null) {
  const chunks: Buffer[] = [];
  let size = 0;
  stream?.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MOST_BYTES) chunks.push(chunk);
  });
  return () => {
    stream?.destroy();
    return decode(Buffer.concat(chunks));
  };
}

/** Runs a short probe and returns what it printed. Build steps go through `Runner`, which logs them. */
export async function capture(
  command: Command,
  context: SpawnContext,
  { input = "", seconds = 60 } = {},
): Promise<Exit & { stdout: string; stderr: string }> {
  const { child, exit } = startChild(command, "pipe", seconds, context);
  const closed = new Promise((resolve) => child.on("close", resolve));
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  child.stdin?.on("error", () => {}).end(input); // A child need not read its input.
  const result = await exit;
  // A daemon may hold the pipes open for ever.
  await Promise.race([closed, sleep(2000, undefined, { ref: false })]);
  return { ...result, stdout: stdout(), stderr: stderr() };
}
