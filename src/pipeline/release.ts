// The release stage: checks the tarball against the tag, and publishes it.

import fs from "node:fs";
import path from "node:path";
import { Failure, failure, finding } from "../findings/finding.ts";
import { readNotes } from "../project/changes.ts";
import { checkFitness, isTrial, matchingTag } from "../release/fitness.ts";
import { GitHubRelease } from "../release/github.ts";
import { Client } from "../release/http.ts";
import { uploadToPause } from "../release/pause.ts";
import type { ReleasePlan } from "../release/plan.ts";
import { isPassing, type Released } from "../report/results.ts";
import { sha256 } from "../system/files.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** Checks everything, then publishes. PAUSE goes last, as an upload there cannot be taken back. */
export async function release(
  context: RunContext,
  project: Project,
  made: PackedDist,
  plan: ReleasePlan,
  { runner, results, note }: Stage,
): Promise<void> {
  const { options } = context;
  const tag = matchingTag(plan.tags, project, made, context.checkout);
  const { notes, findings } = readNotes([made.folder, context.checkout.dir], project);
  note([...(await checkFitness(context, context.checkout, project, made, plan.pause !== undefined)), ...findings]);
  if (!isPassing(results)) {
    runner.log("Nothing is published, because of the findings.");
    throw new Failure([]);
  }

  const tarball = { name: path.basename(made.tarball.path), bytes: fs.readFileSync(made.tarball.path) };
  if (sha256(tarball.bytes) !== made.tarball.sha256)
    throw failure("release-refused", `${tarball.name} has changed since it was packed.`);
  const checksum = { name: `${tarball.name}.sha256`, bytes: Buffer.from(`${made.tarball.sha256}  ${tarball.name}\n`) };
  const client = new Client(context.signal, runner);
  const released: Released = { tag, dryRun: options.dryRun };
  results.released = released;

  if (plan.github) {
    const content = {
      tag,
      title: tarball.name.replace(/\.tar\.gz$/, ""),
      notes,
      prerelease: isTrial(tarball.name),
      files: [tarball, checksum],
    };
    const github = new GitHubRelease(client, plan.github, content);
    if (options.dryRun) await github.rehearse();
    else released.url = await github.publish();
  }
  if (!plan.pause) return;
  if (options.dryRun)
    return runner.log(
      `Would upload ${tarball.name} (SHA-256 ${made.tarball.sha256}) to ${plan.pause.url} as ${plan.pause.user}.`,
    );
  released.pause = await uploadToPause(client, plan.pause, tarball);
  if (released.pause === "already-there")
    note([finding("already-uploaded", `PAUSE has ${tarball.name} already, so this upload changed nothing.`)]);
}
