// Publishes a GitHub release, from whatever state an earlier try left.

import { failure } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import { formatBytes } from "../system/limits.ts";
import { GitHubApi, type Release } from "./github-api.ts";
import { type Client, RetryableError, type Upload } from "./http.ts";
import type { GitHubTarget } from "./plan.ts";

export interface ReleaseContent {
  tag: string;
  title: string;
  notes: string;
  prerelease: boolean;
  /** The tarball first. */
  files: Upload[];
}

/**
 * Brings a tag's release to its finished state from any other: draft, upload, publish. Each try starts by looking,
 * so it repeats nothing that a lost answer, an earlier run or a racing job has done.
 */
export class GitHubRelease {
  private readonly api: GitHubApi;

  constructor(
    private readonly client: Client,
    private readonly target: GitHubTarget,
    private readonly content: ReleaseContent,
  ) {
    this.api = new GitHubApi(client, target);
  }

  /** Resolves to the release's page. */
  publish(): Promise<string> {
    return this.client.persist("GitHub", async () => {
      const { tag, notes, prerelease } = this.content;
      const first = await this.findOrCreate();
      for (const file of await this.lacking(first)) await this.attach(first, file);

      let [release = first, ...spare] = await this.api.releasesOf(tag);
      if ((await this.lacking(release)).length) throw new RetryableError("The release has changed since the upload.");
      if (release.draft) {
        // Without its tag_name, GitHub may publish a draft as "untagged". Notes that someone wrote into it stay.
        release =
          (await this.api.update(release, { tag_name: tag, draft: false, prerelease, body: release.body || notes })) ??
          release;
        if (release.draft || (await this.lacking(release)).length)
          throw new RetryableError("The release changed as it was published.");
      }
      for (const draft of spare) if (this.isSpare(draft)) await this.api.remove(draft);
      this.client.log(`Released ${release.html_url}`);
      return release.html_url;
    });
  }

  /** Reads, and says what `publish` would send. */
  rehearse(): Promise<void> {
    return this.client.persist("GitHub", async () => {
      const { tag, title, notes, prerelease, files } = this.content;
      const [release] = await this.api.releasesOf(tag);
      const sent = release ? await this.lacking(release) : files;
      const verb = release ? (release.draft ? "Would finish the draft" : "Would keep") : "Would publish";
      const uploads = sent.map(
        ({ name, bytes }) => `Would upload ${name} (${formatBytes(bytes.length)}, SHA-256 ${sha256(bytes)})`,
      );
      const opening = `${verb} ${prerelease ? "prerelease" : "release"} "${title}" for the tag ${tag} in ${this.target.repository}.`;
      this.client.log([opening, ...uploads, ...(notes ? ["Its notes:", notes] : [])].join("\n"));
    });
  }

  /** Racing jobs each make a draft, then all look again and take the oldest. */
  private async findOrCreate(): Promise<Release> {
    const { tag, title, notes, prerelease } = this.content;
    const [found] = await this.api.releasesOf(tag);
    if (found) return found;
    const made = await this.api.createDraft({ tag_name: tag, name: title, body: notes, prerelease });
    const [oldest = made] = await this.api.releasesOf(tag);
    if (!oldest) throw new RetryableError("The new draft is not there.");
    return oldest;
  }

  /** The files that are still to be sent. Throws where a published release can never hold them. */
  private async lacking(release: Release): Promise<Upload[]> {
    const lacking: Upload[] = [];
    for (const [index, file] of this.content.files.entries()) {
      const asset = release.assets.find(({ name }) => name === file.name);
      if (asset && (await this.api.holds(asset, file))) continue;
      if (!release.draft && asset?.state === "uploaded") {
        throw failure(
          "release-conflict",
          `The published release ${release.tag_name} already has a ${file.name} with other bytes than this run's.`,
        );
      }
      if (!release.immutable || release.draft) lacking.push(file);
      else if (index === 0) {
        const hint =
          "Push the tag and let dist-build make the release, or start from a draft. This tag cannot be used again.";
        throw failure(
          "release-conflict",
          `The release ${release.tag_name} is published and immutable, and lacks ${file.name}.`,
          { hint },
        );
      }
    }
    return lacking;
  }

  private async attach(release: Release, file: Upload): Promise<void> {
    const broken = release.assets.find(({ name }) => name === file.name);
    if (broken) await this.api.removeAsset(broken);
    await this.api.upload(release, file);
    this.client.log(`Uploaded ${file.name}`);
  }

  /** A draft that a run like this one made, and that holds nothing of anyone else's. */
  private isSpare({ draft, name, body, assets }: Release): boolean {
    const { title, notes, files } = this.content;
    return (
      draft &&
      name === title &&
      (body ?? "") === notes &&
      assets.every((asset) => files.some((file) => file.name === asset.name))
    );
  }
}
