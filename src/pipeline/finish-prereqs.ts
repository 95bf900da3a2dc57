// Settles any upgrades, waits for the caches to be saved, and records what the prefix holds.

import type { Results } from "../report/results.ts";
import type { RunContext } from "./context.ts";
import { settleUpgrades } from "./refresh.ts";
import { addFindings } from "./stage.ts";

export async function finishPrereqs(context: RunContext, results: Results): Promise<void> {
  if (context.siblings) (await import("./sibling-blibs.ts")).takeBlibsBack(context.siblings.sources.siblings);
  await settleUpgrades(context, results);
  let firstSaved: string | undefined;
  for (const { cache } of [context.installer, context.tools, ...context.installer.others]) {
    const saved = await cache?.saved.catch(() => undefined);
    if (saved) context.host.log(`Saved the cache as ${saved}`);
    firstSaved ??= saved;
    addFindings(results, cache?.findings ?? [], context.ignores);
  }
  const { prefix, key, hit, cache, added, releases } = context.installer;
  results.prereqs = {
    installBase: prefix.path,
    cacheKey: key,
    cacheHit: hit,
    restored: cache?.restored,
    saved: firstSaved,
    installed: added,
    releases,
  };
}
