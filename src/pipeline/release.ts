// The release stage: checks the tarball against the tag and PAUSE's index, and publishes it.

import fs from "node:fs";
import path from "node:path";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import { readNotes } from "../project/changes.ts";
import { isTrial, withoutTrial } from "../project/trial.ts";
import { type Candidate, stemOf } from "../release/candidate.ts";
import { matchingTag, tagsOf, unfitness, unseenMainPackage } from "../release/fitness.ts";
import { GitHubRelease } from "../release/github.ts";
import { Client } from "../release/http.ts";
import { checkIndex } from "../release/index-check.ts";
import { uploadToPause } from "../release/pause.ts";
import { packagesSeenByPause } from "../release/pause-view.ts";
import type { PauseTarget, ReleasePlan } from "../release/plan.ts";
import { isPassing, type Released } from "../report/results.ts";
import { sha256 } from "../system/files.ts";
import { configOf, mainModuleVersion, versionPlace } from "../tarball/metadata.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Project, RunContext } from "./context.ts";
import type { RunRequest } from "./source.ts";
import type { Stage } from "./stage.ts";

type ReleaseContext = RunRequest & PerlAccess;

/** The server whose index CPAN has. */
const PAUSE_HOST = "pause.perl.org";

/** Releases the tarball that this run has packed and tested. */
export async function release(
  context: RunContext,
  project: Project,
  made: PackedDist,
  plan: ReleasePlan,
  stage: Stage,
): Promise<void> {
  const { checkout, platform } = context;
  const sources = new SourceMap(checkout, made.folder, platform);
  const candidate: Candidate = {
    ...made,
    name: project.name,
    version: project.version,
    config: configOf(project, checkout),
    mainModule: await mainModuleVersion(context, project, made.folder, made.files),
    versionPlace: versionPlace(project, checkout),
    locate: (file, line) => sources.locate(file, line),
  };
  await checkAndPublish(context, candidate, plan, stage, [made.folder, checkout.dir]);
}

/** PAUSE indexes nothing of a trial, so it has no quarrel with one. */
async function checkForPause(context: ReleaseContext, candidate: Candidate, { url, user }: PauseTarget) {
  const { folder, files, metas } = candidate;
  if (!metas[0] || isTrial(stemOf(candidate))) return [];
  const seen = packagesSeenByPause(folder, files, metas[0]);
  const { mirror } = context.options;
  if (mirror || new URL(url).hostname === PAUSE_HOST) return checkIndex({ ...context, mirror, user }, candidate, seen);
  const message = `CPAN's index is not that of ${url}, so versions and permissions were not checked.`;
  const hint = "The release goes on. Set mirror to the one that this server indexes.";
  return [...unseenMainPackage(candidate, seen, false), finding("index-unread", message, { hint })];
}

/** Whether none of `tags` names a higher version of this distribution. */
async function isNewest(access: PerlAccess, { name, version }: Candidate, tags: string[]): Promise<boolean> {
  // The v of the tag v1.02 is no part of the version.
  const plain = (text: string) => (version.startsWith("v") ? text.replace(/^v?/, "v") : text.replace(/^v/, ""));
  const questions = tagsOf(name, tags)
    .filter(({ tag }) => !isTrial(tag))
    .map((other) => ({ version: withoutTrial(version), range: `>= ${plain(other.version)}` }));
  return (await checkVersions(access, questions)).every(({ satisfied }) => satisfied);
}

/** PAUSE goes last, as an upload there cannot be taken back. The notes come from the first of `changesIn` that has any. */
export async function checkAndPublish(
  context: ReleaseContext,
  candidate: Candidate,
  plan: ReleasePlan,
  { runner, results, note }: Stage,
  changesIn: string[],
): Promise<void> {
  const { dryRun } = context.options;
  const tag = matchingTag(plan.tags, candidate);
  const faults = unfitness(candidate);
  if (faults.length) throw new Failure(faults);
  const { notes, findings } = readNotes(changesIn, candidate);
  note([...(plan.pause ? await checkForPause(context, candidate, plan.pause) : []), ...findings]);
  if (!isPassing(results)) {
    runner.log("Nothing is published, because of the findings.");
    throw new Failure([]);
  }

  const { path: file, sha256: digest } = candidate.tarball;
  const tarball = { name: path.basename(file), bytes: fs.readFileSync(file) };
  if (sha256(tarball.bytes) !== digest)
    throw failure("release-refused", `${tarball.name} has changed since it was checked.`);
  const checksum = { name: `${tarball.name}.sha256`, bytes: Buffer.from(`${digest}  ${tarball.name}\n`) };
  const client = new Client(context.signal, runner);
  const released: Released = { tag, dryRun };
  results.released = released;

  if (plan.github) {
    const github = new GitHubRelease(client, plan.github, {
      tag,
      title: stemOf(candidate),
      notes,
      prerelease: isTrial(stemOf(candidate)),
      files: [tarball, checksum],
      isNewest: (tags) => isNewest(context, candidate, tags),
    });
    if (dryRun) await github.rehearse();
    else released.url = await github.publish();
  }
  if (!plan.pause) return;
  const { url, user = "the token's owner" } = plan.pause;
  if (dryRun) return runner.log(`Would upload ${tarball.name} (SHA-256 ${digest}) to ${url} as ${user}.`);
  released.pause = await uploadToPause(client, plan.pause, tarball);
  if (released.pause === "already-there")
    note([finding("already-uploaded", `PAUSE has ${tarball.name} already, so this upload changed nothing.`)]);
}
