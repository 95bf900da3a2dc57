import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished, test } from "vitest";
import { openWorld } from "./world.js";

/** A test whose body gets a world of its own. */
export function story(title, body) {
  test(title, async () => {
    const world = await openWorld();
    onTestFinished(world.close);
    await body(world);
  });
}

/** For a test that is not about the tarball. */
export const QUICK = { distcheck: false };

export async function whenWritten(file) {
  while (!fs.statSync(file, { throwIfNoEntry: false })?.size) await sleep(50);
  return fs.readFileSync(file, "utf8");
}

/** An ended process that nobody has reaped does not count. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
