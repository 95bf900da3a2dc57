import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { unlessSilent } from "../../../src/hosts/worker/silence.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] }));
afterEach(() => vi.useRealTimers());

/** Watches work that never ends. `after` lets seconds pass, and tells whether it was given up. */
function watch() {
  let outcome = "waiting";
  unlessSilent(10, new Promise(() => {})).catch((error) => {
    outcome = error.message;
  });
  return (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000).then(() => outcome);
}

async function connection() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const ours = net.connect(server.address().port, "127.0.0.1");
  const [theirs] = await once(server, "connection");
  onTestFinished(() => void [ours.destroy(), theirs.destroy(), server.close()]);
  return { ours, theirs: theirs.resume() };
}

test("a download goes on for as long as bytes arrive, and ends 10 s after the last", async () => {
  const { ours, theirs } = await connection();
  const after = watch();
  for (let piece = 0; piece < 100; piece++) {
    theirs.write("x");
    await once(ours, "data");
    expect(await after(9)).toBe("waiting");
  }
  expect(await after(2)).toBe("the server did not answer for 10 s");
});

test("an upload has time to leave the system's buffers", async () => {
  const { ours } = await connection();
  const after = watch();
  await new Promise((resolve) => ours.write(Buffer.alloc(8 << 20), resolve));
  expect([await after(25), await after(2)]).toEqual(["waiting", "the server did not answer for 26 s"]);
});

test("the time in which another program packs the entry does not count", async () => {
  const child = spawn("cat");
  const after = watch();
  expect(await after(100)).toBe("waiting");
  child.stdin.end();
  await once(child, "close");
});
