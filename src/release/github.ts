// Publishes a GitHub release, from whatever state an earlier try left.

import os from "node:os";
import path from "node:path";
import lockfile from "proper-lockfile";
import { failure } from "../findings/finding.ts";
import { versionTags } from "../project/trial.ts";
import { sha256 } from "../system/files.ts";
import { formatBytes } from "../system/limits.ts";
import { GitHubApi, type Release } from "./github-api.ts";
import { type HttpClient, RetryableError, type Upload } from "./http.ts";
import type { GitHubTarget } from "./plan.ts";

export interface ReleaseContent {
  tag: string;
  /** The other usual ways to write this tag, such as 1.02 for v1.02. */
  otherSpellings: string[];
  title: string;
  notes: string;
  prerelease: boolean;
  /** The tarball, or an application's bundle, comes first. A checksum comes after its file. */
  files: Upload[];
  /** Whether none of these tags names a later version. */
  isNewest(tags: string[]): Promise<boolean>;
}

/** Matches `Shop-1.0-perl5.36-x86_64-linux-bundle.tar.gz`. No two builds of XS give the same bytes. */
const WITH_XS = /-perl5\.\d+-.*-bundle\.(tar\.gz|zip)$/;

/** How long GitHub's list of releases may take to show a new draft. */
const LAG_SECONDS = 5;
const WAIT_FOR_LOCK = { retries: 50, factor: 1, minTimeout: 100 };

/** A draft may exist although the answer was lost, and the next try must find it. */
function waitForList(error: unknown): never {
  throw error instanceof RetryableError
    ? new RetryableError(error.message, Math.max(error.seconds, LAG_SECONDS))
    : error;
}

/**
 * Creates a draft, uploads the files and publishes it. Each try first reads what is there, so it repeats nothing that
 * an earlier try, an earlier run or a racing job has done.
 */
export class GitHubRelease {
  private readonly api: GitHubApi;
  /** The IDs of the drafts that this run has created. The list of releases may not show them yet. */
  private readonly created = new Set<number>();

  constructor(
    private readonly client: HttpClient,
    private readonly target: GitHubTarget,
    private readonly content: ReleaseContent,
  ) {
    this.api = new GitHubApi(client, target);
  }

  /** Resolves to the address of the release's page. */
  publish(): Promise<string> {
    return this.client.withRetries("GitHub", async () => {
      const { notes, prerelease } = this.content;
      const first = await this.findOrCreate();
      for (const file of await this.missingFiles(first)) await this.attach(first, file);

      const [found = first, ...drafts] = await this.findAndTidy();
      if ((await this.missingFiles(found)).length)
        throw new RetryableError("The release has changed since the upload.");
      let release = found;
      if (found.draft) {
        // Without its tag_name, GitHub may publish a draft as "untagged". Notes that someone wrote into it stay.
        const fields = { tag_name: found.tag_name, draft: false, prerelease, body: found.body || notes };
        release = (await this.api.update(found, { ...fields, make_latest: String(await this.isLatest()) })) ?? found;
        if (release.draft || (await this.missingFiles(release)).length)
          throw new RetryableError("The release changed while it was published.");
        await this.removeSpareDrafts(release, drafts);
      }
      this.client.log(`Released ${release.html_url}`);
      return release.html_url;
    });
  }

  /** Changes nothing, and logs what `publish` would send. */
  dryRun(): Promise<void> {
    return this.client.withRetries("GitHub", async () => {
      const { tag, title, notes, prerelease, files } = this.content;
      const [release] = await this.find();
      const verb = release ? (release.draft ? "Would finish the draft" : "Would keep") : "Would publish";
      const where = `for the tag ${release?.tag_name ?? tag} in ${this.target.repository}`;
      const lines = [`${verb} ${prerelease ? "prerelease" : "release"} "${title}" ${where}.`];
      if (!prerelease && !(await this.isLatest()))
        lines.push('A later version is released, and would stay the "latest".');
      for (const { name, bytes } of release ? await this.missingFiles(release) : files)
        lines.push(`Would upload ${name} (${formatBytes(bytes.length)}, SHA-256 ${sha256(bytes)})`);
      this.client.log([...lines, ...(notes ? ["Its notes:", notes] : [])].join("\n"));
    });
  }

  /** Under another tag it must show that it is this tarball's: one repository may hold several distributions. */
  private isThisRelease({ tag_name, name, assets }: Release): boolean {
    const { tag, title, files } = this.content;
    const isSameTarball = name === title || assets.some((asset) => asset.name === files[0]?.name);
    return tag_name === tag || (isSameTarball && versionTags([tag_name]).length > 0);
  }

