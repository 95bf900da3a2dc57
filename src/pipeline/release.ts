// The release stage: checks the tarball against the tag and PAUSE's index, and publishes it.

import fs from "node:fs";
import path from "node:path";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, failure, finding } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import { readNotes } from "../project/changes.ts";
import { isTrial, withoutTrial } from "../project/trial.ts";
import { type ReleaseCandidate, stemOf } from "../release/candidate.ts";
import { GitHubRelease } from "../release/github.ts";
import { HttpClient } from "../release/http.ts";
import { checkIndex } from "../release/index-check.ts";
import { uploadToPause } from "../release/pause.ts";
import type { ReleasePlan } from "../release/plan.ts";
import { matchingTag, otherSpellings, tagsOf, tarballFaults } from "../release/tarball-faults.ts";
import { isPassing, type Released } from "../report/results.ts";
import { sha256 } from "../system/files.ts";
import { configOf, mainModuleVersion, versionPlace } from "../tarball/metadata.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** Releases the tarball that this run has packed and tested. */
export async function release(
  context: RunContext,
  project: Project,
  made: PackedDist,
  plan: ReleasePlan,
  stage: Stage,
): Promise<void> {
  const { checkout, perl, env, platform, signal, options } = context;
  const { tarball, folder, files, metas } = made;
  const access = { perl, env, platform, signal };
  const sources = new SourceMap(checkout, folder, platform);
  const candidate: ReleaseCandidate = {
    tarball,
    folder,
    files,
    metas,
    name: project.name,
    version: project.version,
    config: configOf(project, checkout),
    mainModule: await mainModuleVersion(access, project, folder, files),
    versionPlace: versionPlace(project, checkout),
    locate: (file, line) => sources.locate(file, line),
  };
  await checkAndPublish(access, options, candidate, plan, stage, [folder, checkout.dir]);
}

/** Whether none of `tags` names a higher version of this distribution. */
async function isNewest(access: PerlAccess, { name, version }: ReleaseCandidate, tags: string[]): Promise<boolean> {
  // The v of the tag v1.02 is not a part of the version.
  const plain = (text: string) => (version.startsWith("v") ? text.replace(/^v?/, "v") : text.replace(/^v/, ""));
  const questions = tagsOf(name, tags)
    .filter(({ tag }) => !isTrial(tag))
    .map((other) => ({ version: withoutTrial(version), range: `>= ${plain(other.version)}` }));
  return (await checkVersions(access, questions)).every(({ satisfied }) => satisfied);
}

/** PAUSE comes last, because an upload there cannot be undone. The notes come from the first of `changesIn` that has any. */
export async function checkAndPublish(
  access: PerlAccess,
  { mirror, dryRun }: Pick<Options, "mirror" | "dryRun">,
  candidate: ReleaseCandidate,
  plan: ReleasePlan,
  { runner, results, note }: Stage,
  changesIn: string[],
): Promise<void> {
  const tag = matchingTag(plan.tags, candidate);
  const faults = tarballFaults(candidate);
  if (faults.length) throw new Failure(faults);
  const { notes, findings } = readNotes(changesIn, candidate);
  note([...(plan.pause ? await checkIndex(access, candidate, plan.pause, mirror) : []), ...findings]);
  if (!isPassing(results)) {
    runner.log("Nothing is published, because of the findings.");
    throw new Failure([]);
  }

  const { path: file, sha256: digest } = candidate.tarball;
  const tarball = { name: path.basename(file), bytes: fs.readFileSync(file) };
  if (sha256(tarball.bytes) !== digest)
    throw failure("release-refused", `${tarball.name} has changed since it was checked.`);
  const checksum = { name: `${tarball.name}.sha256`, bytes: Buffer.from(`${digest}  ${tarball.name}\n`) };
  const client = new HttpClient(access.signal, runner.settings.seconds, runner.settings.log);
  const released: Released = { tag, dryRun };
  results.released = released;

  if (plan.github) {
    const github = new GitHubRelease(client, plan.github, {
      tag,
      otherSpellings: otherSpellings(tag, candidate.name),
      title: stemOf(candidate),
      notes,
      prerelease: isTrial(stemOf(candidate)),
      files: [tarball, checksum],
      isNewest: (tags) => isNewest(access, candidate, tags),
    });
    if (dryRun) await github.dryRun();
    else released.url = await github.publish();
  }
  if (!plan.pause) return;
  const { url, user = "the token's owner" } = plan.pause;
  if (dryRun) return runner.log(`Would upload ${tarball.name} (SHA-256 ${digest}) to ${url} as ${user}.`);
  released.pause = await uploadToPause(client, plan.pause, tarball);
  if (released.pause === "already-there")
    note([finding("already-uploaded", `PAUSE has ${tarball.name} already, so this upload changed nothing.`)]);
}
