// The release stage: checks the tarball against the tag and PAUSE's index, and publishes it and the bundle.

import path from "node:path";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, finding } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { checkVersions } from "../perl/versions.ts";
import { readNotes } from "../project/changes.ts";
import { type Identity, sameVersion } from "../project/identity.ts";
import { isTrial, withoutTrial } from "../project/trial.ts";
import { type ReleaseCandidate, stemOf } from "../release/candidate.ts";
import { GitHubRelease } from "../release/github.ts";
import { HttpClient } from "../release/http.ts";
import { checkIndex } from "../release/index-check.ts";
import { uploadToPause } from "../release/pause.ts";
import { hasLogin, type ReleasePlan } from "../release/plan.ts";
import { applicationTag, matchingTag, otherSpellings, tagsOf, tarballFaults } from "../release/tarball-faults.ts";
import { type ReleaseFile, uploadsOf } from "../release/uploads.ts";
import { isPassing, type Released } from "../report/results.ts";
import { configOf, mainModuleVersion, versionPlace } from "../tarball/metadata.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { Archive } from "../tarball/write-tarball.ts";
import type { Project, RunContext } from "./context.ts";
import type { Stage } from "./stage.ts";

/** Releases what this run has packed and tested. An application has only its `bundle`. */
export async function release(
  context: RunContext,
  project: Project,
  made: PackedDist | undefined,
  plan: ReleasePlan,
  stage: Stage,
  bundle?: Archive,
): Promise<void> {
  const { checkout, perl, env, platform, signal, options } = context;
  const access = { perl, env, platform, signal };
  const { identity = project, tarball: packed } = stage.results;
  const archives = [bundle, packed?.zip, bundle?.zip].filter((archive) => archive !== undefined);
  if (!made) return publishApplication(access, options, identity, archives, plan, stage, checkout.dir);
  const { tarball, folder, files, metas } = made;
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
  await checkAndPublish(access, options, candidate, archives, plan, stage, [folder, checkout.dir]);
}

/** Whether none of `tags` names a higher version of this distribution. */
async function isNewest(access: PerlAccess, { name, version }: Identity, tags: string[]): Promise<boolean> {
  // The v of the tag v1.02 is not a part of the version.
  const plain = (text: string) => (version.startsWith("v") ? text.replace(/^v?/, "v") : text.replace(/^v/, ""));
  const questions = tagsOf(name, tags)
    .filter(({ tag }) => !isTrial(tag))
    .map((other) => ({ version: withoutTrial(version), range: `>= ${plain(other.version)}` }));
  return (await checkVersions(access, questions)).every(({ satisfied }) => satisfied);
}

interface Publication extends Identity {
  tag: string;
  title: string;
  notes: string;
  files: ReleaseFile[];
}

/** Ends the stage if the findings so far fail the run. */
async function publishOnGitHub(
  access: PerlAccess,
  dryRun: boolean,
  publication: Publication,
  { github: target }: ReleasePlan,
  { runner, results }: Stage,
): Promise<Released> {
  if (!isPassing(results)) {
    runner.log("Nothing is published, because of the findings.");
    throw new Failure([]);
  }
  const { name, tag, title, notes } = publication;
  const files = publication.files.flatMap(uploadsOf);
  const released: Released = { tag, dryRun };
  results.released = released;
  if (target === "no-credentials") {
    const names = files.map((file) => file.name).join(", ");
    runner.log(
      `Would publish "${title}" on GitHub for the tag ${tag}, with ${names}.${notes && `\nIts notes:\n${notes}`}`,
    );
    runner.log("Without GITHUB_TOKEN and GITHUB_REPOSITORY, the releases that are there were not read.");
  } else if (target) {
    const github = new GitHubRelease(clientFor(access, runner), target, {
      tag,
      otherSpellings: otherSpellings(tag, name),
      title,
      notes,
      prerelease: isTrial(title),
      files,
      isNewest: (tags) => isNewest(access, publication, tags),
    });
    if (dryRun) await github.dryRun();
    else released.url = await github.publish();
  }
  return released;
}

const clientFor = ({ signal }: PerlAccess, { settings }: Stage["runner"]) =>
  new HttpClient(signal, settings.seconds, settings.log);

/** For a dry run before the tag exists. */
function assumedTag({ name, version }: Identity, { tagsSoFar = [] }: ReleasePlan, { runner, note }: Stage): string {
  const used = tagsOf(name, tagsSoFar).find((tag) => !tag.trial && sameVersion(tag.version, version));
  if (used) {
    const message = `The tag ${used.tag} exists already, so version ${version} cannot be released from here.`;
    note([
      finding("release-version", message, { level: "warning", hint: "Set the next version, with dist-build bump." }),
    ]);
  }
  const tag = version.replace(/^v?/, "v");
  runner.log(`This commit has no tag for the release yet. The dry run takes it to be ${tag}.`);
  return tag;
}

/** `files` are its bundles and their .zip files. The notes come from the Changes file in `changesIn`, if it has one. */
export async function publishApplication(
  access: PerlAccess,
  { dryRun }: Pick<Options, "dryRun">,
  { name, version }: Identity,
  files: ReleaseFile[],
  plan: ReleasePlan,
  stage: Stage,
  changesIn: string,
): Promise<void> {
  const tag = plan.tags.length ? applicationTag(plan.tags, version) : assumedTag({ name, version }, plan, stage);
  const { notes, findings } = readNotes([changesIn], { name, version });
  stage.note(findings.filter(({ file }) => file));
  if (plan.pause) stage.runner.log("An application has no tarball, so nothing goes to PAUSE.");
  await publishOnGitHub(access, dryRun, { name, version, tag, title: `${name}-${version}`, notes, files }, plan, stage);
}

/**
 * PAUSE comes last, because an upload there cannot be undone. It gets none of `archives`. The notes come from the first
 * of `changesIn` that has any.
 */
export async function checkAndPublish(
  access: PerlAccess,
  { mirror, dryRun }: Pick<Options, "mirror" | "dryRun">,
  candidate: ReleaseCandidate,
  archives: ReleaseFile[],
  plan: ReleasePlan,
  stage: Stage,
  changesIn: string[],
): Promise<void> {
  const { runner, note } = stage;
  const { name, version, tarball } = candidate;
  const { pause } = plan;
  const tag = plan.tags.length ? matchingTag(plan.tags, candidate) : assumedTag(candidate, plan, stage);
  const faults = tarballFaults(candidate);
  if (faults.length) throw new Failure(faults);
  const { notes, findings } = readNotes(changesIn, candidate);
  note([...(pause ? await checkIndex(access, candidate, pause, mirror) : []), ...findings]);
  const publication = { name, version, tag, title: stemOf(candidate), notes, files: [tarball, ...archives] };
  const released = await publishOnGitHub(access, dryRun, publication, plan, stage);
  if (!pause) return;

  const file = path.basename(tarball.path);
  if (dryRun || !hasLogin(pause)) {
    const user = pause.user ?? (hasLogin(pause) && "the token's owner");
    runner.log(`Would upload ${file} (SHA-256 ${tarball.sha256}) to ${pause.url}${user ? ` as ${user}` : ""}.`);
    if (!user) runner.log("To check your permissions too, set PAUSE_USER. That needs no password.");
    return;
  }
  released.pause = await uploadToPause(clientFor(access, runner), pause, uploadsOf(tarball)[0]);
  if (released.pause === "already-there")
    note([finding("already-uploaded", `PAUSE has ${file} already, so this upload changed nothing.`)]);
}