  /** The published release, if any, and then the drafts, oldest first. The list may lag, so each is read by its ID. */
  private async find(): Promise<Release[]> {
    const listed = (await this.api.list()).filter((release) => this.isThisRelease(release)).map(({ id }) => id);
    const found = new Map<number, Release>();
    const add = (release?: Release) => release && this.isThisRelease(release) && found.set(release.id, release);
    for (const id of new Set([...listed, ...this.created])) add(await this.api.byId(id));
    for (const tag of [this.content.tag, ...this.content.otherSpellings]) add(await this.api.published(tag));
    // Where two spellings of the tag are published already, each keeps its own release.
    const rank = ({ draft, tag_name }: Release) => (draft ? 2 : Number(tag_name !== this.content.tag));
    return [...found.values()].sort((a, b) => rank(a) - rank(b) || a.id - b.id);
  }

  /** As `find`, but it removes the spare drafts at once, since this job may yet fail. */
  private async findAndTidy(): Promise<Release[]> {
    const [first, ...others] = await this.find();
    return first ? [first, ...(await this.removeSpareDrafts(first, others))] : [];
  }

  /** Resolves to those that stay. Until `chosen` is published, another job may be publishing any draft that has files. */
  private async removeSpareDrafts(chosen: Release, others: Release[]): Promise<Release[]> {
    const { title, notes, files } = this.content;
    const spare = others.filter(({ id, draft, name, body, assets }) => {
      if (chosen.draft) return this.created.has(id) && assets.length === 0;
      const hasOnlyOurFiles = assets.every((asset) => files.some((file) => file.name === asset.name));
      return draft && hasOnlyOurFiles && name === title && (body ?? "") === notes;
    });
    for (const draft of spare) await this.api.remove(draft);
    return others.filter((release) => !spare.includes(release));
  }

  /** GitHub marks whatever was published last as "latest", even a patch to an old version, unless it is told not to. */
  private async isLatest(): Promise<boolean> {
    if (this.content.prerelease) return false;
    const stable = (await this.api.list()).filter(({ draft, prerelease }) => !draft && !prerelease);
    return this.content.isNewest(stable.map(({ tag_name }) => tag_name));
  }

  /**
   * GitHub lets drafts share a tag. Jobs on one machine take turns here, if they can get the lock. Other racing jobs
   * each create a draft, read the list again, and all choose the oldest.
   */
  private async findOrCreate(): Promise<Release> {
    const { tag, title, notes, prerelease } = this.content;
    const id = sha256([this.target.api, this.target.repository, title].join("\n")).slice(0, 16);
    const settings = { realpath: false, retries: WAIT_FOR_LOCK, onCompromised() {} };
    const unlock = await lockfile.lock(path.join(os.tmpdir(), `dist-build-release-${id}`), settings).catch(() => {});
    try {
      const [found] = await this.findAndTidy();
      if (found) return found;
      const made = await this.api
        .createDraft({ tag_name: tag, name: title, body: notes, prerelease })
        .catch(waitForList);
      if (made) this.created.add(made.id);
      const [oldest = made] = await this.findAndTidy();
      if (!oldest) throw new RetryableError("The new draft cannot be found.");
      return oldest;
    } finally {
      await unlock?.().catch(() => {});
    }
  }

  /** The files that are still to be sent. Throws if the release is published and can no longer take them. */
  private async missingFiles(release: Release): Promise<Upload[]> {
    const missing: Upload[] = [];
    const kept = new Set<string>();
    for (const [index, file] of this.content.files.entries()) {
      const asset = release.assets.find(({ name }) => name === file.name);
      if (kept.has(file.name) || (asset && (await this.api.assetEquals(asset, file)))) continue;
      if (!release.draft && asset?.state === "uploaded") {
        if (WITH_XS.test(file.name)) {
          kept.add(`${file.name}.sha256`);
          continue;
        }
        const message = `The published release ${release.tag_name} already has a different ${file.name}.`;
        throw failure("release-conflict", message);
      }
      if (!release.immutable || release.draft) missing.push(file);
      else if (index === 0) {
        const message = `The release ${release.tag_name} is published and immutable, and does not have ${file.name}.`;
        const hint =
          "This tag cannot be used again. Push a new tag and let dist-build make the release, or start from a draft.";
        throw failure("release-conflict", message, { hint });
      }
    }
    return missing;
  }

  private async attach(release: Release, file: Upload): Promise<void> {
    const broken = release.assets.find(({ name }) => name === file.name);
    if (broken) await this.api.removeAsset(broken);
    await this.api.upload(release, file);
    this.client.log(`Uploaded ${file.name}`);
  }
}
