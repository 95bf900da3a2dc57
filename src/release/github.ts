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
  /** Whether none of these tags names a later version. */
  isNewest(tags: string[]): Promise<boolean>;
}

const STAYS = 'A later version is released, and would stay the "latest".';
/** How long GitHub's list of releases may take to show a new draft. */
const LAG_SECONDS = 5;

/**
 * Brings a tag's release to its finished state from any other: draft, upload, publish. Each try starts by looking,
 * so it repeats nothing that a lost answer, an earlier run or a racing job has done.
 */
export class GitHubRelease {
  private readonly api: GitHubApi;
  /** The releases for our tag that we know of, whether or not the list shows them yet. */
  private readonly known = new Set<number>();
  /** The tags of the stable releases, when we last looked. */
  private stableTags: string[] = [];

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

      let [release = first, ...spare] = await this.look();
      if ((await this.lacking(release)).length) throw new RetryableError("The release has changed since the upload.");
      if (release.draft) {
        // Without its tag_name, GitHub may publish a draft as "untagged". Notes that someone wrote into it stay.
        const fields = { tag_name: tag, draft: false, prerelease, body: release.body || notes };
        release =
          (await this.api.update(release, { ...fields, make_latest: String(await this.isLatest()) })) ?? release;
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
      const [release] = await this.look();
      const sent = release ? await this.lacking(release) : files;
      const verb = release ? (release.draft ? "Would finish the draft" : "Would keep") : "Would publish";
      const uploads = sent.map(
        ({ name, bytes }) => `Would upload ${name} (${formatBytes(bytes.length)}, SHA-256 ${sha256(bytes)})`,
      );
      const opening = `${verb} ${prerelease ? "prerelease" : "release"} "${title}" for the tag ${tag} in ${this.target.repository}.`;
      this.client.log(
        [
          opening,
          ...(prerelease || (await this.isLatest()) ? [] : [STAYS]),
          ...uploads,
          ...(notes ? ["Its notes:", notes] : []),
        ].join("\n"),
      );
    });
  }

  /** The published release for the tag, if any, and then its drafts, the oldest first. The list only gives their IDs. */
  private async look(): Promise<Release[]> {
    const { tag } = this.content;
    const listed = await this.api.list();
    this.stableTags = listed.flatMap(({ draft, prerelease, tag_name }) => (draft || prerelease ? [] : tag_name));
    for (const { id, tag_name } of listed) if (tag_name === tag) this.known.add(id);
    const found: Release[] = [];
    for (const id of [...this.known].sort((a, b) => a - b)) {
      const release = await this.api.byId(id);
      if (release?.tag_name === tag) found.push(release);
    }
    const published = found.find(({ draft }) => !draft) ?? (await this.api.published(tag));
    const drafts = found.filter(({ draft, id }) => draft && id !== published?.id);
    return published ? [published, ...drafts] : drafts;
  }

  /** GitHub calls whatever was published last "latest", even a patch to an old line, unless it is told otherwise. */
  private async isLatest(): Promise<boolean> {
    return !this.content.prerelease && this.content.isNewest(this.stableTags);
  }

  /** Racing jobs each make a draft, then all look again and take the oldest. */
  private async findOrCreate(): Promise<Release> {
    const { tag, title, notes, prerelease } = this.content;
    const [found] = await this.look();
    if (found) return found;
    const made = await this.api.createDraft({ tag_name: tag, name: title, body: notes, prerelease }).catch((error) => {
      // The draft may have been made all the same, and the next look must find it.
      throw error instanceof RetryableError ? new RetryableError(error.message, error.seconds, LAG_SECONDS) : error;
    });
    if (made) this.known.add(made.id);
    const [oldest = made] = await this.look();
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
