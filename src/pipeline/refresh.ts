// `refresh-prereqs`: says when a run looks for newer prerequisites, and whether their upgrades stay afterwards.

import type { Results } from "../report/results.ts";
import { testsUnder } from "../testing/selection.ts";
import type { RunContext } from "./context.ts";
import { runnerFor } from "./stage.ts";

export function isRefreshing({ options, installSettings: { env }, release, host }: RunContext): boolean {
  if (options.installer === "none" || options.prereqVersions === "oldest") return false;
  if (options.refreshPrereqs !== "auto") return options.refreshPrereqs === "true";
  const isDue = env.GITHUB_EVENT_NAME === "schedule" || env.GITHUB_REF?.startsWith("refs/tags/") === true;
  // `exec` runs a command with the prerequisites as they are.
  return release !== undefined || (isDue && !host.useBuild);
}

/** Other runs trust the prefix and its cache entry, so only the whole suite can vouch for an upgrade. */
function ranWholeSuite({ options, checkout }: RunContext, { tests }: Results): boolean {
  if (!options.test || options.shard) return false;
  if (options.tests.length === 0) return true;
  const ran = new Set(tests?.files.map(({ name }) => name));
  return testsUnder(checkout.dir, "t").every((file) => ran.has(file));
}

/** Keeps the upgrades and starts to cache them, or puts the earlier releases back. */
export async function settleUpgrades(context: RunContext, results: Results): Promise<void> {
  const { installer, host, signal } = context;
  if (!installer.prefix.isOnTrial) return;
  const hasPassed = !signal.aborted && results.stages.every(({ status }) => status !== "failed");
  if (hasPassed && ranWholeSuite(context, results)) {
    await installer.prefix.endTrial("keep");
    return installer.save(runnerFor(context, "prereqs"), [], true);
  }
  if (hasPassed && !host.interactive) {
    host.log("Later steps get the upgrades. They are not cached, because this run did not run the whole test suite.");
    return installer.prefix.endTrial("undo later");
  }
  host.log(`The upgrades are undone, because this run ${hasPassed ? "did not run the whole test suite" : "failed"}.`);
  await installer.prefix.endTrial("undo");
}
