// The lock that lets one run at a time change a prefix.

import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Runner } from "../system/runner.ts";
import { OWN_FOLDER } from "./ledger.ts";

/** Waits for the lock, and resolves to the function that releases it. A killed run's lock expires after 20 s. */
export async function lockPrefix(prefix: string, runner: Runner): Promise<() => Promise<void>> {
  const folder = path.join(prefix, OWN_FOLDER);
  fs.mkdirSync(folder, { recursive: true });
  const { lock } = (await import("proper-lockfile")).default;
  const settings = { lockfilePath: path.join(folder, "lock"), stale: 20_000, update: 2000, onCompromised: () => {} };
  for (let tries = 0; ; tries++) {
    const release = await lock(folder, settings).catch((error) =>
      error.code === "ELOCKED" ? undefined : Promise.reject(error),
    );
    if (release) return () => release().catch(() => {}); // It has expired.
    if (tries === 5) runner.log(`Waiting for another run that uses ${prefix}`);
    await sleep(200, undefined, { signal: runner.settings.signal });
  }
}
