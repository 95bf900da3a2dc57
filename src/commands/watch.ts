// `dist-build --watch`: runs the tests again after each save, until Ctrl-C.

import path from "node:path";
import { watch } from "chokidar";
import { readRecord, recordFolder } from "../build/record.ts";
import { chooseBuilder } from "../builders/all-builders.ts";
import { failure } from "../findings/finding.ts";
import { recordsHome } from "../hosts/terminal.ts";
import { cancellation } from "../pipeline/run.ts";
import { openCheckout } from "../project/checkout.ts";
import { git } from "../project/git.ts";
import { outputMatcher } from "../project/output-files.ts";
import { isOfOtherTool } from "../project/snapshot.ts";
import { BadInput } from "../system/errors.ts";
import { remove, within } from "../system/files.ts";
import { normaliseEnv, platformOf } from "../system/platform.ts";
import { listSome, printable } from "../system/text.ts";
import type { Invocation } from "./invocation.ts";
import { type KnownFiles, Saves } from "./saves.ts";
import { withoutTarball } from "./target.ts";
import { runOnce } from "./test.ts";

/** An editor writes a file in several steps. */
const SETTLE_MS = 5;

export async function watchAndRun(given: Invocation): Promise<number> {
  const invocation = { ...given, inputs: withoutTarball(given.inputs) };
  const { dir, cwd, inputs, switches } = invocation;
  if (inputs.tarball || inputs.release) throw new BadInput("--watch cannot be used with --tarball or --release.");
  chooseBuilder(dir, "auto");
  const platform = platformOf(process.platform);
  const env = normaliseEnv(process.env, platform);
  const say = (text: string) => process[switches.has("json") ? "stderr" : "stdout"].write(`${printable(text)}\n`);
  const ours = [inputs["output-dir"], inputs["install-base"]].map((folder) =>
    outputMatcher(dir, folder && path.resolve(cwd, folder)),
  );
  const isSkipped = (file: string) => file === "blib" || ours.some((matches) => matches(file));
  const productsNow = () => new Set(readRecord(recordFolder(recordsHome(), dir)).products.keys());
  let known: KnownFiles = {
    tracked: new Set((await openCheckout(dir, dir, {}, env, platform)).files),
    products: productsNow(),
  };

  // The watcher only wakes us. What has changed is read from the disk, so a lost or doubled event does no harm.
  const stopped = cancellation();
  let wake = () => {};
  let timer: NodeJS.Timeout | undefined;
  const watcher = watch(dir, {
    ignoreInitial: true,
    ignored: (full) => [isOfOtherTool, isSkipped].some((matches) => matches(within(dir, full) ?? "")),
  });
  const onEvent = () => {
    clearTimeout(timer);
    timer = setTimeout(() => wake(), SETTLE_MS);
  };
  watcher.on("raw", onEvent).on("all", onEvent);
  watcher.on("error", (error) => say(`Some files are not watched: ${(error as Error).message}`));
  stopped.addEventListener("abort", () => wake());
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  const saves = new Saves(dir, isSkipped);

  /** Resolves to the saves that ended the run early, or that came too late for it. */
  let lastLogs: string | undefined;
  async function runUntilSave(): Promise<string[]> {
    const controller = new AbortController();
    const saved: string[] = [];
    wake = () => {
      saved.push(...saves.duringRun(known));
      if (saved.length || stopped.aborted) controller.abort(failure("cancelled", "The run was stopped."));
    };
    if (lastLogs) remove(path.dirname(lastLogs));
    const [, conclusion] = await runOnce(invocation, controller.signal);
    wake = () => {};
    lastLogs = conclusion?.logs;
    known = { tracked: new Set(conclusion?.results.setup?.checkout.files ?? known.tracked), products: productsNow() };
    return [...new Set([...saved, ...saves.afterRun(known)])];
  }

  const woken = () =>
    new Promise<void>((resolve) => {
      wake = resolve;
    });

  async function nextSave(): Promise<string[]> {
    while (!stopped.aborted) {
      const changed = saves.atRest(known);
      if (changed.length === 0) await woken();
      else if (changed.some((file) => known.tracked.has(file))) return changed;
      else {
        const ignored = (
          await git(["-c", "core.quotePath=false", "check-ignore", "--", ...changed], dir, env, platform)
        )?.split("\n");
        const saved = changed.filter((file) => !ignored?.includes(file));
        if (saved.length) return saved;
      }
    }
    return [];
  }

  while (!stopped.aborted) {
    let saved = await runUntilSave();
    if (saved.length === 0 && !stopped.aborted) {
      say("Waiting for a save. Ctrl-C ends this.");
      saved = await nextSave();
    }
    if (!stopped.aborted) say(`\nChanged: ${listSome(saved, 3)}`);
  }
  clearTimeout(timer);
  await watcher.close();
  return 130;
}
